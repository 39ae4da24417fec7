/* A matrix that is never stored: diffusion on a ring, (Ax)_i = x_(i-1) - 2 x_i + x_(i+1).
 *
 *     cc -shared -fPIC own_product.c $(pkg-config --cflags expwalk) -o libring.so
 *     expwalk solve product:library=./libring.so,argument=1000 --trace --time 0.5
 */
#include <expwalk.h>
#include <stdlib.h>

const char *expwalk_own_product(const char *argument, expwalk_product *product);

/* Y = AX, where row i of X starts at x[i * columns]. */
static int apply(void *context, int32_t columns, const double *x, double *y)
{
    size_t n = *(const size_t *)context, width = (size_t)columns;
    for (size_t i = 0; i < n; i++) {
        size_t before = (i ? i : n) - 1, after = i + 1 < n ? i + 1 : 0;
        for (size_t c = 0; c < width; c++)
            y[i * width + c] = x[before * width + c] - 2 * x[i * width + c] + x[after * width + c];
    }
    return 0;
}

/* Returns NULL, or why it cannot fill the product. */
const char *expwalk_own_product(const char *argument, expwalk_product *product)
{
    static size_t n;
    char *end;
    n = strtoul(argument, &end, 10);
    if (*end || n < 1 || n > INT32_MAX)
        return "give the number of nodes, as in argument=1000";
    product->n = (int32_t)n;
    product->apply = apply;
    product->context = &n;
    /* The rest is optional. */
    product->symmetry = EXPWALK_HERMITIAN;
    product->bounded = 1;
    product->least = -4;
    product->most = 0;
    return NULL;
}

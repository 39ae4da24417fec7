#include "operator/callback.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Of a promised symmetry: loose enough for a product in single precision. */
static const double asymmetry = 1e-4;

expwalk_code expwalk_operator_product(const expwalk_product *product, expwalk_operator **op,
                                      expwalk_error *error)
{
    expwalk_operator draft = {.kind = EW_CALLBACK, .callback = {EXPWALK_PRODUCT_INIT, 1, 0}};
    expwalk_product *p = &draft.callback.product;
    *op = NULL;
    if (ew_adopt(p, product, "product", error))
        return EXPWALK_EINPUT;
    if (p->n < 1 || p->n == INT32_MAX || !p->apply)
        return ew_fail(error, EXPWALK_EINPUT, "a product needs 1 to 2^31 - 2 rows, and `apply`");
    if ((unsigned)p->symmetry > EXPWALK_SKEW_HERMITIAN)
        return ew_fail(error, EXPWALK_EINPUT, "unknown symmetry %d", (int)p->symmetry);
    if (p->bounded && p->symmetry == EXPWALK_GENERAL)
        return ew_fail(error, EXPWALK_EINPUT,
                       "bounds on the spectrum need a Hermitian or a skew-Hermitian matrix");
    if (p->bounded && !(p->least <= p->most && isfinite(p->most - p->least)))
        return ew_fail(error, EXPWALK_EINPUT,
                       "the bounds on the spectrum, %g and %g, must be finite and in order",
                       p->least, p->most);
    draft.n = p->n;
    draft.is_complex = p->is_complex;
    draft.symmetric = p->symmetry == EXPWALK_HERMITIAN;
    return ew_operator_publish(&draft, op, error);
}

expwalk_code ew_callback_apply(const expwalk_product *product, int32_t width, const double *x,
                               double *y, expwalk_error *error)
{
    size_t count = (size_t)product->n * (size_t)width;
    int status = product->apply(product->context, product->is_complex ? width / 2 : width, x, y);
    double zero = 0;
#pragma omp simd reduction(+ : zero)
    for (size_t i = 0; i < (status ? 0 : count); i++)
        zero += 0 * y[i];
    if (!status && zero == 0)
        return EXPWALK_OK;
    memset(y, 0, count * sizeof *y);
    return status ? ew_fail(error, EXPWALK_ECALLBACK, "the caller's product returned %d", status)
                  : ew_fail(error, EXPWALK_EINPUT,
                            "the caller's product gave a number that is not finite%s",
                            product->bounded ? "; do its bounds hold the whole spectrum?" : "");
}

/* Uniform in (-1, 1), by SplitMix64 (Steele, Lea and Flood, 2014). */
static double random_at(uint64_t i)
{
    uint64_t z = (i + 1) * 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return ((double)((z ^ z >> 31) >> 12) + 0.5) * 0x1p-51 - 1;
}

static long double dot(size_t count, const double *x, const double *y)
{
    long double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += (long double)x[i] * y[i];
    return sum;
}

/* Scales x to norm 1 unless it is 0, and returns its former norm. */
static double normalise(size_t count, double *x)
{
    long double norm = sqrtl(dot(count, x, x));
    for (size_t i = 0; norm > 0 && i < count; i++)
        x[i] = (double)(x[i] / norm);
    return (double)norm;
}

/* With y = Ax / |Ax| and z = Ay, the real part of x^H z is |Ax| if A is Hermitian, and -|Ax| if it
 * is skew. */
static expwalk_code test_symmetry(const expwalk_product *p, double first, double back,
                                  expwalk_error *error)
{
    bool skew = p->symmetry == EXPWALK_SKEW_HERMITIAN;
    if (p->symmetry == EXPWALK_GENERAL || fabs(first - (skew ? -back : back)) <= asymmetry * first)
        return EXPWALK_OK;
    return ew_fail(error, EXPWALK_EINPUT,
                   "the caller's product is not %s%s, as was promised: on random vectors, "
                   "(Ax, y) is %.6g and (x, Ay) is %.6g",
                   skew ? "skew-" : "", p->is_complex ? "Hermitian" : "symmetric", first, back);
}

/* The power method. A random unit vector has a share above 2^-10 / sqrt(n) of any one eigenvector,
 * but for a chance of a thousandth. Unless A is far from normal, the last of these steps then
 * grows by at least half the spectral radius. */
static expwalk_code iterate(expwalk_product *p, double *vectors, uint64_t *products,
                            expwalk_error *error)
{
    int width = p->is_complex ? 2 : 1, steps = p->bounded ? 2 : 11 + ilogb(p->n) / 2;
    size_t count = (size_t)p->n * (size_t)width;
    for (size_t i = 0; i < count; i++)
        vectors[i] = random_at(i);
    normalise(count, vectors);
    double most = 0;
    for (int step = 0; step < steps; step++, ++*products) {
        double *x = vectors + step % 3 * count, *y = vectors + (step + 1) % 3 * count;
        expwalk_code code = ew_callback_apply(p, width, x, y, error);
        if (!code && step == 1)
            code = test_symmetry(p, most, (double)dot(count, vectors, y), error);
        if (code)
            return code;
        most = fmax(most, normalise(count, y));
    }
    if (p->bounded && most > (1 + asymmetry) * fmax(-p->least, p->most))
        return ew_fail(error, EXPWALK_EINPUT,
                       "the spectrum of the caller's product reaches a modulus of %.6g or more, "
                       "outside its bounds, %g and %g",
                       most, p->least, p->most);
    p->least = p->bounded ? p->least : -2 * most;
    p->most = p->bounded ? p->most : 2 * most;
    return EXPWALK_OK;
}

expwalk_code ew_callback_probe(expwalk_product *product, uint64_t *products, expwalk_error *error)
{
    double *vectors =
        ew_allocate((size_t)product->n, (product->is_complex ? 6 : 3) * sizeof *vectors, error);
    expwalk_code code = vectors ? iterate(product, vectors, products, error) : EXPWALK_EMEMORY;
    free(vectors);
    return code;
}

/* Fills `columns`, in which they lie as rows. `unit` is zero, and has room for two vectors. */
static expwalk_code read_columns(const expwalk_operator *op, double *unit, ew_rows *columns,
                                 expwalk_error *error)
{
    size_t n = (size_t)op->n, parts = op->is_complex ? 2 : 1, count = 0;
    double *y = unit + parts * n;
    columns->row_start[0] = 0;
    for (size_t j = 0; j < n; j++) {
        unit[parts * j] = 1;
        expwalk_code code =
            ew_callback_apply(&op->callback.product, (int32_t)parts, unit, y, error);
        if (code)
            return code;
        for (size_t i = 0; i < n; i++) {
            double *entry = columns->values + parts * count;
            for (size_t part = 0; part < parts; part++)
                entry[part] = op->callback.scale * y[parts * i + part] +
                              op->callback.shift * unit[parts * i + part];
            columns->columns[count] = (int32_t)i;
            count += entry[0] != 0 || entry[parts - 1] != 0;
        }
        unit[parts * j] = 0;
        columns->row_start[j + 1] = (int32_t)count;
    }
    return EXPWALK_OK;
}

/* Room for all n^2 entries is reserved, but only that for the nonzero ones is touched. */
expwalk_code ew_callback_store(const expwalk_operator *op, expwalk_operator **stored,
                               expwalk_error *error)
{
    size_t n = (size_t)op->n, parts = op->is_complex ? 2 : 1;
    double *unit = ew_allocate_zeroed(2 * parts * n, sizeof *unit, error);
    ew_rows columns = ew_rows_allocate(op->n, n * n, (int)parts, error);
    expwalk_code code =
        unit && columns.row_start ? read_columns(op, unit, &columns, error) : EXPWALK_EMEMORY;
    expwalk_sparse view = {sizeof view,     op->n,          columns.row_start,
                           columns.columns, columns.values, 0};
    if (!code && op->is_complex)
        code = ew_operator_own_complex(ew_rows_transposed(&view, 2, error), false, stored, error);
    else if (!code)
        code = ew_operator_own(ew_rows_transposed(&view, 1, error), false, stored, error);
    free(unit);
    ew_rows_free(&columns);
    return code;
}

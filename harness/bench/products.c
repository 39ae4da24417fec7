/* The sparse product and a Krylov cycle. */
#include <math.h>
#include <stdlib.h>

#include "harness/bench/cases.h"
#include "operator/product.h"

enum {
    CYCLE = 12
};

typedef struct {
    bench_matrix matrix;
    double *x, *y;
} products;

void products_close(void *context)
{
    products *own = context;
    bench_matrix_close(&own->matrix);
    free(own->x);
    free(own->y);
    free(own);
}

void *products_open(int kind)
{
    products *own = calloc(1, sizeof *own);
    if (own && bench_matrix_open(&own->matrix, kind)) {
        size_t n = (size_t)own->matrix.op->n;
        own->x = expwalk_allocate(n, sizeof(double));
        own->y = expwalk_allocate(n, sizeof(double));
        for (size_t i = 0; own->x && own->y && i < n; i++)
            own->x[i] = own->y[i] = 1;
        if (own->x && own->y)
            return own;
    }
    if (own)
        products_close(own);
    return NULL;
}

/* x is all ones, so y holds the row sums, which for these matrices are the potentials. */
double products_multiply(void *context)
{
    products *own = context;
    const expwalk_operator *op = own->matrix.op;
    ew_product(op, own->x, own->y, 1);
    double sum = own->y[op->n / 2];
    if (sum < op->potentials[0].least - 1e-9 || sum > op->potentials[0].most + 1e-9)
        return 0;
    return op->kind == EW_STENCIL ? 16.0 * op->n : (double)op->entries;
}

/* A Lanczos step reads two vectors and writes one, and the answer reads each once more. */
double products_krylov_cycle(void *context)
{
    products *own = context;
    const expwalk_operator *op = own->matrix.op;
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.time = 4 / op->max_rate;
    question.target = EXPWALK_VECTOR;
    question.u.values = own->x;
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.kernel = "krylov";
    options.restart = CYCLE;
    options.threads = 1;
    options.rtol = 1e-5;
    expwalk_result *result;
    if (expwalk_solve(op, &question, &options, &result, NULL))
        return 0;
    /* The middle of the box is too far from the walls to have felt them. */
    bool right = result->status == EXPWALK_CONVERGED && fabs(result->vector[op->n / 2] - 1) < 1e-4;
    double bytes = 32.0 * op->n * (double)result->products;
    expwalk_result_free(result);
    return right ? bytes : 0;
}

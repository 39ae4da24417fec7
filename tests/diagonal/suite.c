#include "tests/diagonal/suite.h"

#include <string.h>

static void *zeroed(int count, size_t item_bytes)
{
    void *memory = calloc((size_t)count, item_bytes);
    require(memory, "out of memory");
    return memory;
}

matrix matrix_new(int n)
{
    return (matrix){n, .a = zeroed(n * n, sizeof(double))};
}

void matrix_join(matrix *m, int i, int j, double weight)
{
    m->a[i * m->n + j] = m->a[j * m->n + i] = weight;
}

void matrix_clique(matrix *m, int first, int count)
{
    for (int i = first; i < first + count; i++)
        for (int j = first; j < i; j++)
            matrix_join(m, i, j, 1);
}

const expwalk_operator *matrix_seal(matrix *m)
{
    m->dense = dense_operator_new(m->n, m->a);
    return m->dense.op;
}

void matrix_free(matrix *m)
{
    dense_operator_free(&m->dense);
    free(m->a);
}

static void couple(matrix *m, family kind, int i, int j, double uniform)
{
    double *a = m->a, rate = 0.1 * pow(100, uniform);
    int n = m->n;
    if (kind == DIRECTED || kind == GENERAL)
        a[i * n + j] = kind == DIRECTED ? 1 : 3 * uniform - 1;
    else if (i > j || (i == j && kind == SIGNED))
        matrix_join(m, i, j,
                    kind == NETWORK  ? 1
                    : kind == HUBS   ? uniform
                    : kind == SIGNED ? 4 * uniform - 2
                                     : rate);
    if (kind == LAPLACIAN && i > j) {
        a[i * n + i] -= rate;
        a[j * n + j] -= rate;
    }
}

matrix matrix_random(family kind, int n, uint64_t seed)
{
    matrix m = matrix_new(n);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            if (test_uniform(&seed) <
                (kind == HUBS && j < 2 ? 0.6 : (kind == NETWORK ? 1.5 : 3) / n))
                couple(&m, kind, i, j, test_uniform(&seed));
    matrix_seal(&m);
    return m;
}

matrix matrix_lollipop(int clique, int tail)
{
    matrix m = matrix_new(clique + tail);
    matrix_clique(&m, 0, clique);
    for (int i = clique; i < m.n; i++)
        matrix_join(&m, i - 1, i, 1);
    matrix_seal(&m);
    return m;
}

double true_entry(const matrix *m, double t, int i)
{
    double *x = zeroed(m->n, sizeof *x);
    x[i] = 1;
    dense_solve(m->n, m->a, t, x, NULL, 0, x);
    double entry = x[i];
    free(x);
    return entry;
}

void true_logs(const matrix *m, double t, const double *u, double *logs)
{
    int n = m->n;
    const dense_operator *a = &m->dense;
    long double *sum = zeroed(3 * n, sizeof *sum), *term = sum + n, *next = term + n;
    for (int i = 0; i < n; i++)
        sum[i] = term[i] = u[i];
    for (int order = 1, open = 1; open; order++) {
        for (int i = 0; i < n; i++) {
            next[i] = 0;
            for (int k = a->row_start[i]; k < a->row_start[i + 1]; k++)
                next[i] += a->values[k] * term[a->columns[k]];
        }
        open = 0;
        for (int i = 0; i < n; i++) {
            sum[i] += term[i] = next[i] * t / order;
            open += term[i] > 1e-24L * sum[i];
        }
    }
    for (int i = 0; i < n; i++)
        logs[i] = (double)logl(sum[i]);
    free(sum);
}

expwalk_question question_for(expwalk_target target, double t)
{
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = target;
    question.time = t;
    return question;
}

expwalk_options options_for(const char *kernel, double rtol)
{
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.kernel = kernel;
    options.rtol = rtol;
    options.threads = 1;
    return options;
}

expwalk_result *solved(const expwalk_operator *op, expwalk_question question,
                       expwalk_options options)
{
    expwalk_result *result;
    expwalk_error error;
    require(!expwalk_solve(op, &question, &options, &result, &error), "%s", error.message);
    return result;
}

expwalk_result *converged(const expwalk_operator *op, expwalk_question question,
                          expwalk_options options)
{
    expwalk_result *result = solved(op, question, options);
    require(result->status == EXPWALK_CONVERGED, "target %d at %g, by %s: %s", (int)question.target,
            question.time, result->kernel, result->message);
    return result;
}

void refused(const expwalk_operator *op, expwalk_question question, expwalk_options options,
             expwalk_code code, const char *words)
{
    expwalk_result *result;
    expwalk_error error;
    assert_int_equal(expwalk_solve(op, &question, &options, &result, &error), code);
    require(strstr(error.message, words), "'%s' lacks '%s'", error.message, words);
}

static int apply(void *context, int32_t columns, const double *x, double *y)
{
    const matrix *m = context;
    for (int i = 0; i < m->n; i++)
        for (int c = 0; c < columns; c++) {
            y[i * columns + c] = 0;
            for (int j = 0; j < m->n; j++)
                y[i * columns + c] += m->a[i * m->n + j] * x[j * columns + c];
        }
    return 0;
}

expwalk_operator *as_product(matrix *m)
{
    expwalk_product product = EXPWALK_PRODUCT_INIT;
    product.n = m->n;
    product.apply = apply;
    product.context = m;
    product.symmetry =
        expwalk_operator_symmetric(m->dense.op) ? EXPWALK_HERMITIAN : EXPWALK_GENERAL;
    expwalk_operator *op;
    assert_int_equal(expwalk_operator_product(&product, &op, NULL), EXPWALK_OK);
    return op;
}

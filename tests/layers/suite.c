#include "tests/layers/suite.h"

#include <string.h>

test_matrix matrix_new(int n, bool is_complex)
{
    size_t places = (size_t)n * (size_t)n;
    return (test_matrix){n,
                         is_complex,
                         .a = calloc(places, sizeof(double complex)),
                         calloc((size_t)n + 1, sizeof(int32_t)),
                         calloc(places, sizeof(int32_t)),
                         calloc(2 * places, sizeof(double))};
}

void matrix_free(test_matrix *m)
{
    free(m->a);
    free(m->row_start);
    free(m->columns);
    free(m->values);
}

static void compress(test_matrix *m)
{
    ptrdiff_t count = 0;
    for (int i = 0; i < m->n; i++) {
        for (int j = 0; j < m->n; j++) {
            double complex a = m->a[i * m->n + j];
            if (a == 0)
                continue;
            memcpy(m->values + (m->is_complex ? 2 : 1) * count, &a, sizeof a);
            m->columns[count++] = j;
        }
        m->row_start[i + 1] = (int32_t)count;
    }
}

static double complex stored_entry(const test_matrix *m, ptrdiff_t k)
{
    return m->is_complex ? CMPLX(m->values[2 * k], m->values[2 * k + 1]) : m->values[k];
}

expwalk_operator *matrix_rows(test_matrix *m)
{
    compress(m);
    expwalk_sparse sparse = {sizeof sparse, m->n, m->row_start, m->columns, m->values, 0};
    expwalk_operator *op;
    expwalk_error error;
    require(
        !(m->is_complex ? expwalk_operator_complex : expwalk_operator_sparse)(&sparse, &op, &error),
        "%s", error.message);
    return op;
}

static int apply(void *context, int32_t columns, const double *x, double *y)
{
    test_matrix *m = context;
    m->widest = columns > m->widest ? columns : m->widest;
    for (ptrdiff_t i = 0; i < m->n; i++)
        for (ptrdiff_t c = 0; c < columns; c++) {
            double complex sum = 0;
            for (int32_t k = m->row_start[i]; k < m->row_start[i + 1]; k++) {
                ptrdiff_t j = (ptrdiff_t)m->columns[k] * columns + c;
                sum += stored_entry(m, k) * (m->is_complex ? CMPLX(x[2 * j], x[2 * j + 1]) : x[j]);
            }
            memcpy(y + (m->is_complex ? 2 : 1) * (i * columns + c), &sum,
                   m->is_complex ? sizeof sum : sizeof *y);
        }
    return ++m->calls == m->failing_call ? 7 : 0;
}

expwalk_product matrix_product(test_matrix *m, expwalk_symmetry symmetry)
{
    compress(m);
    return (expwalk_product){sizeof(expwalk_product), m->n, apply, m, m->is_complex,
                             .symmetry = symmetry};
}

expwalk_operator *operator_of(expwalk_product product)
{
    expwalk_operator *op;
    expwalk_error error;
    require(!expwalk_operator_product(&product, &op, &error), "%s", error.message);
    return op;
}

void matrix_evolve(const test_matrix *m, double complex factor, double t, const double complex *f,
                   long double complex *x)
{
    double norm = 0;
    for (int i = 0; i < m->n; i++) {
        double sum = 0;
        for (int32_t k = m->row_start[i]; k < m->row_start[i + 1]; k++)
            sum += cabs(factor * stored_entry(m, k));
        norm = fmax(norm, sum);
    }
    int steps = 1 + (int)(norm * fabs(t) / 3);
    long double complex *term = calloc(2 * (size_t)m->n, sizeof *term), *next = term + m->n;
    for (int step = 0; step < steps; step++) {
        memcpy(term, x, (size_t)m->n * sizeof *x);
        for (int power = 1; power <= 32; power++) {
            for (int i = 0; i < m->n; i++) {
                long double complex sum = 0;
                for (int32_t k = m->row_start[i]; k < m->row_start[i + 1]; k++)
                    sum += stored_entry(m, k) * term[m->columns[k]];
                next[i] = (factor * sum + (f && power == 1 ? f[i] : 0)) *
                          ((long double)t / steps / power);
            }
            for (int i = 0; i < m->n; i++)
                x[i] += term[i] = next[i];
        }
    }
    free(term);
}

expwalk_result *answer(const expwalk_operator *op, const expwalk_question *question,
                       const expwalk_options *options)
{
    expwalk_result *result;
    expwalk_error error;
    require(!expwalk_solve(op, question, options, &result, &error), "%s", error.message);
    return result;
}

void refused(const expwalk_operator *op, const expwalk_question *question,
             const expwalk_options *options, expwalk_code code, const char *words)
{
    expwalk_result *result;
    expwalk_error error = {0};
    require(expwalk_solve(op, question, options, &result, &error) == code && !result &&
                strstr(error.message, words),
            "'%s' is not a refusal with '%s'", error.message, words);
}

int main(void)
{
    return run_random_tests() + run_edge_tests() > 0;
}

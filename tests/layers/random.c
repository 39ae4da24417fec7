/* Every mixture of operator, factor, columns, times, target and kernel, drawn from a seed. */
#include "tests/layers/suite.h"

#include <string.h>

enum {
    CASES = 600,
    MOST_ROWS = 40,
    MOST_COLUMNS = 11,
    MOST_TIMES = 4
};

typedef struct {
    uint64_t seed;
    test_matrix matrix;
    expwalk_symmetry symmetry;
    bool by_product;
    double complex u[MOST_COLUMNS * MOST_ROWS], weights[MOST_ROWS], source[MOST_ROWS];
    double given[2 * (MOST_COLUMNS + 2) * MOST_ROWS], at[MOST_TIMES];
    expwalk_question question;
    expwalk_options options;
} test_case;

static int pick(test_case *c, int count)
{
    return (int)(test_uniform(&c->seed) * count);
}

static double complex draw(test_case *c, bool is_complex)
{
    double real = 2 * test_uniform(&c->seed) - 1, imaginary = 2 * test_uniform(&c->seed) - 1;
    return CMPLX(real, is_complex ? imaginary : 0);
}

static void draw_matrix(test_case *c)
{
    int n = 1 + pick(c, MOST_ROWS);
    test_matrix *m = &c->matrix;
    *m = matrix_new(n, pick(c, 2));
    c->symmetry = (expwalk_symmetry)pick(c, 3);
    double sign = c->symmetry == EXPWALK_SKEW_HERMITIAN ? -1 : 1, size = pick(c, 4) ? 1 : 4;
    for (int k = 0; k < 2 * n; k++) {
        int i = pick(c, n), j = pick(c, n);
        double complex a = size * draw(c, m->is_complex);
        m->a[i * n + j] += a;
        m->a[j * n + i] += c->symmetry == EXPWALK_GENERAL ? 0 : sign * conj(a);
    }
}

/* Gives the numbers to the library as the question says that they are. */
static const double *give(const test_case *c, const double complex *numbers, int count,
                          double **room)
{
    const double *start = *room;
    for (int i = 0; i < count; i++) {
        *(*room)++ = creal(numbers[i]);
        if (c->question.is_complex)
            *(*room)++ = cimag(numbers[i]);
    }
    return start;
}

/* Columns differ in size by many orders, and one may be 0. */
static void draw_vectors(test_case *c)
{
    expwalk_question *q = &c->question;
    int n = c->matrix.n;
    q->is_complex = pick(c, 3) == 0;
    q->columns = pick(c, 2) ? 1 : 1 + pick(c, MOST_COLUMNS);
    for (int column = 0; column < q->columns; column++) {
        double size = pick(c, 8) ? pow(10, 10 * (pick(c, 5) - 2)) : 0;
        for (int i = 0; i < n; i++)
            c->u[column * n + i] = size * draw(c, q->is_complex);
    }
    for (int i = 0; i < n; i++) {
        c->weights[i] = draw(c, q->is_complex);
        c->source[i] = draw(c, q->is_complex);
    }
    double *room = c->given;
    q->u.values = give(c, c->u, n * q->columns, &room);
    q->weights = give(c, c->weights, n, &room);
    q->source_terms = pick(c, 4) == 0;
    q->source = q->source_terms ? give(c, c->source, n, &room) : NULL;
}

static void draw_question(test_case *c)
{
    static const double complex factors[] = {1, 1, -I, -I, -0.7, 2 * I, 0.3 - 0.8 * I};
    static const double times[] = {1, 0.3, 2.5, -0.6, 0, 1e-7, 1};
    expwalk_question *q = &c->question;
    double complex factor = factors[pick(c, 7)];
    q->factor = creal(factor);
    q->factor_imag = cimag(factor);
    q->target = (expwalk_target)pick(c, EXPWALK_VECTOR + 1);
    q->entry = pick(c, c->matrix.n);
    q->times = 1 + pick(c, MOST_TIMES);
    q->time = times[pick(c, 4)];
    q->at = pick(c, 2) ? c->at : NULL;
    for (int k = 0; k < q->times; k++)
        c->at[k] = q->at ? times[pick(c, 7)] : q->time * (k + 1) / q->times;
}

static expwalk_operator *draw_operator(test_case *c)
{
    static const char *const kernels[] = {"auto",  "krylov",   "chebyshev",
                                          "dense", "rational", "taylor"};
    c->by_product = pick(c, 3) == 0;
    c->options.kernel = kernels[pick(c, c->by_product ? 3 : 6)];
    c->options.rtol = pow(10, -3 - pick(c, 7));
    c->options.full_precision = pick(c, 8) == 0;
    c->options.threads = c->options.deterministic = 1;
    const expwalk_question *q = &c->question;
    bool on_a_line = c->symmetry != EXPWALK_GENERAL && q->factor * q->factor_imag == 0;
    if (!on_a_line && !strcmp(c->options.kernel, "chebyshev"))
        c->options.kernel = "auto";
    if (!c->by_product)
        return matrix_rows(&c->matrix);
    expwalk_product product = matrix_product(&c->matrix, c->symmetry);
    product.bounded = c->symmetry != EXPWALK_GENERAL && pick(c, 2);
    for (int i = 0; i < c->matrix.n; i++) {
        double sum = 0;
        for (int j = 0; j < c->matrix.n; j++)
            sum += cabs(c->matrix.a[i * c->matrix.n + j]);
        product.most = fmax(product.most, sum);
    }
    product.least = -product.most - 1;
    return operator_of(product);
}

/* The distance of answer j from the truth, whose size is left in *size. */
static double distance(const test_case *c, const expwalk_result *result, int j, double *size)
{
    const expwalk_question *q = &c->question;
    int n = c->matrix.n;
    long double complex x[MOST_ROWS], value = 0;
    long double squares = 0, off = 0;
    for (int i = 0; i < n; i++)
        x[i] = c->u[j % q->columns * n + i];
    matrix_evolve(&c->matrix, CMPLX(q->factor, q->factor_imag), c->at[j / q->columns],
                  q->source ? c->source : NULL, x);
    for (ptrdiff_t i = 0, place = (ptrdiff_t)j * n; i < n; i++, place++) {
        const double *v = result->vector;
        double complex got = !v                   ? 0
                             : result->is_complex ? CMPLX(v[2 * place], v[2 * place + 1])
                                                  : v[place];
        squares += powl(cabsl(x[i]), 2);
        off += powl(cabsl(x[i] - got), 2);
        value += x[i] * (q->target == EXPWALK_WEIGHTS ? c->weights[i]
                         : q->target == EXPWALK_MEAN  ? 1.0L / n
                                                      : q->target == EXPWALK_SUM || i == q->entry);
    }
    value = result->vector ? sqrtl(squares) : value;
    *size = (double)cabsl(value);
    return (double)fmaxl(cabsl(value - CMPLX(result->values[j], result->values_imag[j])),
                         result->vector ? sqrtl(off) : 0);
}

/* Returns whether it converged. Full precision is asked of the whole vector. */
static bool check_case(uint64_t seed)
{
    test_case c = {seed, .question = EXPWALK_QUESTION_INIT, EXPWALK_OPTIONS_INIT};
    draw_matrix(&c);
    draw_vectors(&c);
    draw_question(&c);
    expwalk_operator *op = draw_operator(&c);
    expwalk_result *result = answer(op, &c.question, &c.options);
    bool converged = result->status == EXPWALK_CONVERGED;
    bool must = !strcmp(c.options.kernel, "auto");
    require(converged || (!must && *result->message), "seed %d: %s", (int)seed, result->message);
    assert_int_equal(result->is_complex,
                     c.matrix.is_complex || c.question.is_complex || c.question.factor_imag != 0);
    bool finest = c.options.full_precision && result->vector && must && !c.by_product;
    for (int j = 0; converged && j < c.question.times * c.question.columns; j++) {
        double size, off = distance(&c, result, j, &size);
        require(off <= (finest ? 1e-12 : c.options.rtol) * size &&
                    off <= 2 * result->errors[j] + 1e-14 * size,
                "seed %d, answer %d by %s (%s): %.3g off a size of %.3g, with an error of %.3g",
                (int)seed, j, result->kernel, result->method, off, size, result->errors[j]);
    }
    expwalk_result_free(result);
    expwalk_operator_free(op);
    matrix_free(&c.matrix);
    return converged;
}

/* EXPWALK_CASES asks for a longer run. */
static void answers_are_right_or_say_that_they_are_not(void **state)
{
    (void)state;
    const char *asked = getenv("EXPWALK_CASES");
    long cases = asked ? strtol(asked, NULL, 10) : CASES, converged = 0;
    for (long seed = 1; seed <= cases; seed++)
        converged += check_case((uint64_t)seed);
    require(10 * converged >= 9 * cases, "only %ld of %ld converged", converged, cases);
}

int run_random_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(answers_are_right_or_say_that_they_are_not)};
    return cmocka_run_group_tests_name("random mixtures", tests, NULL, NULL);
}

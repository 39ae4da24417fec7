/* Dropping the rows that cannot matter, and the other choices of `auto`, on large band matrices. */
#include "tests/kernels/cases.h"

#include <string.h>

enum {
    ROWS = 200000,
    MIDDLE = ROWS / 2
};

/* Row i has below, on and above the diagonal band[i % period][0, 1, 2]. */
typedef struct {
    int32_t row_start[ROWS + 1], columns[3 * ROWS];
    double values[3 * ROWS], u[ROWS], weights[ROWS], source[ROWS];
    expwalk_operator *op;
} band_matrix;

static band_matrix *new_ring(const double (*band)[3], int period)
{
    band_matrix *m = calloc(1, sizeof *m);
    require(m, "out of memory");
    int32_t count = 0;
    for (int32_t i = 0; i < ROWS; i++) {
        for (int k = 0; k < 3; k++) {
            m->columns[count] = (i + k - 1 + ROWS) % ROWS;
            m->values[count] = band[i % period][k];
            count += m->values[count] != 0;
        }
        m->row_start[i + 1] = count;
    }
    expwalk_sparse sparse = {sizeof sparse, ROWS, m->row_start, m->columns, m->values, 0};
    assert_int_equal(expwalk_operator_sparse(&sparse, &m->op, NULL), EXPWALK_OK);
    return m;
}

static void free_ring(band_matrix *m)
{
    expwalk_operator_free(m->op);
    free(m);
}

/* Entry (0, d) of exp(tA) for a ring with 1 below and `above` above the diagonal: a Bessel series.
 */
static double ring_entry(double above, double t, int d)
{
    double sum = 0, term = pow(above * t, d) / tgamma(d + 1);
    for (int k = 1; k < 100; k++) {
        sum += term;
        term *= above * t * t / k / (k + d);
    }
    return sum;
}

/* The answer of `auto`, which must come from at most so many rows. */
static expwalk_result *solve_locally(const band_matrix *m, const expwalk_question *question,
                                     long most_rows)
{
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.rtol = 1e-9;
    expwalk_result *result = must_solve(m->op, question, &options);
    const char *part = strstr(result->method, ", on ");
    require(result->status == EXPWALK_CONVERGED, "%s", result->message);
    require(part && strtol(part + strlen(", on "), NULL, 10) <= most_rows, "%s", result->method);
    return result;
}

static void check_local(const band_matrix *m, const expwalk_question *question, double truth)
{
    expwalk_result *result = solve_locally(m, question, 1000);
    assert_near(result->value, truth, result->error + 1e-14 * fabs(truth));
    assert_true(result->error <= 1e-9 * fabs(result->value));
    expwalk_result_free(result);
}

static void a_sparse_target_costs_its_neighbourhood(void **state)
{
    (void)state;
    band_matrix *m = new_ring((const double[][3]){{1, 0, 2}}, 1);
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = EXPWALK_ENTRY;
    question.entry = MIDDLE;
    check_local(m, &question, exp(3));
    question.time = -1;
    check_local(m, &question, exp(-3));
    question.time = 1;
    question.target = EXPWALK_WEIGHTS;
    question.weights = m->weights;
    m->weights[7] = 3;
    m->weights[MIDDLE] = -1;
    check_local(m, &question, 2 * exp(3));
    for (int32_t i = 0; i < ROWS; i++)
        m->source[i] = 6;
    question.source = m->source;
    question.source_terms = 1;
    check_local(m, &question, 2 * (exp(3) + 2 * expm1(3)));
    free_ring(m);
}

static void distant_values_that_matter_are_kept(void **state)
{
    (void)state;
    band_matrix *m = new_ring((const double[][3]){{1, 0, 2}}, 1);
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = EXPWALK_ENTRY;
    question.entry = MIDDLE;
    question.u.values = m->u;
    m->u[MIDDLE + 60] = 1e64;
    check_local(m, &question, 1e64 * ring_entry(2, 1, 60));
    m->u[MIDDLE] = 1;
    check_local(m, &question, 1e64 * ring_entry(2, 1, 60) + ring_entry(2, 1, 0));
    free_ring(m);
}

static void a_sparse_start_costs_its_neighbourhood(void **state)
{
    (void)state;
    band_matrix *m = new_ring((const double[][3]){{1, 0, 1}}, 1);
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.u.values = m->u;
    m->u[MIDDLE] = 1;
    check_local(m, &question, exp(2) / ROWS);
    question.target = EXPWALK_VECTOR;
    question.times = 2;
    expwalk_result *result = solve_locally(m, &question, 100);
    for (int k = 0; k < 2; k++) {
        double square = 0;
        for (int32_t i = 0; i < ROWS; i++) {
            int d = abs(i - MIDDLE);
            double truth = d < 99 ? ring_entry(1, (k + 1) / 2.0, d) : 0;
            square += pow(result->vector[k * ROWS + i] - truth, 2);
        }
        assert_near(sqrt(square), 0, result->errors[k] + 1e-14);
    }
    expwalk_result_free(result);
    free_ring(m);
}

/* Pairs of rows that exchange at the rates 1 and 1e18 in turn. Only the slow one is asked about. */
static void fast_rows_out_of_reach_are_dropped(void **state)
{
    (void)state;
    band_matrix *m = new_ring(
        (const double[][3]){{0, -1, 1}, {1, -1, 0}, {0, -1e18, 1e18}, {1e18, -1e18, 0}}, 4);
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.u.values = m->u;
    question.target = EXPWALK_ENTRY;
    question.entry = 1;
    m->u[0] = 1;
    check_local(m, &question, -expm1(-2) / 2);
    question.target = EXPWALK_SUM;
    check_local(m, &question, 1);
    free_ring(m);
}

/* u has only two modes, so Krylov needs two steps, where every forecast says thousands. */
static void a_forecast_far_too_high_costs_little(void **state)
{
    (void)state;
    band_matrix *m = new_ring((const double[][3]){{1e5, -2e5, 1e5}}, 1);
    for (int32_t i = 0; i < ROWS; i++)
        m->u[i] = 1 + i % 2;
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.u.values = m->u;
    expwalk_result *result = must_solve(m->op, &question, NULL);
    assert_int_equal(result->status, EXPWALK_CONVERGED);
    assert_near(result->value, 1.5, 1e-3);
    require(result->products < 100 && result->level_count == 0, "%s: %s", result->kernel,
            result->choice);
    expwalk_result_free(result);
    free_ring(m);
}

/* Paths of three nodes and lone ones: exp(tA)1 is known, and the starts are drawn by groups. */
static void grouped_starts_keep_the_mean_and_the_bits(void **state)
{
    (void)state;
    band_matrix *m = new_ring((const double[][3]){{0, 0, 1}, {1, 0, 1}, {1, 0, 0}, {0}, {0}}, 5);
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.time = 0.4;
    question.weights = m->weights;
    double c = cosh(M_SQRT2 * question.time), s = M_SQRT2 * sinh(M_SQRT2 * question.time);
    const double x[] = {c + s / 2, c + s, c + s / 2, 1, 1};
    for (int signed_weights = 0; signed_weights < 2; signed_weights++) {
        double truth = 0;
        for (int32_t i = 0; i < ROWS; i++) {
            m->weights[i] = (signed_weights ? i % 5 * 2 - 1.0 : 1.0) / ROWS;
            truth += m->weights[i] * x[i % 5];
        }
        question.target = signed_weights ? EXPWALK_WEIGHTS : EXPWALK_MEAN;
        expwalk_options options = EXPWALK_OPTIONS_INIT;
        options.kernel = "unbiased";
        options.threads = 1;
        expwalk_result *result = must_solve(m->op, &question, &options);
        options.threads = 3;
        expwalk_result *again = must_solve(m->op, &question, &options);
        assert_non_null(strstr(result->method, "exact first term"));
        assert_near(result->value, truth, 4 * result->error);
        assert_memory_equal(&result->value, &again->value, sizeof result->value);
        expwalk_result_free(result);
        expwalk_result_free(again);
    }
    free_ring(m);
}

int run_locality_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sparse_target_costs_its_neighbourhood),
        cmocka_unit_test(distant_values_that_matter_are_kept),
        cmocka_unit_test(a_sparse_start_costs_its_neighbourhood),
        cmocka_unit_test(fast_rows_out_of_reach_are_dropped),
        cmocka_unit_test(a_forecast_far_too_high_costs_little),
        cmocka_unit_test(grouped_starts_keep_the_mean_and_the_bits),
    };
    return cmocka_run_group_tests_name("locality", tests, NULL, NULL);
}

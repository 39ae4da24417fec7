/* Problems on which sampling looks settled around a wrong value. A sampling kernel must be right
 * or say that it is not; `auto` must be right. */
#include "tests/kernels/cases.h"

#include <string.h>

enum {
    ROWS = 100000,
    ROOM = 3 * ROWS
};

typedef struct {
    int32_t n, row_start[ROWS + 1], columns[ROOM];
    double values[ROOM], u[ROWS];
} built;

static const char *const kernels[] = {"mc", "mlmc", "unbiased", "auto"};

static built *new_matrix(void)
{
    built *m = calloc(1, sizeof *m);
    require(m, "out of memory");
    return m;
}

/* Rows must be added in order. */
static void add(built *m, int32_t i, int32_t j, double value)
{
    for (; m->n <= i; m->n++)
        m->row_start[m->n + 1] = m->row_start[m->n];
    m->columns[m->row_start[m->n]] = j;
    m->values[m->row_start[m->n]++] = value;
}

/* Frees the matrix. Returns how many sampling kernels converged. */
static int check_all(built *m, expwalk_question question, double rtol, double truth)
{
    expwalk_sparse sparse = {sizeof sparse, m->n, m->row_start, m->columns, m->values, 0};
    expwalk_operator *op;
    assert_int_equal(expwalk_operator_sparse(&sparse, &op, NULL), EXPWALK_OK);
    int converged = 0;
    for (int k = 0; k < 4; k++) {
        expwalk_options options = EXPWALK_OPTIONS_INIT;
        options.kernel = kernels[k];
        options.rtol = rtol;
        expwalk_result *result = must_solve(op, &question, &options);
        if (result->status == EXPWALK_CONVERGED) {
            require(fabs(result->value - truth) <= 4 * rtol * fabs(truth), "%s: %.9g, not %.9g",
                    kernels[k], result->value, truth);
            converged += k < 3;
        } else {
            require(k < 3 && result->status == EXPWALK_UNRELIABLE &&
                        strstr(result->message, "krylov"),
                    "%s: %s", kernels[k], result->message);
        }
        expwalk_result_free(result);
    }
    expwalk_operator_free(op);
    free(m);
    return converged;
}

static built *ring_and_clique(int32_t clique)
{
    built *m = new_matrix();
    int32_t ring = ROWS - clique;
    for (int32_t i = 0; i < ring; i++) {
        add(m, i, (i + 1) % ring, 1);
        add(m, i, (i + ring - 1) % ring, 1);
    }
    for (int32_t i = ring; i < ROWS; i++)
        for (int32_t j = ring; j < ROWS; j++)
            if (j != i)
                add(m, i, j, 1);
    return m;
}

static void a_small_dense_cluster_is_not_missed(void **state)
{
    (void)state;
    for (int32_t clique = 6; clique <= 30; clique += 8) {
        double truth = ((ROWS - clique) * exp(2) + clique * exp(clique - 1)) / ROWS;
        double rtol = clique == 6 ? 1e-4 : 0.05;
        int converged = check_all(ring_and_clique(clique), (expwalk_question)EXPWALK_QUESTION_INIT,
                                  rtol, truth);
        assert_true(converged == 3 || clique > 14);
    }
}

/* Along a directed path, exp(A) has 1 / d! at distance d. */
static void one_distant_nonzero_is_not_taken_for_zero(void **state)
{
    (void)state;
    for (int32_t distance = 3; distance < 60; distance += 27) {
        built *m = new_matrix();
        for (int32_t i = 0; i < 200; i++)
            add(m, i, i < 199 ? i + 1 : i, 1);
        m->u[distance] = 1;
        expwalk_question question = EXPWALK_QUESTION_INIT;
        question.target = EXPWALK_ENTRY;
        question.u.values = m->u;
        assert_int_equal(check_all(m, question, 1e-2, 1 / tgamma(distance + 1)),
                         distance == 3 ? 3 : 0);
    }
}

/* A jump of chance 1e-12 leads to a value of 1e14. */
static void a_rare_jump_to_a_large_value_is_not_missed(void **state)
{
    (void)state;
    built *m = new_matrix();
    add(m, 0, 1, 1e-12);
    add(m, 1, 1, 0);
    m->u[0] = 1;
    m->u[1] = 1e14;
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = EXPWALK_ENTRY;
    question.u.values = m->u;
    assert_int_equal(check_all(m, question, 1e-2, 101), 1); /* by the exact first term */
}

/* x0' = x1 - x0 and x1' = s (1 - x1): the second row is up to 10^5 times the first. */
static void badly_scaled_rows_are_right_or_refused(void **state)
{
    (void)state;
    for (int power = 1; power <= 5; power += 2) {
        double s = pow(10, power);
        built *m = new_matrix();
        add(m, 0, 0, -1);
        add(m, 0, 1, 1);
        add(m, 1, 1, -s);
        add(m, 1, 2, s);
        add(m, 2, 2, 0);
        m->u[2] = 1;
        expwalk_question question = EXPWALK_QUESTION_INIT;
        question.target = EXPWALK_ENTRY;
        question.u.values = m->u;
        assert_int_equal(check_all(m, question, 1e-2, 1 - (s * exp(-1) - exp(-s)) / (s - 1)), 3);
    }
}

/* 0 -> 1 -> 2, each at the rate s. Row 1 also loses `loss`. */
static built *brief_passage(double s, double loss)
{
    built *m = new_matrix();
    add(m, 0, 0, -s);
    add(m, 0, 1, s);
    add(m, 1, 1, -s - loss);
    add(m, 1, 2, s);
    add(m, 2, 2, 0);
    return m;
}

/* The passage is over long before the first point of a grid that the potential asks for. */
static void a_brief_state_counts(void **state)
{
    (void)state;
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = EXPWALK_ENTRY;
    assert_int_equal(check_all(brief_passage(4096, 8), question, 1e-4, 4096 / 4104.0), 3);
    const double reward[] = {0, 4096, 0};
    question.source = reward;
    question.source_terms = 1;
    for (question.times = 1; question.times < 4; question.times += 2)
        assert_int_equal(check_all(brief_passage(4096, 0), question, 1e-2, 2), 3);
}

/* After a slow stay, one too brief to move the path's clock: half of the paths are lost in it. */
static void a_stay_below_the_clocks_rounding_counts(void **state)
{
    (void)state;
    built *m = brief_passage(1e20, 1e20);
    m->values[0] = -1;
    m->values[1] = 1;
    expwalk_sparse sparse = {sizeof sparse, m->n, m->row_start, m->columns, m->values, 0};
    expwalk_operator *op;
    assert_int_equal(expwalk_operator_sparse(&sparse, &op, NULL), EXPWALK_OK);
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = EXPWALK_ENTRY;
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.kernel = "unbiased";
    expwalk_result *result = must_solve(op, &question, &options);
    assert_int_equal(result->status, EXPWALK_CONVERGED);
    assert_near(result->value, (1 + exp(-1)) / 2, 4 * result->error);
    expwalk_result_free(result);
    expwalk_operator_free(op);
    free(m);
}

/* A fiftieth of the answer comes from a state that holds the path for 2e-5 of the time. The
 * trapezoid rule has no bias here, but a level's first samples never find the state. */
static void rare_hits_of_the_grid_are_not_missed(void **state)
{
    (void)state;
    built *m = new_matrix();
    add(m, 0, 0, -4);
    add(m, 0, 1, 4);
    add(m, 1, 0, 2e5);
    add(m, 1, 1, -2e5);
    const double reward[] = {0, 1000}, rate = 2e5 + 4;
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = EXPWALK_ENTRY;
    question.source = reward;
    question.source_terms = 1;
    assert_int_equal(check_all(m, question, 4e-3, 1 + 1000 * 4 / rate * (1 - 1 / rate)), 3);
}

/* The hub's entries are 1 / 30,000, rounded, so its row sums to d, not to 0. Added plainly, they
 * give a d that is off by 1e-13. The hub holds the path for half of the time. */
static void a_long_rows_sum_is_not_multiplied_by_time(void **state)
{
    (void)state;
    const int32_t leaves = 30000;
    built *m = new_matrix();
    add(m, 0, 0, -1);
    for (int32_t j = 1; j <= leaves; j++)
        add(m, 0, j, 1.0 / leaves);
    for (int32_t i = 1; i <= leaves; i++) {
        add(m, i, 0, 1);
        add(m, i, i, -1);
    }
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.time = 300;
    assert_int_equal(check_all(m, question, 1e-12, exp(150 * fma(leaves, 1.0 / leaves, -1))), 3);
}

static built *two_by_two(double diagonal, double above, double below)
{
    built *m = new_matrix();
    add(m, 0, 0, diagonal);
    add(m, 0, 1, above);
    add(m, 1, 0, below);
    add(m, 1, 1, diagonal);
    return m;
}

static void cancelling_signs_and_extreme_sizes(void **state)
{
    (void)state;
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = EXPWALK_ENTRY;
    assert_int_equal(check_all(two_by_two(0, 30, -30), question, 1e-3, cos(30) + sin(30)), 0);
    assert_int_equal(check_all(two_by_two(0, 900, -900), question, 1e-3, cos(900) + sin(900)), 0);
    assert_int_equal(check_all(two_by_two(600, 1, 1), question, 1e-9, exp(601)), 3);
    assert_int_equal(check_all(two_by_two(-600, 1, 1), question, 1e-9, exp(-599)), 3);
    assert_int_equal(check_all(two_by_two(-900, 1, 1), question, 1e-3, 0), 3);
}

/* x0' = x1 - x0 and x1' = 2000 x1, with x1 = 0: weights overflow, but the answer does not. */
static void growth_of_nothing_is_no_overflow(void **state)
{
    (void)state;
    built *m = new_matrix();
    add(m, 0, 0, -1);
    add(m, 0, 1, 1);
    add(m, 1, 1, 2000);
    m->u[0] = 1;
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = EXPWALK_ENTRY;
    question.u.values = m->u;
    check_all(m, question, 1e-2, exp(-1));
}

/* No path jumps, so there is no variance; but the two terms cancel to 1e-12. */
static void rounding_is_part_of_the_error(void **state)
{
    (void)state;
    const double a[] = {1, 0, 0, 1 + 0x1p-40}, weights[] = {-1, 1};
    dense_operator dense = dense_operator_new(2, a);
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = EXPWALK_WEIGHTS;
    question.weights = weights;
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.kernel = "unbiased";
    for (int tight = 0; tight < 2; tight++) {
        options.rtol = tight ? 1e-6 : 0.1;
        expwalk_result *result = must_solve(dense.op, &question, &options);
        assert_int_equal(result->status, tight ? EXPWALK_UNRELIABLE : EXPWALK_CONVERGED);
        assert_near(result->value, exp(1) * expm1(0x1p-40), result->error);
        expwalk_result_free(result);
    }
    dense_operator_free(&dense);
}

static void endless_paths_are_given_up(void **state)
{
    (void)state;
    static const double a[] = {-1e15, 1e15, 1e15, -1e15};
    dense_operator dense = dense_operator_new(2, a);
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.kernel = "mlmc";
    expwalk_result *result =
        must_solve(dense.op, &(expwalk_question)EXPWALK_QUESTION_INIT, &options);
    assert_int_equal(result->status, EXPWALK_UNRELIABLE);
    assert_non_null(strstr(result->message, "too long"));
    expwalk_result_free(result);
    dense_operator_free(&dense);
}

/* Sorted starts must not show in the variance, nor bias a run that is cut short: on a diagonal
 * that grows with the row, any part of a sweep is far from the mean. */
static void stop_soon(void *context, const expwalk_progress *progress)
{
    (void)progress;
    volatile sig_atomic_t *counts = context;
    counts[0] = ++counts[1] > 700;
}

static void an_interrupted_run_is_within_its_error(void **state)
{
    (void)state;
    built *m = new_matrix();
    double truth = 0, square = 0;
    for (int32_t i = 0; i < ROWS; i++) {
        add(m, i, i, (double)i / ROWS);
        truth += exp((double)i / ROWS) / ROWS;
        square += exp(2.0 * i / ROWS) / ROWS;
    }
    expwalk_sparse sparse = {sizeof sparse, m->n, m->row_start, m->columns, m->values, 0};
    expwalk_operator *op;
    assert_int_equal(expwalk_operator_sparse(&sparse, &op, NULL), EXPWALK_OK);
    sig_atomic_t counts[2] = {0, 0};
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.kernel = "mlmc";
    options.rtol = 1e-7;
    options.threads = 1;
    options.progress = stop_soon;
    options.interrupt = options.context = counts;
    expwalk_result *result = must_solve(op, &(expwalk_question)EXPWALK_QUESTION_INIT, &options);
    assert_int_equal(result->status, EXPWALK_BUDGET);
    assert_true(result->error < 1e-3);
    assert_near(result->value, truth, 4 * result->error);
    assert_near(expwalk_result_level(result, 0)->variance, square - truth * truth, 2e-3);
    expwalk_result_free(result);
    expwalk_operator_free(op);
    free(m);
}

int run_trust_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_small_dense_cluster_is_not_missed),
        cmocka_unit_test(one_distant_nonzero_is_not_taken_for_zero),
        cmocka_unit_test(a_rare_jump_to_a_large_value_is_not_missed),
        cmocka_unit_test(badly_scaled_rows_are_right_or_refused),
        cmocka_unit_test(a_brief_state_counts),
        cmocka_unit_test(a_stay_below_the_clocks_rounding_counts),
        cmocka_unit_test(rare_hits_of_the_grid_are_not_missed),
        cmocka_unit_test(a_long_rows_sum_is_not_multiplied_by_time),
        cmocka_unit_test(rounding_is_part_of_the_error),
        cmocka_unit_test(cancelling_signs_and_extreme_sizes),
        cmocka_unit_test(growth_of_nothing_is_no_overflow),
        cmocka_unit_test(endless_paths_are_given_up),
        cmocka_unit_test(an_interrupted_run_is_within_its_error),
    };
    return cmocka_run_group_tests_name("trust", tests, NULL, NULL);
}

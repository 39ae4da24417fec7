/* Stiff systems, small entries and hidden modes, against closed forms. */
#include "tests/rational/suite.h"

#include <string.h>

enum {
    N = 200
};

static double a[N][N], u[N];

static int clear(void **state)
{
    (void)state;
    memset(a, 0, sizeof a);
    memset(u, 0, sizeof u);
    return 0;
}

static void add_jump(int from, int to, double rate)
{
    a[to][from] += rate;
    a[from][from] -= rate;
}

/* Diffusion from rough data in the rows from `first` on, whose modes fill the negative axis. */
static void add_background(int first)
{
    for (int i = first; i + 1 < N; i++) {
        add_jump(i, i + 1, 4096);
        add_jump(i + 1, i, 4096);
        u[i] = i % 3;
    }
}

static bool entry_converges(int entry, double rtol, double truth)
{
    expwalk_question question = entry_question(u, entry);
    expwalk_options options = rational_options(rtol);
    return converges_to(N, &a[0][0], &question, &options, truth);
}

/* The sum, in which the background keeps its part. */
static bool sum_converges(int first, double rtol, double before_first)
{
    expwalk_question question = entry_question(u, 0);
    question.target = EXPWALK_SUM;
    expwalk_options options = rational_options(rtol);
    for (int i = first; i < N; i++)
        before_first += u[i];
    return converges_to(N, &a[0][0], &question, &options, before_first);
}

/* Two modes of a 2D stencil, one slow and one fast, with a source along the slow one. */
static void solves_do_not_grow_with_stiffness(void **state)
{
    (void)state;
    enum {
        SIDE = 31,
        POINTS = SIDE * SIDE,
        TIMES = 3
    };
    static double start[POINTS], slow[POINTS];
    double angle = M_PI / (SIDE + 1);
    for (int i = 0; i < POINTS; i++) {
        int x = i % SIDE + 1, y = i / SIDE + 1;
        slow[i] = sin(x * angle) * sin(y * angle);
        start[i] = slow[i] + sin(9 * x * angle) * sin(20 * y * angle);
    }
    for (int power = 10; power <= 40; power += 10) {
        double rate = ldexp(1, power);
        expwalk_stencil stencil = {sizeof stencil, {SIDE, SIDE, 1}, -4 * rate, {rate, rate, 0}};
        expwalk_operator *op;
        assert_int_equal(expwalk_operator_stencil(&stencil, &op, NULL), EXPWALK_OK);
        expwalk_question question = entry_question(start, 0);
        question.target = EXPWALK_VECTOR;
        question.times = TIMES;
        question.source = slow;
        question.source_terms = 1;
        expwalk_options options = rational_options(0);
        options.eps = 1e-10;
        expwalk_result *result = solve_whole(op, &question, &options);
        require(result->status == EXPWALK_CONVERGED && result->products < 400, "2^%d: %d; %s",
                power, (int)result->products, result->message);
        double decay = 8 * rate * pow(sin(angle / 2), 2);
        for (int i = 0; i < TIMES * POINTS; i++) {
            int k = i / POINTS;
            double left = exp(-decay * (k + 1) / TIMES);
            assert_near(result->vector[i], (left + (1 - left) / decay) * slow[i % POINTS], 1e-10);
        }
        expwalk_result_free(result);
        expwalk_operator_free(op);
    }
}

/* A pair in fast exchange, one of which leaks: the slow root of s^2 + (2r + 1)s + r. */
static void a_slow_rate_survives_fast_ones(void **state)
{
    for (int power = 20; power <= 60; power += 10) {
        clear(state);
        double r = ldexp(1, power), leak = power < 53 ? 1 : 0;
        add_jump(0, 1, r);
        add_jump(1, 0, r);
        add_jump(1, 2, leak);
        add_background(3);
        u[0] = 1;
        double root = sqrt(4 * r * r + leak), slow = -2 * r * leak / (2 * r + leak + root);
        bool converged = entry_converges(1, 1e-11, r / root * exp(slow));
        assert_true(converged == (power < 53));
    }
}

/* The second member of a decay chain, 1e20 times shorter-lived than the first, and the last. */
static void a_decay_chain_keeps_its_traces(void **state)
{
    (void)state;
    add_jump(0, 1, 0.5);
    for (int i = 1; i < 10; i++)
        add_jump(i, i + 1, pow(10, 21 - i));
    u[0] = 1;
    assert_true(entry_converges(1, 1e-10, 0.5e-20 * exp(-0.5)));
    assert_true(entry_converges(10, 1e-10, -expm1(-0.5)));
}

static void a_queue_keeps_its_tail(void **state)
{
    (void)state;
    for (int i = 0; i + 1 < N; i++) {
        add_jump(i, i + 1, 1e5);
        add_jump(i + 1, i, 2e5);
    }
    u[0] = 1;
    assert_true(entry_converges(N - 1, 1e-9, ldexp(1, -N)));
}

/* Poisson's law, far ahead of its mean: the first steps see almost nothing of it. */
static void a_late_front_is_awaited(void **state)
{
    (void)state;
    for (int i = 0; i + 1 < N; i++) {
        add_jump(i, i + 1, 2.75);
        a[i][i + 1] = -1e-30; /* so that the matrix is not Metzler */
    }
    u[0] = 1;
    for (int entry = 8; entry < 24; entry++) {
        double truth = exp(entry * log(2.75) - 2.75 - lgamma(entry + 1));
        expwalk_question question = entry_question(u, entry);
        question.times = 16;
        expwalk_options options = rational_options(0);
        options.eps = fmax(truth / 2, 1e-11);
        assert_true(converges_to(N, &a[0][0], &question, &options, truth));
    }
}

static void a_faint_rotation_is_not_taken_for_decay(void **state)
{
    for (int power = 1; power <= 12; power++)
        for (int damping = 0; damping <= 1; damping++) {
            clear(state);
            double frequency = pow(10, power);
            a[0][1] = -(a[1][0] = frequency);
            a[0][0] = a[1][1] = -damping * frequency;
            u[0] = 1e-3;
            add_background(2);
            double truth = 1e-3 * exp(a[0][0]) * (cos(frequency) + sin(frequency));
            bool converged = sum_converges(2, 1e-9, truth);
            require(converged || (!damping && power > 1), "1e%d, damping %d", power, damping);
        }
}

/* A wave on a ring of states that goes round many times before it fades. */
static void a_markov_chain_may_oscillate(void **state)
{
    (void)state;
    enum {
        RING = 120
    };
    const double rate = 8000, angle = 2 * M_PI / RING;
    for (int i = 0; i < RING; i++) {
        add_jump(i, (i + 1) % RING, rate);
        u[i] = 1 + cos(i * angle);
    }
    add_background(RING);
    double truth = 1 + exp(rate * (cos(angle) - 1)) * cos(rate * sin(angle));
    entry_converges(0, 1e-8, truth);
    assert_true(entry_converges(0, 1e-2, truth));
}

static void a_faint_growing_mode_is_found(void **state)
{
    for (int growth = 15; growth <= 240; growth *= 2) {
        clear(state);
        a[0][0] = growth;
        u[0] = exp(-growth);
        add_background(1);
        bool converged = sum_converges(1, 1e-4, 1);
        assert_true(converged || growth > 15);
    }
}

int run_stiff_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(solves_do_not_grow_with_stiffness),
        cmocka_unit_test(a_slow_rate_survives_fast_ones),
        cmocka_unit_test_setup(a_decay_chain_keeps_its_traces, clear),
        cmocka_unit_test_setup(a_queue_keeps_its_tail, clear),
        cmocka_unit_test_setup(a_late_front_is_awaited, clear),
        cmocka_unit_test(a_faint_rotation_is_not_taken_for_decay),
        cmocka_unit_test_setup(a_markov_chain_may_oscillate, clear),
        cmocka_unit_test(a_faint_growing_mode_is_found),
    };
    return cmocka_run_group_tests_name("stiff", tests, NULL, NULL);
}

#include "tests/problems/loading.h"

#include <omp.h>

#include "tests/support/dense.h"

static int32_t degree(const sparse_matrix *a, int32_t i)
{
    return a->row_start[i + 1] - a->row_start[i];
}

static bool same_graph(const sparse_matrix *a, const sparse_matrix *b)
{
    return a->n == b->n && memcmp(a->row_start, b->row_start, (a->n + 1) * sizeof(int32_t)) == 0 &&
           memcmp(a->columns, b->columns, a->row_start[a->n] * sizeof(int32_t)) == 0;
}

static void networks_are_simple_undirected_graphs(void **state)
{
    (void)state;
    const char *const specs[] = {
        "smallworld:n=3,p=1",   "smallworld:n=7,k=3,p=1", "smallworld:n=500,k=0,p=0.5",
        "smallworld:n=2e3,k=4", "scalefree:n=1",          "scalefree:n=4,d=100",
        "scalefree:n=300,d=1",  "scalefree:n=5e3,d=3"};
    for (size_t s = 0; s < sizeof specs / sizeof *specs; s++) {
        problem loaded = load_spec(specs[s]);
        const sparse_matrix *a = &loaded.matrix;
        assert_true(a->symmetric && !a->values);
        assert_rows_sorted(a);
        for (int32_t i = 0; i < a->n; i++)
            for (int32_t k = a->row_start[i]; k < a->row_start[i + 1]; k++)
                require(a->columns[k] != i && entry_of(a, a->columns[k], i) == 1, "%s: row %d",
                        specs[s], i);
        problem_free(&loaded);
    }
}

static void only_the_seed_changes_a_network(void **state)
{
    (void)state;
    const char *const specs[2][2] = {{"smallworld:n=3e4,p=0.5", "smallworld:n=3e4,p=0.5,seed=2"},
                                     {"scalefree:n=3e4", "scalefree:n=3e4,seed=2"}};
    int threads = omp_get_max_threads();
    for (int s = 0; s < 2; s++) {
        omp_set_num_threads(1);
        problem serial = load_spec(specs[s][0]), reseeded = load_spec(specs[s][1]);
        omp_set_num_threads(5);
        problem parallel = load_spec(specs[s][0]);
        assert_true(same_graph(&serial.matrix, &parallel.matrix));
        assert_false(same_graph(&serial.matrix, &reseeded.matrix));
        problem_free(&serial);
        problem_free(&parallel);
        problem_free(&reseeded);
    }
    omp_set_num_threads(threads);
}

static void smallworld_is_a_ring_with_uniform_shortcuts(void **state)
{
    (void)state;
    problem loaded = load_spec("smallworld:n=1e5,k=2,p=0.3");
    const sparse_matrix *a = &loaded.matrix;
    double shortcuts = a->row_start[a->n] / 2.0 - 2.0 * a->n, span = 0;
    for (int32_t i = 0; i < a->n; i++) {
        assert_true(entry_of(a, i, (i + 1) % a->n) == 1 && entry_of(a, i, (i + 2) % a->n) == 1);
        for (int32_t k = a->row_start[i]; k < a->row_start[i + 1]; k++)
            span += abs(a->columns[k] - i) / 2.0 / a->n;
    }
    assert_near(shortcuts, 0.3 * a->n, 5 * sqrt(0.3 * 0.7 * a->n));
    /* Two uniform points of [0, 1] lie 1/3 apart on average. */
    assert_near(span / shortcuts, 1.0 / 3, 0.01);
    problem_free(&loaded);
}

static void scalefree_has_the_preferential_degree_law(void **state)
{
    (void)state;
    problem loaded = load_spec("scalefree:n=2e5");
    const sparse_matrix *a = &loaded.matrix;
    double counts[20] = {0};
    int32_t largest = 0;
    for (int32_t i = 0; i < a->n; i++) {
        largest = degree(a, i) > largest ? degree(a, i) : largest;
        if (degree(a, i) < 20)
            counts[degree(a, i)]++;
    }
    for (int k = 2; k < 20; k++) {
        double expected = 12.0 * a->n / (k * (k + 1) * (k + 2));
        assert_near(counts[k], expected, 5 * sqrt(expected));
    }
    assert_near(loaded.question.time, 1.0 / largest, 0);
    problem_free(&loaded);
}

/* The solution is the product of three equal one-dimensional ones. */
static void stored_heat_separates_by_axis(void **state)
{
    (void)state;
    enum {
        POINTS = 5,
        N = POINTS * POINTS * POINTS
    };
    const double spacing = 0.8;
    double line[POINTS * POINTS] = {0}, factor[POINTS], x[N];
    for (int i = 0; i < POINTS; i++) {
        factor[i] = exp(-pow(spacing * (i - 2), 2));
        for (int j = 0; j < POINTS; j++)
            line[i * POINTS + j] = ((abs(i - j) == 1) - 2 * (i == j)) / (spacing * spacing);
    }
    dense_solve(POINTS, line, 1, factor, NULL, 0, factor);

    problem loaded = load_spec("heat:nx=6,delta=2.4");
    expwalk_error error;
    assert_true(loaded.matrix_free && problem_store(&loaded, &error) && !loaded.matrix_free);
    assert_int_equal(problem_rows(&loaded), N);
    assert_int_equal(loaded.question.entry, N / 2);
    assert_rows_sorted(&loaded.matrix);
    static double dense[N * N];
    for (int k = 0; k < N * N; k++)
        dense[k] = entry_of(&loaded.matrix, k / N, k % N);
    dense_solve(N, dense, 1, loaded.question.u.values, NULL, 0, x);
    for (int i = 0; i < N; i++)
        assert_near(x[i], factor[i % 5] * factor[i / 5 % 5] * factor[i / 25], 1e-14);
    problem_free(&loaded);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(networks_are_simple_undirected_graphs),
        cmocka_unit_test(only_the_seed_changes_a_network),
        cmocka_unit_test(smallworld_is_a_ring_with_uniform_shortcuts),
        cmocka_unit_test(scalefree_has_the_preferential_degree_law),
        cmocka_unit_test(stored_heat_separates_by_axis),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

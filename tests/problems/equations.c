/* The generated differential equations, against their closed forms. */
#include "tests/problems/loading.h"

#include <stdio.h>

#include "tests/support/dense.h"

enum {
    MAX_ROWS = 304,
    SIDE = 4
};
static const double H = 1.0 / (SIDE + 1);

/* x at the default time, by a dense series. */
static void evolve(const problem *loaded, double *x)
{
    static double dense[MAX_ROWS * MAX_ROWS];
    int n = loaded->matrix.n;
    assert_true(n <= MAX_ROWS);
    assert_rows_sorted(&loaded->matrix);
    for (int k = 0; k < n * n; k++)
        dense[k] = entry_of(&loaded->matrix, k / n, k % n);
    dense_solve(n, dense, loaded->question.time, loaded->question.u.values, NULL, 0, x);
}

static problem load_grid(const char *family, int dimensions, const char *rest)
{
    char spec[100];
    snprintf(spec, sizeof spec, "%s:side=%d,dim=%d%s", family, SIDE, dimensions, rest);
    return load_spec(spec);
}

/* Places and modes are counted from 1. */
static int place_of(int index, int axis)
{
    return index / (int)pow(SIDE, axis) % SIDE + 1;
}

static double bump(int place)
{
    return exp(-200 * pow(place * H - 0.3, 2));
}

/* What mode k of the bump has at a place, for the eigenvectors ratio^j sin(k pi j h). */
static double bump_mode(int k, int place, double ratio)
{
    double overlap = 0;
    for (int j = 1; j <= SIDE; j++)
        overlap += bump(j) * pow(ratio, -j) * sin(k * M_PI * j * H);
    return 2 * H * overlap * pow(ratio, place) * sin(k * M_PI * place * H);
}

/* Each axis has x_j' = before (x_{j-1} - x_j) + after (x_{j+1} - x_j), and x is their product. */
static void assert_separates(const char *family, const char *rest, double before, double after,
                             double time)
{
    double line[SIDE + 1] = {0}, x[MAX_ROWS];
    for (int k = 1; k <= SIDE; k++) {
        double rate = 2 * sqrt(before * after) * cos(k * M_PI * H) - before - after;
        for (int place = 1; place <= SIDE; place++)
            line[place] += exp(rate * time) * bump_mode(k, place, sqrt(before / after));
    }
    for (int dimensions = 1; dimensions <= 3; dimensions++) {
        problem loaded = load_grid(family, dimensions, rest);
        assert_int_equal(loaded.matrix.n, (int)pow(SIDE, dimensions));
        assert_int_equal(loaded.matrix.symmetric, before == after);
        evolve(&loaded, x);
        for (int i = 0; i < loaded.matrix.n; i++) {
            double product = 1;
            for (int axis = 0; axis < dimensions; axis++)
                product *= line[place_of(i, axis)];
            assert_near(x[i], product, 1e-11 * product);
        }
        problem_free(&loaded);
    }
}

static void laplace_is_a_sine_series(void **state)
{
    (void)state;
    assert_separates("laplace", "", 1 / (H * H), 1 / (H * H), 0.1);
}

static void advection_is_a_scaled_sine_series(void **state)
{
    (void)state;
    double diffusion = 1 / (5 * H * H);
    assert_separates("advection", ",peclet=5", diffusion + 0.5 / H, diffusion - 0.5 / H, 0.4);
    assert_separates("advection", ",peclet=5,upwind=1", diffusion + 1 / H, diffusion, 0.4);
}

/* Far from the boundary the bump keeps its mass, moves at speed 1, and gains variance 2t / Pe. */
static void advection_carries_the_bump_to_the_point_that_is_read(void **state)
{
    (void)state;
    problem loaded = load_spec("advection:side=199,dim=1");
    assert_true(entry_of(&loaded.matrix, 0, 1) < 0);
    assert_int_equal(loaded.question.entry, 139);
    double x[MAX_ROWS], mass = 0, shift = 0, variance = 0;
    evolve(&loaded, x);
    for (int i = 0; i < 199; i++) {
        mass += x[i] / 200;
        shift += x[i] / 200 * (i - 139) / 200;
        variance += x[i] / 200 * pow((i - 139) / 200.0, 2);
    }
    assert_near(mass, 0.05 * sqrt(2 * M_PI), 1e-7);
    assert_near(shift / mass, 0, 1e-7);
    assert_near(variance / mass, 0.05 * 0.05 + 2 * 0.4 / 1000, 1e-7);
    problem_free(&loaded);
}

/* cos(sqrt(-Laplacian)) applied to the bump. */
static double standing_waves(int point, int dimensions)
{
    double sum = 0;
    for (int mode = 0; mode < (int)pow(SIDE, dimensions); mode++) {
        double amplitude = 1, square = 0;
        for (int axis = 0; axis < dimensions; axis++) {
            amplitude *= bump_mode(place_of(mode, axis), place_of(point, axis), 1);
            square += pow(2 / H * sin(place_of(mode, axis) * M_PI * H / 2), 2);
        }
        sum += amplitude * cos(sqrt(square));
    }
    return sum;
}

static void wave_is_skew_symmetric_and_a_sum_of_standing_waves(void **state)
{
    (void)state;
    for (int dimensions = 1; dimensions <= 3; dimensions++) {
        problem loaded = load_grid("wave", dimensions, "");
        const sparse_matrix *a = &loaded.matrix;
        int points = (int)pow(SIDE, dimensions);
        assert_int_equal(a->n, points + dimensions * (points + points / SIDE));
        for (int k = 0; k < a->n * a->n; k++)
            assert_true(entry_of(a, k / a->n, k % a->n) == -entry_of(a, k % a->n, k / a->n));
        double x[MAX_ROWS];
        evolve(&loaded, x);
        for (int i = 0; i < points; i++)
            assert_near(x[i], standing_waves(i, dimensions), 1e-14);
        problem_free(&loaded);
    }
}

/* The molecules are independent, and each is a chain of three states. */
static void master_is_multinomial(void **state)
{
    (void)state;
    const double k = 7, t = 0.8, root = sqrt(k * k + 0.25), decay = exp(-(k + 0.5) * t);
    double is_x = decay * (cosh(root * t) + sinh(root * t) / (2 * root));
    double is_y = decay * k * sinh(root * t) / root, p[MAX_ROWS];
    problem loaded = load_spec("master:molecules=9,stiffness=7");
    evolve(&loaded, p);
    int row = 0;
    for (int z = 9; z >= 0; z--)
        for (int y = 0, x = 9 - z; x >= 0; y++, x--, row++) {
            double exact = tgamma(10) * pow(is_x, x) / tgamma(x + 1) * pow(is_y, y) /
                           tgamma(y + 1) * pow(1 - is_x - is_y, z) / tgamma(z + 1);
            assert_near(p[row], exact, 1e-12 * exact);
            assert_int_equal(row == loaded.question.entry, x == 3 && y == 3);
        }
    assert_int_equal(row, loaded.matrix.n);
    problem_free(&loaded);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(laplace_is_a_sine_series),
        cmocka_unit_test(advection_is_a_scaled_sine_series),
        cmocka_unit_test(advection_carries_the_bump_to_the_point_that_is_read),
        cmocka_unit_test(wave_is_skew_symmetric_and_a_sum_of_standing_waves),
        cmocka_unit_test(master_is_multinomial),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

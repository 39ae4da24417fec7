/* Finite elements against closed forms, on the cube [-1, 1]^3 with u = 0 at x = -1, u = 1 at
 * x = 1, and no normal derivative on the other faces. */
#include "tests/problems/loading.h"

#include <stdio.h>
#include <unistd.h>

#include "harness/problems/moments.h"
#include "tests/support/dense.h"

static const double BETA[3] = {-1, 0.5, 2};

/* Bent smoothly inside the cube, so that no error cancels by the grid's regularity. */
static void place_node(int cells, int node, double x[3])
{
    int side = cells + 1, index[3] = {node % side, node / side % side, node / side / side};
    double grid[3];
    for (int axis = 0; axis < 3; axis++)
        grid[axis] = 2.0 * index[axis] / cells - 1;
    for (int axis = 0; axis < 3; axis++)
        x[axis] = grid[axis] + 0.1 * (1 - grid[axis] * grid[axis]) * sin(2 * grid[(axis + 1) % 3]);
}

/* Six tetrahedra to a cell, half of them of each orientation. */
static void write_elements(FILE *file, int cells)
{
    int side = cells + 1, step[3] = {1, side, side * side}, tag = 0;
    fprintf(file, "$Elements\n%d\n", (6 * cells + 4) * cells * cells);
    for (int cell = 0; cell < cells * cells * cells; cell++) {
        int x = cell % cells, low = 1 + x + cell / cells % cells * side;
        low += cell / cells / cells * step[2];
        int high = low + step[0] + step[1] + step[2];
        for (int k = 0; k < 9; k++)
            if (k / 3 != k % 3)
                fprintf(file, "%d 4 2 9 1 %d %d %d %d\n", ++tag, low, low + step[k / 3],
                        low + step[k / 3] + step[k % 3], high);
        for (int axis = 1; axis < 3 && x == 0; axis++)
            fprintf(file, "%d 2 2 1 1 %d %d %d\n", ++tag, low, low + step[axis], high - 1);
        for (int axis = 1; axis < 3 && x == cells - 1; axis++)
            fprintf(file, "%d 2 2 2 2 %d %d %d\n", ++tag, low + 1, low + 1 + step[axis], high);
    }
    fputs("$EndElements\n", file);
}

static problem load_cube(int cells)
{
    char path[] = "cube-XXXXXX", spec[200];
    FILE *file = fdopen(mkstemp(path), "w");
    require(file, "cannot write %s", path);
    int nodes = (cells + 1) * (cells + 1) * (cells + 1);
    fprintf(file, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%d\n", nodes);
    for (int node = 0; node < nodes; node++) {
        double x[3];
        place_node(cells, node, x);
        fprintf(file, "%d %.17g %.17g %.17g\n", node + 1, x[0], x[1], x[2]);
    }
    fputs("$EndNodes\n", file);
    write_elements(file, cells);
    assert_int_equal(fclose(file), 0);
    snprintf(spec, sizeof spec, "convdiff:mesh=%s,boundary.1=0,boundary.2=1,bx=%g,by=%g,bz=%g",
             path, BETA[0], BETA[1], BETA[2]);
    problem loaded = load_spec(spec);
    unlink(path);
    assert_int_equal(loaded.matrix.n, (cells - 1) * (cells + 1) * (cells + 1));
    assert_rows_sorted(&loaded.matrix);
    return loaded;
}

/* At row i: the steady state plus one decaying mode. */
static double closed_form(int cells, int32_t i, double t)
{
    double x[3], mode = 1;
    place_node(cells, i / (cells - 1) * (cells + 1) + i % (cells - 1) + 1, x);
    for (int axis = 0; axis < 3; axis++) {
        double b = BETA[axis], angle = M_PI_2 * (x[axis] + 1);
        mode *= exp(-b * x[axis] / 2 - (M_PI_2 * M_PI_2 + b * b / 4) * t);
        mode *= axis == 0 ? sin(angle) : cos(angle) + b / M_PI * sin(angle);
    }
    return expm1(-BETA[0] * (x[0] + 1)) / expm1(-2 * BETA[0]) + mode;
}

static double rms_error(int cells)
{
    problem loaded = load_cube(cells);
    int32_t n = loaded.matrix.n;
    for (int32_t i = 0; i < n; i++)
        loaded.u[i] = closed_form(cells, i, 0);
    loaded.question.target = EXPWALK_VECTOR;
    loaded.question.time = 0.1;
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.kernel = "krylov";
    options.rtol = 1e-7;
    options.threads = 1;
    expwalk_operator *op = NULL;
    expwalk_result *result = NULL;
    expwalk_error error = {0};
    require(problem_operator(&loaded, &op, &error) &&
                !expwalk_solve(op, &loaded.question, &options, &result, &error),
            "%s", error.message);
    double squares = 0;
    for (int32_t i = 0; i < n; i++)
        squares += pow(result->vector[i] - closed_form(cells, i, loaded.question.time), 2);
    expwalk_result_free(result);
    expwalk_operator_free(op);
    problem_free(&loaded);
    return sqrt(squares / n);
}

static void error_falls_as_the_square_of_the_mesh_size(void **state)
{
    (void)state;
    double coarse = rms_error(8), middle = rms_error(16), fine = rms_error(32);
    print_message("RMS errors %.3g, %.3g, %.3g\n", coarse, middle, fine);
    assert_near(log2(coarse / middle), 2, 0.2);
    assert_near(log2(middle / fine), 2, 0.15);
}

static void second_moment_matches_a_dense_exponential(void **state)
{
    (void)state;
    enum {
        N = 2 * 4 * 4
    };
    problem loaded = load_cube(3);
    double a[N * N], q[N * N], squares[N], mean[N], second[N];
    for (int i = 0; i < N; i++) {
        double rate = 0;
        for (int j = 0; j < N; j++) {
            a[i * N + j] = entry_of(&loaded.matrix, i, j);
            q[i * N + j] = fabs(a[i * N + j]);
            rate += i == j ? 0 : q[i * N + j];
        }
        q[i * N + i] = -rate + 2 * (a[i * N + i] + rate);
        squares[i] = loaded.u[i] * loaded.u[i];
    }
    dense_solve(N, a, 1, loaded.u, NULL, 0, mean);
    dense_solve(N, q, 1, squares, NULL, 0, second);
    path_moments moments;
    expwalk_error error;
    assert_true(moments_exact(&loaded, &moments, &error) && moments.converged);
    assert_near(moments.value / mean[loaded.question.entry], 1, 1e-6);
    assert_near(moments.second_moment / second[loaded.question.entry], 1, 1e-6);
    problem_free(&loaded);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(error_falls_as_the_square_of_the_mesh_size),
        cmocka_unit_test(second_moment_matches_a_dense_exponential),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

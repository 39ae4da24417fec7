/* Stencils and their stored rows, large enough for tiles, slabs and threads. The start and the
 * source are sums of products of sines, which are eigenvectors. */
#include "tests/chebyshev/suite.h"

#include <string.h>

#include "operator/product.h"
#include "operator/slices.h"

enum {
    MODES = 3,
    TIMES = 2
};

typedef struct {
    expwalk_operator *op;
    expwalk_stencil stencil;
    int32_t n;
    double *u, *source, *x[TIMES];
} box;

/* Scattering the rows leaves them no band. */
typedef enum {
    MATRIX_FREE,
    STORED,
    SCATTERED
} storage;

static int32_t place_of(const box *b, storage kind, int32_t i)
{
    return kind == SCATTERED ? (int32_t)(i * INT64_C(7919) % b->n) : i;
}

static void store_rows(box *b, storage kind)
{
    ew_rows rows = ew_rows_allocate(b->n, 7 * (size_t)b->n, true, NULL);
    for (int32_t i = 0; i < b->n; i++) {
        ptrdiff_t first = 7 * (ptrdiff_t)place_of(b, kind, i);
        int32_t count = ew_operator_row(b->op, i, rows.columns + first, rows.values + first);
        for (int32_t k = 0; k < 7; k++) {
            rows.columns[first + k] = place_of(b, kind, k < count ? rows.columns[first + k] : i);
            rows.values[first + k] = k < count ? rows.values[first + k] : 0;
        }
    }
    for (int32_t i = 0; i <= b->n; i++)
        rows.row_start[i] = 7 * i;
    expwalk_sparse sparse = {sizeof sparse, b->n, rows.row_start, rows.columns, rows.values, 0};
    expwalk_operator_free(b->op);
    assert_int_equal(ew_operator_own(ew_rows_tidied(&sparse, 1, NULL), false, &b->op, NULL), 0);
    ew_rows_free(&rows);
}

/* The smoothest mode, a rough one, and one that the source feeds. */
static void add_mode(box *b, storage kind, int mode, double t, bool forced)
{
    const int32_t *points = b->stencil.points;
    long double lambda = b->stencil.centre, *sines[3];
    for (int axis = 0; axis < 3; axis++) {
        int wave = mode == 0 ? 1 : mode == 1 ? points[axis] : 1 + points[axis] / 3;
        long double angle = M_PIl * wave / (points[axis] + 1);
        lambda += 2 * b->stencil.neighbour[axis] * cosl(angle);
        sines[axis] = test_malloc((size_t)points[axis] * sizeof(long double));
        for (int32_t i = 0; i < points[axis]; i++)
            sines[axis][i] = sinl(angle * (i + 1));
    }
    bool fed = forced && mode == 2;
    long double growth[TIMES];
    for (int k = 0; k < TIMES; k++)
        growth[k] = fed ? expm1l(lambda * t * (k + 1) / TIMES) / lambda
                        : expl(lambda * t * (k + 1) / TIMES);
    for (int32_t i = 0; i < b->n; i++) {
        int32_t line = i / points[0], place = place_of(b, kind, i);
        long double v =
            sines[0][i % points[0]] * sines[1][line % points[1]] * sines[2][line / points[1]];
        (fed ? b->source : b->u)[place] += (double)v;
        for (int k = 0; k < TIMES; k++)
            b->x[k][place] += (double)(growth[k] * v);
    }
    for (int axis = 0; axis < 3; axis++)
        test_free(sines[axis]);
}

static box box_new(const int32_t points[3], storage kind, double t, bool forced)
{
    box b = {.stencil = {sizeof b.stencil, {points[0], points[1], points[2]}, 0, {1, 0.5, 0.75}},
             .n = points[0] * points[1] * points[2]};
    for (int axis = 0; axis < 3; axis++)
        b.stencil.centre -= points[axis] > 1 ? 2 * b.stencil.neighbour[axis] : 0;
    assert_int_equal(expwalk_operator_stencil(&b.stencil, &b.op, NULL), EXPWALK_OK);
    if (kind != MATRIX_FREE)
        store_rows(&b, kind);
    b.u = test_calloc((2 + TIMES) * (size_t)b.n, sizeof(double));
    b.source = b.u + b.n;
    for (ptrdiff_t k = 0; k < TIMES; k++)
        b.x[k] = b.u + (2 + k) * b.n;
    for (int mode = 0; mode < MODES; mode++)
        add_mode(&b, kind, mode, t, forced);
    return b;
}

static void check_on_threads(const box *b, const expwalk_question *q, int most_threads)
{
    expwalk_result *one = chebyshev_solve(b->op, q, 1e-5, 1);
    require(one->status == EXPWALK_CONVERGED, "%d rows: %s", b->n, one->message);
    for (int32_t k = 0; k < TIMES; k++)
        require(distance_from(b->x[k], b->n, q, one, k) <= one->errors[k],
                "%d rows, target %d: wrong at time %d", b->n, (int)q->target, k);
    for (int threads = 2; threads <= most_threads; threads++) {
        expwalk_result *many = chebyshev_solve(b->op, q, 1e-5, threads);
        assert_memory_equal(many->values, one->values, TIMES * sizeof(double));
        assert_memory_equal(many->errors, one->errors, TIMES * sizeof(double));
        assert_true(!one->vector ||
                    !memcmp(many->vector, one->vector, TIMES * (size_t)b->n * sizeof(double)));
        expwalk_result_free(many);
    }
    expwalk_result_free(one);
}

static void check_box(const int32_t points[3], storage kind, double t, bool forced, int threads)
{
    box b = box_new(points, kind, t, forced);
    expwalk_question q = EXPWALK_QUESTION_INIT;
    q.time = t;
    q.times = TIMES;
    q.weights = q.u.values = b.u;
    q.entry = place_of(&b, kind, b.n / 3 + points[0] / 3);
    q.source_terms = forced;
    q.source = forced ? b.source : NULL;
    for (q.target = EXPWALK_SUM; q.target <= EXPWALK_VECTOR; q.target++)
        check_on_threads(&b, &q, threads);
    expwalk_operator_free(b.op);
    test_free(b.u);
}

static void every_shape_gives_the_same_right_bits(void **state)
{
    (void)state;
    static const int32_t shapes[][3] = {{23, 19, 70}, {40, 37, 14},  {130, 200, 1}, {17, 1, 1300},
                                        {5, 300, 17}, {36000, 1, 1}, {4096, 3, 2},  {16, 1, 1}};
    for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++)
        check_box(shapes[i], MATRIX_FREE, 8, i % 2, 3);
}

static void stored_rows_do_so_with_a_band_or_without(void **state)
{
    (void)state;
    check_box((int32_t[]){40, 37, 26}, STORED, 8, false, 3);
    check_box((int32_t[]){130, 200, 1}, STORED, 8, true, 3);
    check_box((int32_t[]){130, 200, 1}, SCATTERED, 3, false, 3);
}

static void a_stiff_rod_takes_thousands_of_terms(void **state)
{
    (void)state;
    check_box((int32_t[]){1000, 1, 1}, MATRIX_FREE, 1e5, false, 1);
    check_box((int32_t[]){1000, 1, 1}, STORED, 3e3, true, 1);
}

/* The answer is exp(-68) times the start, and Gershgorin's discs reach 0. */
static void a_stencil_may_decay_far(void **state)
{
    (void)state;
    check_box((int32_t[]){20, 9, 8}, MATRIX_FREE, 420, false, 1);
}

/* With an absolute tolerance the last degree is known, and the rows that matter shrink to one. */
static void an_entry_needs_only_its_cone(void **state)
{
    (void)state;
    for (storage kind = MATRIX_FREE; kind <= STORED; kind++) {
        box b = box_new((int32_t[]){45, 30, 20}, kind, 4, true);
        expwalk_question q = {sizeof q,           4, TIMES, EXPWALK_VECTOR, .u.values = b.u,
                              .source = b.source, 1};
        expwalk_options options = EXPWALK_OPTIONS_INIT;
        options.eps = 1;
        options.threads = 1;
        expwalk_result *all, *one;
        assert_int_equal(chebyshev_try(b.op, &q, &options, &all, NULL), EXPWALK_OK);
        q.target = EXPWALK_ENTRY;
        for (q.entry = 0; q.entry < b.n; q.entry += 1 + (b.n - 1 - q.entry) / 4) {
            assert_int_equal(chebyshev_try(b.op, &q, &options, &one, NULL), EXPWALK_OK);
            assert_near(one->value, all->vector[b.n + q.entry], 1e-14);
            expwalk_result_free(one);
        }
        expwalk_result_free(all);
        expwalk_operator_free(b.op);
        test_free(b.u);
    }
}

/* Bands with gaps and uneven values, an empty stretch, and one chunk with scattered entries. */
static void slices_give_the_bits_of_rows(void **state)
{
    (void)state;
    const int32_t n = 4 * EW_CHUNK + 5, offsets[] = {-700, -1, 0, 3};
    ew_rows rows = ew_rows_allocate(n, 4 * (size_t)n, true, NULL);
    double *memory = test_calloc(n + 2 * EW_SLICE, sizeof(double)), *x = memory + EW_SLICE;
    uint64_t seed = 1;
    for (int32_t i = 0, count = rows.row_start[0] = 0; i < n; rows.row_start[++i] = count) {
        x[i] = test_uniform(&seed);
        for (int k = 0; k < 4 && i / 100 != 10; k++) {
            int32_t j = i + offsets[k] + (i / EW_CHUNK == 2 ? 5 * k * (i % 50) : 0);
            rows.columns[count] = j;
            rows.values[count] = i % 200 < 100 ? 1 + k : test_uniform(&seed);
            count += j >= 0 && j < n && i % 37 != k;
        }
    }
    expwalk_operator *op;
    assert_int_equal(ew_operator_own(rows, false, &op, NULL), EXPWALK_OK);
    assert_null(ew_slices_make(op, 1e4, 1).slices);
    ew_slices copy = ew_slices_make(op, INFINITY, 2);
    for (int32_t first = 0; first < n; first += EW_CHUNK) {
        int32_t count = n - first < EW_CHUNK ? n - first : EW_CHUNK;
        double sliced[EW_CHUNK], plain[EW_CHUNK];
        assert_int_equal(copy.slices[first / EW_SLICE].count < 0, first == 2 * EW_CHUNK);
        ew_slices_product(&copy, op, x, first, count, sliced);
        ew_product_rows(op, x, first, count, plain);
        assert_memory_equal(sliced, plain, count * sizeof(double));
    }
    ew_slices_free(&copy);
    expwalk_operator_free(op);
    test_free(memory);
}

int run_box_tests(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_shape_gives_the_same_right_bits),
                                       cmocka_unit_test(stored_rows_do_so_with_a_band_or_without),
                                       cmocka_unit_test(a_stiff_rod_takes_thousands_of_terms),
                                       cmocka_unit_test(a_stencil_may_decay_far),
                                       cmocka_unit_test(slices_give_the_bits_of_rows),
                                       cmocka_unit_test(an_entry_needs_only_its_cone)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

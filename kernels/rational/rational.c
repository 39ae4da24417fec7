/* `rational`: shift-and-invert Arnoldi on a sparse LU, for stiff systems. See docs/rational.md. */
#include "rational/rational.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/cost.h"
#include "krylov/vectors.h"
#include "rational/window.h"

enum {
    SAMPLED_ROWS = 16,
    FEWEST_VECTORS = 10
};

/* Only the ordering tells the fill. The forecast is at least this many orderings, so that little is
 * lost when `auto` then backs out, unless even the worst fill costs less. A network takes longer to
 * order than a mesh. */
static const double least_orderings = 12, network_ordering = 3;

/* The small problems of one iteration, in nominal nanoseconds. */
static const double small_problems = 1e6;

static bool is_in_range(const ew_job *job)
{
    return 2 * (job->op->entries + job->op->n) < INT32_MAX && ew_matrix_norm(job) < 1e290;
}

/* The first time of the window that ends just before time `end`. */
static int32_t window_start(const ew_job *job, int32_t end)
{
    int32_t first = end - 1;
    while (first > 0 && EW_WINDOW_RATIO * ew_job_time(job, first - 1) >= ew_job_time(job, end - 1))
        first--;
    return first;
}

/* The latest window first, up to one that cannot be trusted. */
static expwalk_code solve_windows(ew_job *job, const double *u, double held)
{
    ew_lu lu;
    expwalk_code code = ew_lu_open(&lu, job, job->op, held);
    for (int32_t end = job->question.times, first; !code && end > 0; end = first) {
        first = window_start(job, end);
        code = ew_window_solve(&lu, u, first, end - first);
        if (isinf(job->result->errors[first]))
            break;
    }
    ew_lu_free(&lu);
    return code;
}

static expwalk_code copy_start(const ew_job *job, double *u)
{
    for (int32_t i = 0; i < job->op->n; i++)
        if (!isfinite(u[i] = ew_vector_at(&job->question.u, i)))
            return ew_fail(job->error, EXPWALK_EINPUT, "u[%d] is not finite", i);
    return EXPWALK_OK;
}

static bool stays_zero(const ew_job *job, const double *u)
{
    const expwalk_question *q = &job->question;
    int32_t n = job->op->n;
    bool zero = ew_peak(n, u) == 0;
    for (ptrdiff_t k = 0; zero && q->time != 0 && k < q->source_terms; k++)
        zero = ew_peak(n, q->source + k * n) == 0;
    return zero;
}

static void conclude(ew_job *job)
{
    static const char advice[] = "try the kernel dense, taylor or krylov";
    int32_t k = ew_job_first_miss(job);
    char why[sizeof job->result->message];
    memcpy(why, job->result->message, sizeof why);
    if (k < 0)
        ew_job_converge(job);
    else if (ew_job_stopped(job))
        ew_job_conclude(job, EXPWALK_BUDGET, "%s",
                        *why ? why : "stopped before the tolerance was met");
    else if (*why)
        ew_job_conclude(job, EXPWALK_UNRELIABLE, "%s; %s", why, advice);
    else
        ew_job_conclude(job, EXPWALK_UNRELIABLE,
                        "rounding leaves an error of %.2g; loosen the tolerance, or %s",
                        job->result->errors[k], advice);
}

static expwalk_code solve(ew_job *job)
{
    if (!is_in_range(job))
        return ew_fail(job->error, EXPWALK_EINPUT,
                       "rational needs fewer than 2^30 rows and entries, and |tA| below 1e290; "
                       "try krylov");
    expwalk_result *result = job->result;
    size_t n = (size_t)job->op->n, times = (size_t)result->times;
    double held = ew_bytes_with(job, 1);
    double *u = ew_job_fits(job, held) ? NULL : ew_allocate(n, sizeof *u, job->error);
    if (!u)
        return EXPWALK_EMEMORY;
    if (result->vector)
        memset(result->vector, 0, times * n * sizeof *u);
    ew_job_name_method(job, "shift-and-invert Arnoldi");
    expwalk_code code = copy_start(job, u);
    if (!code && stays_zero(job, u))
        memset(result->errors, 0, times * sizeof *result->errors);
    else if (!code)
        code = solve_windows(job, u, held);
    free(u);
    if (!code)
        conclude(job);
    return code;
}

/* The points in a cut across the mesh: a stencil's, or the bandwidth of a few rows. */
static double separator(const expwalk_operator *op)
{
    const int32_t *points = op->stencil.points;
    if (op->kind == EW_STENCIL)
        return op->n / fmax(points[0], fmax(points[1], points[2]));
    double band = 1;
    for (int64_t sample = 0; sample < SAMPLED_ROWS; sample++) {
        int32_t i = (int32_t)((2 * sample + 1) * op->n / SAMPLED_ROWS / 2);
        int32_t first = op->row_start[i], end = op->row_start[i + 1];
        if (first < end)
            band = fmax(band, fmax(i - op->columns[first], op->columns[end - 1] - i));
    }
    return band;
}

static ew_forecast forecast(const ew_job *job)
{
    const expwalk_operator *op = job->op;
    if (!is_in_range(job))
        return (ew_forecast){INFINITY, 0};
    /* A wide band may be a plane mesh in any order, with as many faces as the graph has cycles: a
     * tree has no fill. The ordering tells before any is paid. */
    double n = op->n, s = separator(op), ordering = ew_lu_ordering_work(op), worst = INFINITY;
    if (op->kind == EW_SPARSE && s > 4 * sqrt(n)) {
        double cycles = fmax(((double)op->entries - (op->has_diagonal ? n : 0)) / 2 - n, 1);
        s = sqrt(fmin(n, cycles));
        ordering *= network_ordering;
        worst = ew_lu_factor_work(cycles * cycles, cycles * cycles * cycles);
    }
    /* Minimum degree on a square of side s: 35 s^3 operations and 8 s^2 log2(s) entries. */
    double cuts = fmax(n / s / s, 0.3);
    double flops = 35 * s * s * s * cuts, fill = fmin(2 * s + 2, 8 * log2(2 * s)) * s * s * cuts;
    double windows = fmax(1, ceil(-log(ew_job_time(job, 0)) / log(EW_WINDOW_RATIO)));
    double steps = fmin(n, (8 + ew_log_truncation(job)) * (job->question.times > 1 ? 1.5 : 1));
    /* Without symmetry: refinement, two repetitions with noise, and a second pole. */
    double poles = op->symmetric ? 1 : 2, iterations = op->symmetric ? 1 : 4;
    double step = ew_lu_solve_work(op, fill, !op->symmetric) + 3 * steps * ew_vector_work(op);
    double window =
        poles * ew_lu_factor_work(fill, flops) + iterations * (steps * step + small_problems);
    return (ew_forecast){fmax(fmin(least_orderings * ordering, worst), ordering + windows * window),
                         ew_lu_bytes(op, 0) + ew_bytes_with(job, FEWEST_VECTORS)};
}

const ew_kernel ew_rational = {{"rational", "shift-and-invert Krylov, for stiff sparse systems",
                                .targets = EW_ALL_TARGETS, ""},
                               .solve = solve,
                               .forecast = forecast};

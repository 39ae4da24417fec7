#include "diagonal/symmetric.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "diagonal/quadrature.h"

/* A batch of rows lies between two reports of progress. */
enum {
    BATCH_PANELS = 16, /* for each thread */
    MOST_ENTRIES = 1 << 18,
    AXES = 3
};

/* Once a row is in doubt so is the answer, and the others are not worth a second attempt. */
static expwalk_code take(ew_diagonal_tally *tally, ew_units *others, int32_t row,
                         const ew_wide *entries)
{
    if (!ew_tally_accepts(tally, entries)) {
        if (!ew_tally_goes_on(tally))
            return EXPWALK_OK;
        if (others && tally->status == EXPWALK_CONVERGED)
            return ew_units_solve(others, row, entries);
        ew_tally_doubt(tally, row,
                       "rounding or the limit on steps keeps the quadrature from the tolerance; "
                       "loosen it, or use the kernel auto");
    }
    return ew_tally_add(tally, row, entries, NULL);
}

static int32_t batch_rows(const ew_job *job)
{
    double workers = (double)job->options.threads * job->ranks.size;
    double rows = workers * BATCH_PANELS * EW_PANEL;
    rows = fmin(rows, fmax((double)MOST_ENTRIES / job->question.times, workers * EW_PANEL));
    int32_t batch = EW_PANEL * (int32_t)ceil(fmin(rows, job->op->n) / EW_PANEL);
    ew_ranks_broadcast(&job->ranks, &batch, sizeof batch);
    return batch;
}

static ew_wide *allocate_entries(ew_job *job, size_t count)
{
    ew_wide *entries = ew_job_fits(job, ew_job_vector_bytes(job) + (double)count * sizeof *entries)
                           ? NULL
                           : ew_allocate(count, sizeof *entries, job->error);
    if (!ew_ranks_agree(&job->ranks, entries ? EXPWALK_OK : EXPWALK_EMEMORY, job->error))
        return entries;
    free(entries);
    return NULL;
}

static expwalk_code solve_stored(ew_diagonal_tally *tally, ew_units *others)
{
    ew_job *job = tally->job;
    int32_t n = job->op->n, batch = batch_rows(job);
    size_t times = (size_t)job->question.times;
    ew_wide *entries = allocate_entries(job, batch * times);
    if (!entries)
        return EXPWALK_EMEMORY;
    ew_quadrature_run run;
    expwalk_code code =
        ew_quadrature_open(&run, job, job->op, tally->eps, tally->rtol,
                           ew_job_vector_bytes(job) + (double)(batch * times * sizeof *entries));
    ew_job_ready(job);
    tally->began = ew_now();
    while (!code && tally->rows < n && ew_tally_goes_on(tally)) {
        int32_t first = tally->rows, count = n - first < batch ? n - first : batch;
        ew_quadrature_entries(&run, first, count, entries);
        for (int32_t r = 0; !code && r < count && tally->status != EXPWALK_BUDGET; r++)
            code = take(tally, others, run.order[first + r], entries + r * times);
    }
    ew_quadrature_close(&run);
    free(entries);
    return code;
}

/* A stencil's second difference along an axis, signed so that its exponential decays. */
static expwalk_code make_line(const ew_job *job, int axis, double *centre, expwalk_operator **line)
{
    const expwalk_stencil *own = &job->op->stencil;
    expwalk_stencil stencil = EXPWALK_STENCIL_INIT;
    stencil.points[0] = own->points[axis];
    stencil.neighbour[0] = own->points[axis] > 1 ? own->neighbour[axis] : 0;
    stencil.centre = *centre = -2 * copysign(stencil.neighbour[0], job->question.time);
    expwalk_operator *unstored = NULL;
    expwalk_code code = expwalk_operator_stencil(&stencil, &unstored, job->error);
    if (!code)
        code =
            ew_operator_own(ew_operator_rows(unstored, false, job->error), true, line, job->error);
    expwalk_operator_free(unstored);
    return ew_ranks_agree(&job->ranks, code, job->error);
}

/* entries[x * times + k], to working precision. As much room again follows them. */
static expwalk_code solve_line(ew_job *job, int axis, double bytes, double *centre,
                               ew_wide *entries)
{
    expwalk_operator *line = NULL;
    ew_quadrature_run run = {0};
    expwalk_code code = make_line(job, axis, centre, &line);
    if (!code)
        code = ew_quadrature_open(&run, job, line, 0, 0, bytes);
    size_t times = (size_t)job->question.times;
    int32_t points = job->op->stencil.points[axis];
    size_t count = (size_t)points * times;
    if (!code) {
        /* The largest eigenvalue is known, which saves many steps at long times. */
        double gap = 2 * pow(sin(M_PI / 2 / (points + 1.0)), 2) * (1 - 16 * DBL_EPSILON);
        run.bounds->ceiling = fmin(run.bounds->ceiling, *centre * job->question.time * gap);
        ew_quadrature_entries(&run, 0, points, entries + count);
    }
    for (size_t j = 0; !code && j < count; j++)
        entries[(size_t)run.order[j / times] * times + j % times] = entries[count + j];
    ew_quadrature_close(&run);
    expwalk_operator_free(line);
    return code;
}

/* A stencil is a Kronecker sum of three lines and a number, so an entry is a product of theirs. */
static expwalk_code solve_stencil(ew_diagonal_tally *tally, ew_units *others)
{
    ew_job *job = tally->job;
    const int32_t *points = job->op->stencil.points;
    size_t times = (size_t)job->question.times;
    size_t count = (2 * ((size_t)points[0] + (size_t)points[1] + (size_t)points[2]) + 1) * times;
    ew_wide *entries = allocate_entries(job, count), *lines[AXES];
    if (!entries)
        return EXPWALK_EMEMORY;
    expwalk_code code = EXPWALK_OK;
    long double rest = job->op->stencil.centre;
    for (int axis = 0; !code && axis < AXES; axis++) {
        double centre = 0, bytes = ew_job_vector_bytes(job) + (double)count * sizeof *entries;
        lines[axis] = axis ? lines[axis - 1] + points[axis - 1] * times : entries + times;
        code = solve_line(job, axis, bytes, &centre, lines[axis]);
        rest -= centre;
    }
    for (int32_t i = 0; !code && i < job->op->n && tally->status != EXPWALK_BUDGET; i++) {
        if (i % MOST_ENTRIES == 0 && !ew_tally_goes_on(tally))
            break;
        for (size_t k = 0; k < times; k++) {
            entries[k] = (ew_wide){1, 0, rest * ew_job_time_at(job, (int32_t)k)};
            entries[k].error = DBL_EPSILON * (1 + fabsl(entries[k].scale));
            for (int32_t axis = 0, left = i; axis < AXES; left /= points[axis++])
                entries[k] =
                    ew_wide_times(entries[k], lines[axis][left % points[axis] * times + k]);
        }
        code = take(tally, others, i, entries);
    }
    free(entries);
    return code;
}

expwalk_code ew_symmetric_solve(ew_diagonal_tally *tally, ew_units *others)
{
    return tally->job->op->kind == EW_STENCIL ? solve_stencil(tally, others)
                                              : solve_stored(tally, others);
}

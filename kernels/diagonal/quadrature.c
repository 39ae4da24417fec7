/* Puts the rows in panels, and shares those among ranks and threads. A panel's entries depend on
 * nothing but its rows, and so neither do their bits. */
#include "diagonal/quadrature.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "logarithm/components.h"

/* For a row, at most: its order, its component and that one's bounds; and more while they are
 * found. */
static const double row_bytes = 8 + sizeof(ew_spectrum_bounds), search_bytes = 29;

/* Appends a component's rows to the order. Each panel grows breadth first from the first row that
 * is left, so that its balls overlap. */
static void gather(const expwalk_operator *op, const int32_t *rows, int32_t count, bool *taken,
                   int32_t *order, int32_t end)
{
    for (int32_t r = 0; r < count; r++) {
        if (taken[rows[r]])
            continue;
        int32_t next = end;
        taken[order[end++] = rows[r]] = true;
        for (; next < end && end % EW_PANEL; next++)
            for (int32_t i = order[next], k = op->row_start[i];
                 k < op->row_start[i + 1] && end % EW_PANEL; k++)
                if (!taken[op->columns[k]] && ew_entry_value(op, k) != 0)
                    taken[order[end++] = op->columns[k]] = true;
    }
}

static expwalk_code survey(ew_quadrature_run *run, const expwalk_operator *op,
                           const ew_components *parts)
{
    size_t n = (size_t)op->n;
    expwalk_error *error = run->job->error;
    run->order = ew_allocate(n, sizeof *run->order, error);
    run->component = ew_allocate(n, sizeof *run->component, error);
    run->bounds = ew_allocate((size_t)parts->count, sizeof *run->bounds, error);
    double *scratch = ew_allocate(2 * n, sizeof *scratch, error);
    bool *taken = ew_allocate_zeroed(n, sizeof *taken, error);
    bool allocated = run->order && run->component && run->bounds && scratch && taken;
    for (int32_t c = 0; allocated && c < parts->count; c++) {
        int32_t first = parts->start[c], count = parts->start[c + 1] - first;
        run->bounds[c] = ew_bound_spectrum(run->job, op, parts->rows + first, count, scratch);
        gather(op, parts->rows + first, count, taken, run->order, first);
        for (int32_t r = first; r < first + count; r++)
            run->component[r] = c;
    }
    free(scratch);
    free(taken);
    return allocated ? EXPWALK_OK : EXPWALK_EMEMORY;
}

static expwalk_code open_panels(ew_quadrature_run *run, const expwalk_operator *op, int32_t largest,
                                double eps, double rtol, double bytes)
{
    const ew_job *job = run->job;
    int32_t most_rows = (int32_t)fmin(op->n, (double)EW_PANEL * largest);
    double each = ew_panel_bytes(job, op, most_rows), limit = (double)job->options.max_bytes;
    if (ew_job_fits(job, bytes + each))
        return EXPWALK_EMEMORY;
    int threads = (int)fmin(fmin(job->options.threads, ceil((double)op->n / EW_PANEL)),
                            limit > 0 ? (limit - bytes) / each : INFINITY);
    run->panels = ew_allocate((size_t)threads, sizeof *run->panels, job->error);
    expwalk_code code = run->panels ? EXPWALK_OK : EXPWALK_EMEMORY;
    while (!code && run->threads < threads)
        code = ew_panel_open(&run->panels[run->threads++], job, op, most_rows, eps, rtol);
    return code;
}

expwalk_code ew_quadrature_open(ew_quadrature_run *run, ew_job *job, const expwalk_operator *op,
                                double eps, double rtol, double bytes)
{
    *run = (ew_quadrature_run){.job = job};
    ew_components parts = {0};
    bytes += row_bytes * op->n;
    expwalk_code code = ew_job_fits(job, bytes + search_bytes * op->n);
    if (!code)
        code = ew_components_find(&parts, op, NULL, job->error);
    if (!code)
        code = survey(run, op, &parts);
    ew_components_free(&parts);
    if (!code)
        code = open_panels(run, op, parts.largest, eps, rtol, bytes);
    return ew_ranks_agree(&job->ranks, code, job->error);
}

void ew_quadrature_close(ew_quadrature_run *run)
{
    for (int i = 0; i < run->threads; i++)
        ew_panel_close(&run->panels[i]);
    free(run->panels);
    free(run->order);
    free(run->component);
    free(run->bounds);
}

static void solve_panel(const ew_quadrature_run *run, int32_t first, int count, ew_wide *entries)
{
    ew_spectrum_bounds bounds[EW_PANEL];
    for (int l = 0; l < count; l++)
        bounds[l] = run->bounds[run->component[first + l]];
    ew_panel_solve(&run->panels[omp_get_thread_num()], run->order + first, bounds, count, entries);
}

void ew_quadrature_entries(ew_quadrature_run *run, int32_t first, int32_t count, ew_wide *entries)
{
    const ew_ranks *ranks = &run->job->ranks;
    size_t times = (size_t)run->job->question.times, bytes = count * times * sizeof *entries;
    if (ranks->size > 1)
        memset(entries, 0, bytes);
#pragma omp parallel for schedule(dynamic) num_threads(run->threads)
    for (int64_t r = (int64_t)ranks->rank * EW_PANEL; r < count;
         r += (int64_t)ranks->size * EW_PANEL)
        solve_panel(run, first + (int32_t)r, count - r < EW_PANEL ? (int)(count - r) : EW_PANEL,
                    entries + r * times);
    ew_ranks_sum(ranks, (uint64_t *)entries, bytes / sizeof(uint64_t));
    uint64_t products = 0;
    for (int i = 0; i < run->threads; i++) {
        products += run->panels[i].products;
        run->panels[i].products = 0;
    }
    ew_ranks_sum(ranks, &products, 1);
    run->job->result->products += products;
}

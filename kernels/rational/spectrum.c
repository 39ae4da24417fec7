/* Gershgorin's discs bound the growth where they can. Otherwise, all eigenvalues of tA lie to the
 * left of s if elimination on sI - B meets only positive pivots, where B is either
 *
 *   - the symmetric part of tA, for sI - B is then positive definite; or
 *   - tA with its off-diagonal entries made positive, for sI - B is then an M-matrix.
 *
 * If B is tA itself, the factorisation that the method needs is also the proof. */
#include "rational/spectrum.h"

#include <math.h>

/* Bounds are tried from the first up. Beyond the last, e^bound leaves the range of any answer. */
static const double first_bound = 2, bound_ratio = 3, last_bound = 1500;

/* The rows of (A + sign * A^T) / 2, unsorted and with repeats. */
static void interleave(const expwalk_operator *op, const expwalk_operator *transpose, double sign,
                       ew_rows *rows)
{
    int32_t end = rows->row_start[0] = 0;
    for (int32_t i = 0; i < op->n; i++) {
        for (int side = 0; side < 2; side++) {
            double *values = rows->values + end;
            int32_t count = ew_operator_row(side ? transpose : op, i, rows->columns + end, values);
            for (int32_t k = 0; k < count; k++)
                values[k] *= side ? sign / 2 : 0.5;
            end += count;
        }
        rows->row_start[i + 1] = end;
    }
}

/* Of the copies that part_of holds at its peak. */
static double part_bytes(const expwalk_operator *op)
{
    return 7 * 12 * (double)op->entries + 16.0 * op->n;
}

/* The symmetric or skew part of A. */
static expwalk_code part_of(const ew_lu *lu, double sign, expwalk_operator **part)
{
    const expwalk_operator *op = lu->job->op;
    expwalk_error *error = lu->job->error;
    expwalk_operator *transpose;
    if (ew_job_fits(lu->job, lu->bytes + part_bytes(op)) ||
        ew_operator_transpose(op, &transpose, error))
        return EXPWALK_EMEMORY;
    expwalk_code code = EXPWALK_EMEMORY;
    ew_rows rows = ew_rows_allocate(op->n, 2 * (size_t)op->entries, 1, error);
    if (rows.row_start) {
        interleave(op, transpose, sign, &rows);
        expwalk_sparse view = {sizeof view, op->n, rows.row_start, rows.columns, rows.values, 0};
        code = ew_operator_own(ew_rows_tidied(&view, 1, error), sign > 0, part, error);
    }
    ew_rows_free(&rows);
    expwalk_operator_free(transpose);
    return code;
}

static double gershgorin(const expwalk_operator *op, double time)
{
    return fmax(fabs(time) * op->potentials[time < 0].most, -last_bound);
}

/* Lowers *growth to the first bound that the pivots prove, if any. */
static expwalk_code search(ew_lu *lu, double time, bool comparison, double offset, double *growth)
{
    double bound = first_bound;
    while (bound < fmin(*growth, last_bound)) {
        if (ew_lu_factor(lu, time, bound + offset, comparison))
            return EXPWALK_EMEMORY;
        if (lu->numeric)
            *growth = bound;
        bound *= bound_ratio;
    }
    return EXPWALK_OK;
}

static expwalk_code search_symmetric_part(const ew_lu *lu, double time, double *growth)
{
    expwalk_operator *part;
    expwalk_code code = part_of(lu, 1, &part);
    if (code)
        return code;
    *growth = fmin(*growth, gershgorin(part, time));
    if (*growth > first_bound) {
        ew_lu own;
        code = ew_lu_open(&own, lu->job, part, lu->bytes + ew_operator_bytes(part));
        if (!code)
            code = search(&own, time, false, 0, growth);
        ew_lu_free(&own);
    }
    expwalk_operator_free(part);
    return code;
}

/* Bendixson's theorem: the skew part's norm bounds the imaginary parts. */
static expwalk_code bound_frequency(const ew_lu *lu, double time, double *frequency)
{
    expwalk_operator *part;
    expwalk_code code = part_of(lu, -1, &part);
    if (code)
        return code;
    *frequency = fabs(time) * part->max_rate;
    expwalk_operator_free(part);
    return EXPWALK_OK;
}

expwalk_code ew_spectrum_bound(ew_spectrum *spectrum, ew_lu *lu, double time, double distance)
{
    const expwalk_operator *op = lu->job->op;
    double discs = gershgorin(op, time), centre = discs;
    *spectrum = (ew_spectrum){INFINITY, .metzler = time < 0 ? !op->positive : !op->negative};
    bool own = op->symmetric || spectrum->metzler;
    expwalk_code code =
        op->symmetric ? EXPWALK_OK : bound_frequency(lu, time, &spectrum->frequency);
    if (!code && !own && centre > first_bound)
        code = search_symmetric_part(lu, time, &centre);
    double unproved = centre;
    if (!code)
        code = search(lu, time, !own, own ? distance : 0, &centre);
    if (code || centre > last_bound)
        return code;
    bool factored = own && centre < unproved;
    double growth = factored ? fmin(discs, centre + distance) : centre;
    if (lu->job->question.source) { /* its polynomials have the eigenvalue 0 */
        centre = fmax(centre, 0);
        growth = fmax(growth, 0);
    }
    if (!factored)
        code = ew_lu_factor(lu, time, centre + distance, false);
    spectrum->centre = centre;
    spectrum->growth = lu->numeric ? growth : INFINITY;
    return code;
}

/* A Metzler matrix is a nonnegative one, shifted. So its eigenvalues lie in a disc that touches the
 * rightmost, and within an angle pi / 2 - pi / n of the axis there (Dmitriev and Dynkin, 1946). */
double ew_spectrum_frequency(const ew_spectrum *spectrum, const ew_lu *lu, double rate)
{
    if (!spectrum->metzler)
        return spectrum->frequency;
    const ew_potentials *potentials = lu->job->op->potentials;
    double depth = spectrum->growth - rate;
    double radius =
        fabs(spectrum->growth) + fabs(lu->time) * fmax(potentials[0].most, potentials[1].most);
    return fmin(spectrum->frequency, fmin(sqrt(2 * radius * depth), depth * lu->n / M_PI));
}

/* By the Feynman-Kac formula (see walk/chain.h), dropping rows loses only the walks that visit one,
 * and a walk's weight is at most exp(|t| max d). */
#include "locality/locality.h"

#include <math.h>

#include "locality/restriction.h"

static const double dropped_share = 1.0 / 8; /* of the tolerance */
static const double first_guess = 1e-2;      /* of the answer, beside the sizes of w and u */
static const double transpose_work = 15;     /* nominal nanoseconds for an entry */
static const double bytes_per_entry = 60;    /* at most, for a search and its part */

enum {
    SAMPLED_ROWS = 64,
    FEW_ROWS = 4096, /* then dropping even one fast row can matter */
    STENCIL_PART = 8 /* a stored part of a stencil must be this much smaller to be faster */
};

/* |w_i|; or |u_i| and a bound on the integral of |f_i|. */
static double size_at(const ew_job *job, ew_side side, int32_t i)
{
    const expwalk_question *q = &job->question;
    if (side == EW_FROM_TARGET)
        return fabs(ew_job_weight(job, i));
    double integral = 0;
    for (int32_t k = q->source_terms - 1; k >= 0; k--)
        integral = (integral + fabs(q->source[(size_t)k * (size_t)job->op->n + (size_t)i])) *
                   fabs(q->time) / (k + 1);
    return fabs(ew_vector_at(&q->u, i)) + integral;
}

static double greatest_size(const ew_job *job, ew_side side)
{
    const expwalk_question *q = &job->question;
    if (side == EW_FROM_TARGET && q->target != EXPWALK_WEIGHTS)
        return size_at(job, side, q->entry);
    if (side == EW_FROM_START && !q->source && !q->u.values && (!q->u.at || q->u.bound > 0))
        return q->u.at ? q->u.bound : fabs(q->u.constant);
    double most = 0;
    for (int32_t i = 0; i < job->op->n; i++) {
        double size = size_at(job, side, i);
        most = size > most || isnan(size) ? size : most;
    }
    return most;
}

/* Judged from a few rows. */
static bool is_sparse(const ew_job *job, ew_side side)
{
    int64_t n = job->op->n, step = n > FEW_ROWS ? n / SAMPLED_ROWS : 1, seen = 0, nonzero = 0;
    for (int64_t i = step / 2; i < n; i += step, seen++)
        nonzero += size_at(job, side, (int32_t)i) != 0;
    return step == 1 ? nonzero < seen : 4 * nonzero < seen;
}

/* Sows the seeds, unless the budget does not yet buy the columns. False if the side is no use. */
static bool begin(ew_search *search, const ew_job *job, ew_side side, double budget)
{
    const expwalk_operator *op = job->op;
    bool by_columns = side == EW_FROM_START && !op->symmetric;
    double work = by_columns ? transpose_work * (double)op->entries : 0;
    /* A stencil is connected, and the bound needs more layers than a walk has jumps. */
    const int32_t *points = op->stencil.points;
    bool crossed = op->kind == EW_STENCIL && op->max_rate * fabs(job->question.time) >
                                                 (double)points[0] + points[1] + points[2];
    if (crossed || !is_sparse(job, side))
        return false;
    if (work > budget)
        return true;
    if (by_columns && ew_operator_transpose(op, &search->transpose, NULL))
        return false;
    search->near = (ew_neighbourhood){by_columns ? search->transpose : op, fabs(job->question.time),
                                      .work = work};
    search->log_size = search->log_goal = NAN;
    if (side == EW_FROM_TARGET && job->question.target == EXPWALK_ENTRY)
        return ew_neighbourhood_seed(&search->near, job->question.entry);
    for (int32_t i = 0; i < op->n; i++)
        if (size_at(job, side, i) != 0 && !ew_neighbourhood_seed(&search->near, i))
            return false;
    return search->near.found > 0;
}

/* The 1-norm at this end, times the greatest entry at the other, times the greatest weight. */
static void measure(ew_search *search, const ew_job *job, ew_side side)
{
    const ew_neighbourhood *near = &search->near;
    double size = 0, growth = near->op->potentials[job->question.time < 0].most;
    for (int32_t place = 0; place < near->inside; place++)
        size += size_at(job, side, near->rows[place]);
    size *= greatest_size(job, side == EW_FROM_TARGET ? EW_FROM_START : EW_FROM_TARGET);
    search->log_size = isnan(size) ? INFINITY : log(size) + fmax(growth, 0) * near->duration;
    search->log_goal = log(dropped_share * ew_job_truncation(job, first_guess * size));
}

static bool is_closed(const ew_search *search)
{
    return search->near.inside > 0 && search->near.inside == search->near.found;
}

/* Whether the rows outside seem not to matter. Each entry of a vector does, to its own tolerance.
 */
static bool is_wide_enough(ew_search *search, const ew_job *job, ew_side side)
{
    if (is_closed(search) || job->options.each_entry || search->near.log_escape > -1)
        return is_closed(search);
    if (isnan(search->log_size))
        measure(search, job, side);
    return search->log_size + search->near.log_escape < search->log_goal;
}

typedef enum {
    PAUSED, /* by the budget */
    READY,  /* with a part to solve */
    USELESS
} search_outcome;

static search_outcome widen(ew_search *search, const ew_job *job, ew_side side, double budget)
{
    ew_neighbourhood *near = &search->near;
    const expwalk_operator *op = job->op;
    size_t limit = job->options.max_bytes;
    if (!near->op && !begin(search, job, side, budget))
        return USELESS;
    while (near->op && near->work <= budget) {
        if (!ew_neighbourhood_grow(near, budget) || ew_job_interrupted(job) ||
            near->found >= (op->kind == EW_STENCIL ? op->n / STENCIL_PART : op->n) ||
            (limit && bytes_per_entry * (double)(near->entries + near->found) > (double)limit / 4))
            return USELESS;
        if (near->expanded == near->inside && is_wide_enough(search, job, side))
            return READY;
    }
    return PAUSED;
}

/* Whether the part's answer stands. If not, the next part must be closed, or as much wider as this
 * answer suggests. */
static bool stands(ew_search *search, const ew_job *part, double dropped)
{
    const expwalk_result *result = part->result;
    double allowed = INFINITY;
    for (int32_t k = 0; k < result->times; k++)
        allowed = fmin(allowed, dropped_share * ew_job_truncation(part, result->values[k]));
    if (is_closed(search) || result->status == EXPWALK_BUDGET ||
        (result->status == EXPWALK_CONVERGED && dropped <= allowed))
        return true;
    double log_escape = search->near.log_escape;
    search->log_goal = result->status != EXPWALK_CONVERGED ? -INFINITY
                       : allowed > 0                       ? log(allowed / 2)
                                                           : search->log_size + 2 * log_escape;
    return false;
}

static bool part_settles(ew_locality *locality, ew_job *job, ew_side side, expwalk_code *code)
{
    ew_search *search = &locality->searches[side];
    bool closed = is_closed(search), settled = false;
    /* Never 0, which an answer of 0 would take for exact. */
    double dropped = closed ? 0 : fmax(exp(search->log_size + search->near.log_escape), 0x1p-1074);
    ew_restriction part;
    expwalk_code own =
        ew_restriction_open(&part, job, &search->near, closed ? 1 : 1 - dropped_share);
    if (!own)
        own = locality->solve(&part.job, locality->sides & ~(1u << side), locality->context);
    if (own) {
        locality->sides &= ~(1u << side);
        settled = closed && own == EXPWALK_EOVERFLOW;
    } else if (stands(search, &part.job, dropped)) {
        ew_restriction_lift(&part, job, dropped);
        settled = true;
    }
    search->near.work += part.job.work;
    ew_restriction_close(&part);
    *code = settled ? own : *code;
    return settled;
}

bool ew_locality_settles(ew_locality *locality, ew_job *job, double budget, expwalk_code *code)
{
    for (ew_side side = 0; side < EW_SIDES; side++)
        while (locality->sides >> side & 1) {
            search_outcome outcome = widen(&locality->searches[side], job, side, budget);
            /* Memory and the clock differ between ranks; all else is the same. */
            if (ew_ranks_agree(&job->ranks, outcome == USELESS ? EXPWALK_EMEMORY : EXPWALK_OK,
                               NULL))
                locality->sides &= ~(1u << side);
            else if (outcome == PAUSED)
                break;
            else if (part_settles(locality, job, side, code))
                return true;
        }
    return false;
}

void ew_locality_free(ew_locality *locality)
{
    for (ew_side side = 0; side < EW_SIDES; side++) {
        ew_neighbourhood_free(&locality->searches[side].near);
        expwalk_operator_free(locality->searches[side].transpose);
    }
}

/* A question turned into a random score with the right mean.
 *
 * A path starts in a state drawn from `starts`, walks the chain for |t|, and scores
 * scale * (weight * end(X_t) + the source's integral). For the whole vector it walks the chain of
 * A^T from u, and the score goes to the state where it ends. */
#ifndef EW_MODEL_H
#define EW_MODEL_H

#include "sampling/sweep.h"
#include "walk/isa.h"

typedef struct {
    int32_t fixed;        /* the only start, or -1 */
    const double *shares; /* else signed weights, or NULL for a uniform start */
    const ew_slot *slots; /* the table of the actual law, unless it is fixed or uniform */
    int32_t group;        /* the rows to a slot */
    ew_shared table;
    bool signs; /* some start is negative */
} ew_starts;

typedef struct {
    double least, most;
} ew_range;

enum {
    EW_LISTED_DEGREES = 64,
    EW_GROUP_ROWS = 16 /* whose offsets share a cache line */
};

/* The paths that never jump, summed exactly; the sampled ones are then made to jump. */
typedef struct {
    bool on;
    double value, size;                /* their sum, and that of their absolute values */
    double second_moment;              /* their part of sum |w_i| E_i[P^2] */
    double mean_potential, mean_end;   /* over the starts of the others */
    double chances[EW_LISTED_DEGREES]; /* to jump from a row of a 0/1 matrix, by its degree */
} ew_first_term;

typedef struct {
    ew_job *job;
    const ew_isa *isa;
    ew_chain chain;
    expwalk_operator *transpose;
    bool forward;
    double duration; /* |t| */

    ew_starts starts;
    double share; /* the weight w of a fixed or uniform start */
    double scale;
    expwalk_vector end;
    ew_range ends;
    ew_first_term first_term;

    bool forced, constant_source;
    double *envelope; /* by state, at least |f(s)| at all times; for a callback, an estimate */
    double most_source;
    double *own_shares;
} ew_model;

/* Called by all ranks, and fails on all or none. `exact_first_term` is a wish. */
expwalk_code ew_model_open(ew_model *model, ew_job *job, bool exact_first_term);
void ew_model_close(ew_model *model);

/* The rows to a slot of the table of starts. A 0/1 matrix's chances to jump are so cheap to find
 * that a start is drawn by scanning a group, which saves building a slot for each row. */
static inline int32_t ew_starts_group(const ew_job *job, bool first_term)
{
    return first_term && ew_chain_layout(job->op, job->question.time < 0) == EW_CHAIN_PATTERN &&
                   job->op->n > 1 << 16
               ? EW_GROUP_ROWS
               : 1;
}

/* A forecast of ew_model_open's work, in nominal nanoseconds. */
double ew_model_setup_work(const ew_job *job, bool exact_first_term);

/* The start weight w_i, signed. */
static inline double ew_model_share(const ew_model *model, int32_t i)
{
    if (model->starts.fixed >= 0)
        return i == model->starts.fixed ? model->share : 0;
    return model->starts.shares ? model->starts.shares[i] : model->share;
}

/* Builds the table of starts, if there must be one, and sets the scale and the first term. */
expwalk_code ew_starts_open(ew_model *model);

/* The means of d and of the end values over the starts. Costs a pass, without a first term. */
void ew_starts_means(const ew_model *model, double *potential, double *end);

/* Draws the block's starts; see ew_paths. */
void ew_starts_draw(const ew_model *model, ew_window window, ew_walk *walk, ew_paths *paths);

/* Bounds on a score at this time, or for the whole vector on its norm. */
ew_range ew_model_scores(const ew_model *model, double time);

/* The paper's l_0: the coarsest level with h |d_i| <= 1/2. May exceed EXPWALK_MAX_LEVEL. */
int32_t ew_model_natural_level(const ew_model *model);

#endif

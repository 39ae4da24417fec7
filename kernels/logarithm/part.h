/* A question on rows that need no others, and the ledger in which the answers of such parts meet.
 */
#ifndef EW_PART_H
#define EW_PART_H

#include "logarithm/wide.h"

typedef struct {
    ew_job *job;
    expwalk_options options; /* for the plain questions */
    ew_wide *totals;         /* at each time; for a whole vector, its squared norm */
    double *logs;            /* of a whole vector's entries, or NULL */
    double worst;            /* error of those */
    int32_t negative_row;    /* one whose entry is negative, or -1 */
    expwalk_status status;
    char why[384]; /* it is not `converged` */
} ew_ledger;

typedef struct {
    ew_ledger *ledger;
    const expwalk_operator *op;
    expwalk_question question; /* with the job's times, and no logarithm */
    const int32_t *rows;       /* the job's row for each of its own; NULL if they are the same */
    double weight;             /* of its answer in the job's */
} ew_part;

/* Entry i of w, where the part's target is w^T x; 1 for a whole vector. */
double ew_part_weight(const ew_part *part, int32_t i);

/* Enters x_i at time k: as an entry of the vector, or as a term of the target. */
void ew_part_enter(const ew_part *part, int32_t k, int32_t i, ew_wide x);

/* Records the first status that is not `converged`; or that the job was stopped. */
void ew_ledger_doubt(ew_ledger *ledger, expwalk_status status, const char *why);

/* Calls `solve` on each connected set of the rows that u reaches and that reach the target; x is 0
 * on the others, or does not matter. Without stored rows, the whole is the only part. */
expwalk_code ew_part_split(const ew_part *whole, expwalk_code (*solve)(const ew_part *part));

#endif

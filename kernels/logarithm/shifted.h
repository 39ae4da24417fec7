/* A part's plain question on A - shift I, whose answer is smaller by exp(shift t). */
#ifndef EW_SHIFTED_H
#define EW_SHIFTED_H

#include "logarithm/part.h"

/* Beyond this and its inverse, a plain answer is out of range. */
#define EW_LEAST_IN_RANGE 1e-280

/* A change in log |x| that stays well within that range. */
#define EW_SAFE_GROWTH 256.0

typedef struct {
    expwalk_result *result; /* NULL after an overflow */
    int32_t first, last;    /* of the job's times */
    double shift;
    double drift; /* the most that rounding the shifted diagonal has changed it */
    bool in_range;
} ew_shifted;

/* At the times from `first` to `last`. The caller frees answer->result. */
expwalk_code ew_shifted_ask(const ew_part *part, double shift, int32_t first, int32_t last,
                            ew_shifted *answer);

static inline bool ew_shifted_is_good(const ew_shifted *answer)
{
    return answer->in_range && answer->result->status == EXPWALK_CONVERGED;
}

/* Enters it in the ledger, with a doubt unless it is good. */
void ew_shifted_enter(const ew_part *part, const ew_shifted *answer);

/* Estimates log |x| at time k from loose answers at ever longer times, which stop short of it if
 * they may. NaN if that fails. */
expwalk_code ew_shifted_growth(const ew_part *part, int32_t k, bool to_the_end, double *growth);

#endif

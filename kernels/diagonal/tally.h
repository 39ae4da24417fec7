/* The diagonal's entries as they are found: their place in the result, their sum, the verdict. */
#ifndef EW_DIAGONAL_TALLY_H
#define EW_DIAGONAL_TALLY_H

#include "logarithm/wide.h"

typedef struct {
    ew_job *job;
    double eps, rtol; /* an entry's tolerance */
    ew_wide *traces;  /* at each time, so far; then their imaginary parts */
    int32_t rows;     /* so far */
    expwalk_status status;
    char why[448]; /* it is not `converged` */
    double began;  /* the clock, after set-up */
} ew_diagonal_tally;

/* Whether a row's entries, one for each time, meet the tolerance. */
bool ew_tally_accepts(const ew_diagonal_tally *tally, const ew_wide *entries);

/* Takes them, with their imaginary parts unless that is NULL. Fails if one overflows, or is
 * negative and so has no logarithm. */
expwalk_code ew_tally_add(ew_diagonal_tally *tally, int32_t row, const ew_wide *entries,
                          const double *imaginary);

/* Records the first row that is in doubt. */
void ew_tally_doubt(ew_diagonal_tally *tally, int32_t row, const char *why);

/* Reports progress, and tells all ranks whether the job has been stopped. */
bool ew_tally_goes_on(ew_diagonal_tally *tally);

#endif

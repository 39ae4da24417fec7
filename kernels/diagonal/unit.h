/* A diagonal entry of any matrix, as entry i of exp(tA) e_i; or from a dense exponential, where
 * that is cheaper. */
#ifndef EW_UNIT_H
#define EW_UNIT_H

#include "diagonal/tally.h"
#include "logarithm/logarithm.h"

typedef struct {
    ew_diagonal_tally *tally;
    ew_ledger ledger;       /* its totals are the last row's entries */
    double *imaginary;      /* and these their imaginary parts */
    int32_t asked, vectors; /* rows so far; and those that took a unit vector */
    double dense_rows;      /* so many cost as much as a dense exponential */
    ew_wide *dense;         /* the entries of all rows, once there is one */
    int precisions;         /* that it has been tried in */
} ew_units;

/* Called by all ranks, and fails on all or none. Close it after a failure too. */
expwalk_code ew_units_open(ew_units *units, ew_diagonal_tally *tally);
void ew_units_close(ew_units *units);

/* Adds the row to the tally. `known` is NULL, or entries that stand if these are no better,
 * in which case it is not known how many more rows will come. */
expwalk_code ew_units_solve(ew_units *units, int32_t row, const ew_wide *known);

#endif

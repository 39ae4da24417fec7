/* All rows of a real symmetric matrix, by quadrature. */
#ifndef EW_SYMMETRIC_H
#define EW_SYMMETRIC_H

#include "diagonal/unit.h"

/* Fills the tally. A row that misses the tolerance goes to `others`, unless that is NULL. */
expwalk_code ew_symmetric_solve(ew_diagonal_tally *tally, ew_units *others);

#endif

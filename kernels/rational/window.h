/* The times that one pole serves. */
#ifndef EW_RATIONAL_WINDOW_H
#define EW_RATIONAL_WINDOW_H

#include "rational/lu.h"

/* The last time of a window is at most this multiple of its first. */
#define EW_WINDOW_RATIO 16

/* Fills the result at the times first to first + count - 1, from u. An error that cannot be
 * trusted is infinite, and the result's message then says why, unless the job has stopped. */
expwalk_code ew_window_solve(ew_lu *lu, const double *u, int32_t first, int32_t count);

#endif

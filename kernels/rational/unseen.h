/* Modes that the steps have not found. Successive answers can agree while all of them miss a slow
 * mode of small amplitude, or take a fast oscillation for a fast decay. */
#ifndef EW_RATIONAL_UNSEEN_H
#define EW_RATIONAL_UNSEEN_H

#include "rational/projection.h"

/* The most that modes with a real eigenvalue between `from` and `to`, beyond the projection's rate,
 * add to the answer at this time. */
double ew_unseen_growth(const ew_projection *p, double from, double to, double time);

/* The largest amplitude in the answer of a mode that the projection lacks, with a real part near
 * `rate` and an imaginary part between `from` and `to`. */
double ew_unseen_oscillation(const ew_projection *p, double rate, double from, double to);

/* Whether the projection has a mode in that band whose real part is above `rate`. */
bool ew_seen_oscillation(const ew_projection *p, double rate, double from, double to);

#endif

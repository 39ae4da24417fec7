/* What can be proved about the eigenvalues of tA. */
#ifndef EW_RATIONAL_SPECTRUM_H
#define EW_RATIONAL_SPECTRUM_H

#include "rational/lu.h"

typedef struct {
    double growth;    /* no real part is larger; infinite if nothing could be proved */
    double centre;    /* what the pole's distance is measured from */
    double frequency; /* no imaginary part is larger */
    bool metzler;     /* no off-diagonal entry of tA is negative */
} ew_spectrum;

/* Unless the growth is infinite, leaves `lu` factored at the pole centre + distance. */
expwalk_code ew_spectrum_bound(ew_spectrum *spectrum, ew_lu *lu, double time, double distance);

/* The largest imaginary part of an eigenvalue whose real part is above `rate`. */
double ew_spectrum_frequency(const ew_spectrum *spectrum, const ew_lu *lu, double rate);

#endif

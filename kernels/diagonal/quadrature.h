/* Diagonal entries of exp(tA) at a job's times, for a stored symmetric A. */
#ifndef EW_QUADRATURE_H
#define EW_QUADRATURE_H

#include "diagonal/panel.h"
#include "diagonal/spectrum.h"

typedef struct {
    ew_job *job;
    int32_t *order;             /* all rows, so that those of a panel lie close together */
    int32_t *component;         /* of each row of that order */
    ew_spectrum_bounds *bounds; /* of each component */
    int threads;
    ew_panel *panels; /* one for each thread */
} ew_quadrature_run;

/* It aims at an error of max(eps, rtol * entry), and takes fewer threads if memory is short beside
 * the caller's `bytes`. Called by all ranks, and fails on all or none. Close it either way. */
expwalk_code ew_quadrature_open(ew_quadrature_run *run, ew_job *job, const expwalk_operator *op,
                                double eps, double rtol, double bytes);
void ew_quadrature_close(ew_quadrature_run *run);

/* entries[r * times + k] is for row order[first + r], where `first` is a multiple of EW_PANEL.
 * Called by all ranks, which share the work and all get the entries. */
void ew_quadrature_entries(ew_quadrature_run *run, int32_t first, int32_t count, ew_wide *entries);

#endif

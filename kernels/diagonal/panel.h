/* One thread's Gauss quadrature of exp(tA)_ii, for a panel of rows at a time. */
#ifndef EW_PANEL_H
#define EW_PANEL_H

#include "diagonal/ball.h"
#include "diagonal/gauss.h"
#include "diagonal/spectrum.h"

typedef struct {
    const ew_job *job;
    double eps, rtol, log_eps;
    int most_steps;
    ew_ball ball;
    ew_gauss rule;
    double *shares;    /* the job's times over t, and then twice those */
    ew_wide *values;   /* of the rules at those */
    uint64_t products; /* so far, one for each step of each row */
} ew_panel;

/* For balls of up to so many rows. Close it after a failure too. */
double ew_panel_bytes(const ew_job *job, const expwalk_operator *op, int32_t most_rows);
expwalk_code ew_panel_open(ew_panel *panel, const ew_job *job, const expwalk_operator *op,
                           int32_t most_rows, double eps, double rtol);
void ew_panel_close(ew_panel *panel);

/* Sets entries[r * times + k] for rows[r], whose component has bounds[r]. */
void ew_panel_solve(ew_panel *panel, const int32_t *rows, const ew_spectrum_bounds *bounds,
                    int count, ew_wide *entries);

#endif

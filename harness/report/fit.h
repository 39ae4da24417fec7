/* Least-squares lines, for the slopes that figures print and verdicts judge. */
#ifndef HARNESS_REPORT_FIT_H
#define HARNESS_REPORT_FIT_H

#include "harness/report/values.h"

typedef struct {
    int count;
    double slope; /* NAN without two different x */
    double error; /* the slope's standard error; NAN below three points */
    double least_x, most_x;
} line_fit;

/* log y against log x, over the items whose `x` and `y` are positive and whose y >= least_y. */
line_fit fit_power(const json_t *items, const char *x, const char *y, double least_y);

/* Times below this many seconds are too short to fit or to judge. */
#define SHORTEST_TIMING 0.02

/* Slopes of log2 against the level, from a point's "by_level". Means and variances are those of
 * the five finest differences from level 2 on; a mean counts only if it is four standard errors
 * from zero. */
line_fit fit_level_means(const json_t *levels);
line_fit fit_level_variances(const json_t *levels);

/* The same for the time of a sample, over the three coarsest or the three finest levels. */
line_fit fit_level_times(const json_t *levels, bool finest);

#endif

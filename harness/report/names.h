/* What a comparison calls its solvers and its problems, and how each solver looks. */
#ifndef HARNESS_REPORT_NAMES_H
#define HARNESS_REPORT_NAMES_H

#include "harness/report/points.h"

/* As points_of, with each `solver` and `problem_name` as short as still tells the points apart. */
point_list named_points(const experiment_record *experiment, bool pool_seeds);

/* Those of the points that solve to a tolerance, if they do so by several methods; else none. */
point_list compared_points(point_list points);

/* Each method of these kernels, in their order. */
word_list method_names(kernel_list kernels);

/* From a solver's name to its line type, a double, in all figures of a report. This build's methods
 * have the same in every report; other solvers take those that no one in the report uses. */
dictionary solver_looks(experiment_list experiments);

#endif

/* Each builder fills in a problem's matrix and its default question, starting from an empty
 * problem that asks for the mean of exp(A)1. The caller frees the problem, also on failure. */
#ifndef HARNESS_BUILDERS_H
#define HARNESS_BUILDERS_H

#include "harness/problems/problem.h"
#include "harness/problems/spec.h"

bool build_smallworld(const problem_spec *spec, problem *built, expwalk_error *error);
bool build_scalefree(const problem_spec *spec, problem *built, expwalk_error *error);
bool build_heat(const problem_spec *spec, problem *built, expwalk_error *error);
bool build_laplace(const problem_spec *spec, problem *built, expwalk_error *error);
bool build_advection(const problem_spec *spec, problem *built, expwalk_error *error);
bool build_wave(const problem_spec *spec, problem *built, expwalk_error *error);
bool build_master(const problem_spec *spec, problem *built, expwalk_error *error);
bool build_convdiff(const problem_spec *spec, problem *built, expwalk_error *error);
bool build_product(const problem_spec *spec, problem *built, expwalk_error *error);

#endif

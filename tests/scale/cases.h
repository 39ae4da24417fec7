/* Problems whose runs have many blocks, and yet take milliseconds. A failure ends the program. */
#ifndef TESTS_SCALE_CASES_H
#define TESTS_SCALE_CASES_H

#include "expwalk.h"

/* A weighted ring of 2,000 states, or a stencil on 9^3 points. */
expwalk_operator *ring_operator(void);
expwalk_operator *box_operator(void);

/* On one thread. */
expwalk_options sampling_options(const char *kernel, expwalk_walker walker, double eps);

expwalk_result *solved(const expwalk_operator *op, const expwalk_question *question,
                       const expwalk_options *options);

/* What a run on one core measured; `levels` is room for the scenario's. */
expwalk_scenario scenario_of(const expwalk_result *result, expwalk_level_cost *levels);

#endif

#include "tests/dense/suite.h"

#include <float.h>

expwalk_result *check_entries(const expwalk_operator *op, double t, const double *u,
                              const long double *want, expwalk_options options)
{
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = EXPWALK_VECTOR;
    question.time = t;
    question.u.values = u;
    options.each_entry = 1;
    expwalk_result *result = solve(op, &question, &options);
    require(result->status == EXPWALK_CONVERGED, "%s: %s", result->method, result->message);
    for (int32_t i = 0; i < expwalk_operator_rows(op); i++)
        require(fabsl(result->vector[i] - want[i]) <=
                    fmaxl(options.rtol * fabsl(want[i]), options.eps) + DBL_TRUE_MIN,
                "%s: entry %d is %.15g, not %.15Lg", result->method, i, result->vector[i], want[i]);
    return result;
}

int main(void)
{
    tested_kernel = "taylor";
    int failures = run_random_tests();
    tested_kernel = "dense";
    return failures + run_random_tests() + run_stiff_tests() + run_entry_tests() > 0;
}

#include "tests/chebyshev/suite.h"

#include "chebyshev/chebyshev.h"

expwalk_code chebyshev_try(const expwalk_operator *op, const expwalk_question *question,
                           const expwalk_options *options, expwalk_result **result,
                           expwalk_error *error)
{
    ew_job job;
    expwalk_code code = ew_job_open(&job, op, question, options, error);
    return ew_job_close(&job, code ? code : ew_chebyshev.solve(&job), result);
}

expwalk_result *chebyshev_solve(const expwalk_operator *op, const expwalk_question *question,
                                double rtol, int threads)
{
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.rtol = rtol;
    options.threads = threads;
    expwalk_result *result;
    expwalk_error error;
    require(!chebyshev_try(op, question, &options, &result, &error), "%s", error.message);
    return result;
}

double distance_from(const double *x, int32_t n, const expwalk_question *question,
                     const expwalk_result *result, int32_t k)
{
    long double sum = 0;
    if (question->target == EXPWALK_VECTOR) {
        for (int32_t i = 0; i < n; i++) {
            long double difference = result->vector[(ptrdiff_t)k * n + i] - x[i];
            sum += difference * difference;
        }
        return (double)sqrtl(sum);
    }
    for (int32_t i = 0; i < n; i++)
        sum += x[i] * (question->target == EXPWALK_WEIGHTS ? question->weights[i]
                       : question->target == EXPWALK_ENTRY ? i == question->entry
                       : question->target == EXPWALK_MEAN  ? 1.0L / n
                                                           : 1);
    return (double)fabsl(sum - result->values[k]);
}

int main(void)
{
    return run_random_tests() + run_box_tests() + run_edge_tests() > 0;
}

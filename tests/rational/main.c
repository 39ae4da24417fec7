#include "tests/rational/suite.h"

#include "rational/rational.h"

expwalk_options rational_options(double rtol)
{
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.kernel = "rational";
    options.rtol = rtol;
    options.threads = 1;
    return options;
}

expwalk_question entry_question(const double *u, int32_t entry)
{
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = EXPWALK_ENTRY;
    question.entry = entry;
    question.u.values = u;
    return question;
}

expwalk_result *solve_whole(const expwalk_operator *op, const expwalk_question *question,
                            const expwalk_options *options)
{
    ew_job job;
    expwalk_error error;
    expwalk_result *result;
    expwalk_code code = ew_job_open(&job, op, question, options, &error);
    code = ew_job_close(&job, code ? code : ew_rational.solve(&job), &result);
    require(!code, "%s", error.message);
    return result;
}

bool converges_to(int n, const double *a, const expwalk_question *question,
                  const expwalk_options *options, double truth)
{
    dense_operator dense = dense_operator_new(n, a);
    expwalk_result *result = solve_whole(dense.op, question, options);
    bool converged = result->status == EXPWALK_CONVERGED;
    if (converged)
        assert_near(result->value, truth, fmax(options->eps, options->rtol * fabs(truth)));
    expwalk_result_free(result);
    dense_operator_free(&dense);
    return converged;
}

int main(void)
{
    return run_random_tests() | run_stiff_tests() | run_limit_tests();
}

/* Classical Monte Carlo: the mean of P_L on one level (Acebron, Herrero and Monteiro, Section 2).
 * L moves up from l_0 while its measured bias is too large. */
#include "sampling/bias.h"
#include "sampling/kernels.h"

enum {
    /* Samples of P_L are lost if the level moves. So until the check is done, they are at most
     * this part of the check's. */
    WAITING_PART = 8
};

static expwalk_code move_to(ew_sampler *sampler, int32_t l)
{
    while (sampler->level_count > 0)
        ew_sampler_drop(sampler);
    expwalk_code code = ew_sampler_add(sampler, l, EW_FINE, EW_PILOT);
    return code ? code : ew_bias_begin(sampler, EW_PILOT / 2);
}

/* Then a finer level is cheaper, though it has twice the steps. */
static bool grid_makes_the_variance(const ew_sampler *sampler)
{
    const ew_level *base = &sampler->levels[0], *check = &sampler->levels[1];
    for (int32_t k = 0; k < sampler->times; k++)
        if (!(ew_level_variance(sampler, check, k) > ew_level_variance(sampler, base, k) / 2))
            return false;
    return check->needed > 16 * EW_PILOT && check->l < EXPWALK_MAX_LEVEL;
}

static expwalk_code converge(ew_sampler *sampler)
{
    ew_level *base = &sampler->levels[0], *check = &sampler->levels[1];
    ew_estimate estimate;
    expwalk_code code =
        sampler->state == EW_WALKING ? move_to(sampler, sampler->first_level) : EXPWALK_OK;
    while (!code) {
        code = ew_bias_round(sampler, &estimate);
        if (code || estimate.verdict == EW_CONCLUDED)
            break;
        if (estimate.verdict == EW_REFINE || grid_makes_the_variance(sampler))
            code = move_to(sampler, base->l + 1);
        else if (check->wanted > check->samples && base->wanted > check->wanted / WAITING_PART)
            base->wanted = check->wanted / WAITING_PART;
    }
    return code;
}

static expwalk_code solve(ew_job *job)
{
    ew_sampler sampler;
    expwalk_code code = ew_sampler_open(&sampler, job, false);
    return ew_sampler_close(&sampler, code ? code : converge(&sampler));
}

/* No forecast: `unbiased` is never dearer. */
const ew_kernel ew_mc = {{"mc", "classical Monte Carlo on one level", .sampled = true,
                          .ranks = true, EW_X_TARGETS, "walker l0 seed isa"},
                         .solve = solve};

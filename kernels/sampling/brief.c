/* Samples that a level needs so as not to miss brief states.
 *
 * A grid point that falls into a brief stay counts it for a whole step, and one that does not
 * counts nothing. Such hits can be rare and large where the exact score is neither, so no check of
 * the exact score covers them. As in estimate.c, 2S / eps samples meet every event that changes a
 * score by S and the mean by eps / 2. */
#include "sampling/figures.h"

/* The fastest rate at which anything changes along a path. */
static double fastest_rate(const ew_model *model)
{
    const expwalk_question *question = &model->job->question;
    const ew_potentials *d = &model->chain.potentials;
    if (question->source_at)
        return INFINITY;
    /* Markov's inequality bounds a polynomial's slope. */
    double degree = fmax(question->source_terms - 1, 0);
    return fmax(fmax(model->chain.op->max_rate, fmax(d->most, -d->least)),
                degree * degree / model->duration);
}

double ew_brief_samples(const ew_sampler *sampler, const ew_level *level, int32_t k,
                        const ew_figures *f)
{
    const ew_model *model = &sampler->model;
    const ew_potentials *d = &model->chain.potentials;
    double variance = f->variances[0], size = fabs(f->sampled_value);
    if (level->rule == EW_EXACT || model->duration == 0 ||
        (sampler->audited && variance + size == 0))
        return 0;
    double h = model->duration / sampler->times / ew_interval_steps(level->l, sampler->times) *
               (level->rule == EW_PAIR ? 2 : 1);
    /* Where the steps resolve every stay, hits and misses cancel but for the trapezoid rule's
     * error, which is this part of them. */
    double events = h * fastest_rate(model), part = fmin(events * events / 12, 1);
    double change = fmin(h * (d->most - d->least), 1); /* of a weight, by one hit */
    double by_source = model->forced ? h / sampler->at[k].time : 0;
    if (change + by_source == 0)
        return 0;
    double hit = (f->reach + size) * fmin(change + by_source, 1);
    double bounded = ew_ratio(2 * part * hit, f->tolerance);
    if (!sampler->audited)
        return bounded;
    /* The exact variance limits how large a score can be on an event that matters. */
    double deviation = sqrt(variance), share = part * (model->forced ? 1 : change);
    hit = (size + deviation) * change;
    if (events > 1)
        hit += sampler->factors[k] * sampler->trial_weight * h * model->most_source;
    return fmin(bounded, ew_ratio(2 * part * hit, f->tolerance) +
                             pow(ew_ratio(share * deviation, f->tolerance), 2));
}

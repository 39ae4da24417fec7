/* Where paths start. */
#include <string.h>

#include "sampling/model.h"

static double chance_to_jump(const ew_model *model, ew_row row)
{
    if (model->chain.layout == EW_CHAIN_PATTERN && row.count < EW_LISTED_DEGREES)
        return model->first_term.chances[row.count];
    return -expm1(-row.rate * model->duration);
}

double ew_model_start_weight(const ew_model *model, int32_t i)
{
    double share = ew_model_share(model, i);
    if (!model->first_term.on)
        return share;
    return share * chance_to_jump(model, ew_chain_row(&model->chain, (uint32_t)i));
}

/* Sums the starts' weights, and the paths that never jump; fills the slots if there are any. */
static void survey_starts(ew_model *model, int32_t from, int32_t to, ew_slot *slots)
{
    long double scale = 0, value = 0, size = 0, second_moment = 0;
    for (int32_t i = from; i < to; i++) {
        double share = ew_model_share(model, i), weight = share;
        if (model->first_term.on && share != 0) {
            ew_row row = ew_chain_row(&model->chain, (uint32_t)i);
            double chance = chance_to_jump(model, row), end = ew_vector_at(&model->end, i);
            double diagonal = row.potential - row.rate;
            double term = diagonal == 0 || end == 0 ? end : exp(diagonal * model->duration) * end;
            weight *= chance;
            value += share * term;
            size += fabs(share * term);
            second_moment += fabs(share) * term * term / (chance < 1 ? 1 - chance : 0x1p-53);
        }
        scale += fabs(weight);
        model->starts.signs |= weight < 0;
        if (slots)
            slots[i] = ew_slot_for((uint32_t)i, weight);
    }
    model->scale = (double)scale;
    model->first_term.value = (double)value;
    model->first_term.size = (double)size;
    model->first_term.second_moment = (double)second_moment;
}

expwalk_code ew_starts_open(ew_model *model)
{
    ew_starts *starts = &model->starts;
    const ew_job *job = model->job;
    int32_t n = job->op->n;
    for (int degree = 0; degree < EW_LISTED_DEGREES; degree++)
        model->first_term.chances[degree] = -expm1(-degree * model->duration);
    if (starts->fixed >= 0) {
        survey_starts(model, starts->fixed, starts->fixed + 1, NULL);
        return EXPWALK_OK;
    }
    if (!starts->shares && !model->first_term.on) {
        model->scale = job->question.target == EXPWALK_MEAN ? 1 : fabs(model->share) * n;
        starts->signs = model->share < 0;
        return EXPWALK_OK;
    }
    expwalk_code code =
        ew_shared_allocate(&job->ranks, (size_t)n * sizeof(ew_slot), &starts->table, job->error);
    if (code)
        return code;
    ew_slot *slots = starts->table.writer ? starts->table.bytes : NULL;
    survey_starts(model, 0, n, slots);
    if (!isfinite(model->scale))
        return ew_fail(job->error, EXPWALK_EOVERFLOW,
                       "overflow: the sum of the weights is beyond double precision");
    if (slots && model->scale > 0)
        ew_alias_build(slots, (uint32_t)n, model->scale);
    expwalk_shared_publish(&starts->table);
    starts->slots = starts->table.bytes;
    return EXPWALK_OK;
}

/* The first stay, given that it ends before t, and its jump. */
static void make_first_jumps(const ew_model *model, ew_walk *walk, ew_paths *paths)
{
    for (int i = 0; i < paths->count; i++) {
        uint32_t state = ew_key_state(paths->key[i]);
        ew_row row = ew_chain_row(&model->chain, state);
        double uniform = ew_random_uniform(&walk->random);
        paths->time[i] = 0;
        if (row.rate == 0) /* a start of weight 0, left in the table by rounding */
            continue;
        double stay =
            fmin(-log1p(-uniform * chance_to_jump(model, row)) / row.rate, model->duration);
        paths->time[i] = stay / model->duration;
        paths->exponent[0][i] = row.potential * stay;
        paths->key[i] = ew_key_after(
            paths->key[i], ew_chain_jump(&model->chain, state, row, ew_random_bits(&walk->random)));
    }
    walk->work += 8 * (uint64_t)paths->count;
}

static void draw_states(const ew_model *model, ew_window window, ew_walk *walk, ew_paths *paths)
{
    const ew_slot *slots = model->starts.slots;
    uint64_t *keys = paths->key, count = (uint64_t)paths->count, width = window.high - window.low;
    uint32_t n = (uint32_t)model->job->op->n, sign = model->share < 0 ? EW_SIGN : 0;
    model->isa->random(&walk->random, keys, paths->count);
    if (window.closed)
        keys[count - 1] = UINT64_MAX;
    if (slots) {
        for (uint64_t i = 0; i < count; i++)
            keys[i] = i << 32 | ew_alias_pick(slots, n, window.low + ew_scaled(keys[i], width));
        return;
    }
    /* The window in rows, with 32 bits after the point. */
    uint64_t first = ew_scaled(window.low, (uint64_t)n << 32),
             rows = ew_scaled(width, (uint64_t)n << 32);
#pragma GCC unroll 4
    for (uint64_t i = 0; i < count; i++)
        keys[i] = i << 32 | sign | (first + ew_scaled(keys[i], rows)) >> 32;
}

void ew_starts_draw(const ew_model *model, ew_window window, ew_walk *walk, ew_paths *paths)
{
    uint64_t count = (uint64_t)paths->count;
    if (model->starts.fixed < 0)
        draw_states(model, window, walk, paths);
    else
        for (uint64_t i = 0; i < count; i++)
            paths->key[i] = i << 32 | (uint32_t)model->starts.fixed;
    for (int rule = 0; rule < ew_rule_integrals(walk->interval.rule); rule++)
        memset(paths->exponent[rule], 0, count * sizeof(double));
    paths->late = model->first_term.on && model->scale > 0;
    if (paths->late)
        make_first_jumps(model, walk, paths);
}

/* Where paths start. */
#include <string.h>

#include "base/sum.h"
#include "sampling/model.h"

static double chance_to_jump(const ew_model *model, ew_row row)
{
    if (model->chain.layout == EW_CHAIN_PATTERN && row.count < EW_LISTED_DEGREES)
        return model->first_term.chances[row.count];
    return -expm1(-row.rate * model->duration);
}

enum {
    PARTS = 256, /* of the rows, summed apart and then in order, whatever the threads */
    PARALLEL_ROWS = 1 << 16
};

typedef enum {
    SCALE,     /* of |weight|, where a start's weight is its share times its chance to jump */
    WEIGHT,    /* of the weight, */
    POTENTIAL, /* and of it times d, */
    END,       /* and times the end value */
    VALUE,     /* these three are the first term's */
    SIZE,
    SECOND_MOMENT,
    SUMS
} start_sum;

typedef struct {
    long double of[SUMS];
} start_sums;

/* Adds row i to the sums. */
static inline void add_row(const ew_model *model, int32_t i, bool with_means, double *sums)
{
    double share = ew_model_share(model, i), weight = share;
    if (with_means && share != 0) {
        ew_row row = ew_chain_row(&model->chain, (uint32_t)i);
        double end = ew_vector_at(&model->end, i);
        if (model->first_term.on) {
            double chance = chance_to_jump(model, row), diagonal = row.potential - row.rate;
            double term = diagonal == 0 || end == 0 ? end : exp(diagonal * model->duration) * end;
            weight *= chance;
            sums[VALUE] += share * term;
            sums[SIZE] += fabs(share * term);
            sums[SECOND_MOMENT] += fabs(share) * term * term / (chance < 1 ? 1 - chance : 0x1p-53);
        }
        sums[POTENTIAL] += weight * row.potential;
        sums[END] += weight * end;
    }
    sums[SCALE] += fabs(weight);
    sums[WEIGHT] += weight;
}

/* Rows `from` to `to` - 1, in runs short enough to be summed in plain doubles. */
static start_sums survey_part(const ew_model *shared, int64_t from, int64_t to, bool with_means,
                              ew_slot *slots)
{
    const ew_model model = *shared; /* a copy that no store can change stays in registers */
    int32_t group = model.starts.group;
    ew_sum totals[SUMS] = {{0}};
    for (int64_t first = from; first < to;) {
        double sums[SUMS] = {0};
        for (int64_t end = first + EW_GROUP_ROWS < to ? first + EW_GROUP_ROWS : to; first < end;) {
            double own[SUMS] = {0};
            int64_t place = group > 1 ? first / EW_GROUP_ROWS : first;
            for (int64_t last = first + group < end ? first + group : end; first < last; first++)
                add_row(&model, (int32_t)first, with_means, own);
            if (slots)
                slots[place] = ew_slot_for((uint32_t)place, group > 1 ? own[SCALE] : own[WEIGHT]);
            for (int s = 0; s < SUMS; s++)
                sums[s] += own[s];
        }
        for (int s = 0; s < SUMS; s++)
            totals[s] = ew_sum_plus(totals[s], sums[s]);
    }
    start_sums part;
    for (int s = 0; s < SUMS; s++)
        part.of[s] = ew_sum_total(totals[s], 0);
    return part;
}

/* One pass over the starts, which fills the slots if there are any. */
static start_sums survey(const ew_model *model, bool with_means, ew_slot *slots)
{
    int64_t fixed = model->starts.fixed, n = model->job->op->n;
    if (fixed >= 0)
        return survey_part(model, fixed, fixed + 1, with_means, NULL);
    int64_t rows = (n / PARTS / EW_GROUP_ROWS + 1) * EW_GROUP_ROWS;
    start_sums parts[PARTS], all = {{0}};
#pragma omp parallel for schedule(dynamic)                                                         \
    num_threads(model->job->options.threads) if (n > PARALLEL_ROWS)
    for (int p = 0; p < PARTS; p++)
        parts[p] = survey_part(model, p * rows, (p + 1) * rows < n ? (p + 1) * rows : n, with_means,
                               slots);
    for (int p = 0; p < PARTS; p++)
        for (int s = 0; s < SUMS; s++)
            all.of[s] += parts[p].of[s];
    return all;
}

void ew_starts_means(const ew_model *model, double *potential, double *end)
{
    *potential = model->first_term.mean_potential;
    *end = model->first_term.mean_end;
    if (model->first_term.on)
        return;
    start_sums sums = survey(model, true, NULL);
    *potential = (double)(sums.of[POTENTIAL] / sums.of[WEIGHT]);
    *end = (double)(sums.of[END] / sums.of[WEIGHT]);
}

static void take_sums(ew_model *model, start_sums sums)
{
    ew_first_term *term = &model->first_term;
    model->scale = (double)sums.of[SCALE];
    term->value = (double)sums.of[VALUE];
    term->size = (double)sums.of[SIZE];
    term->second_moment = (double)sums.of[SECOND_MOMENT];
    term->mean_potential = (double)(sums.of[POTENTIAL] / sums.of[WEIGHT]);
    term->mean_end = (double)(sums.of[END] / sums.of[WEIGHT]);
}

static uint32_t slot_count(const ew_model *model)
{
    return (uint32_t)((model->job->op->n - 1) / model->starts.group + 1);
}

static bool has_negative_share(const ew_model *model)
{
    for (int32_t i = 0; model->starts.shares && i < model->job->op->n; i++)
        if (model->starts.shares[i] < 0)
            return true;
    return !model->starts.shares && model->share < 0;
}

expwalk_code ew_starts_open(ew_model *model)
{
    ew_starts *starts = &model->starts;
    const ew_job *job = model->job;
    bool first_term = model->first_term.on;
    starts->group = ew_starts_group(job, first_term);
    starts->signs = has_negative_share(model);
    for (int degree = 0; degree < EW_LISTED_DEGREES; degree++)
        model->first_term.chances[degree] = -expm1(-degree * model->duration);
    if (starts->fixed >= 0) {
        take_sums(model, survey(model, first_term, NULL));
        return EXPWALK_OK;
    }
    if (!starts->shares && !first_term) {
        model->scale = job->question.target == EXPWALK_MEAN ? 1 : fabs(model->share) * job->op->n;
        return EXPWALK_OK;
    }
    expwalk_code code = ew_shared_allocate(&job->ranks, slot_count(model) * sizeof(ew_slot),
                                           job->options.max_bytes, &starts->table, job->error);
    if (code)
        return code;
    ew_slot *slots = starts->table.writer ? starts->table.bytes : NULL;
    take_sums(model, survey(model, first_term, slots));
    if (!isfinite(model->scale))
        return ew_fail(job->error, EXPWALK_EOVERFLOW,
                       "overflow: the sum of the weights is beyond double precision");
    if (slots && model->scale > 0)
        ew_alias_build(slots, slot_count(model), model->scale);
    expwalk_shared_publish(&starts->table);
    starts->slots = starts->table.bytes;
    return EXPWALK_OK;
}

/* A row of the group, with its sign, drawn in proportion to its weight. */
static uint32_t draw_in_group(const ew_model *model, uint32_t group, double uniform)
{
    uint32_t first = group * EW_GROUP_ROWS, left = (uint32_t)model->job->op->n - first;
    uint32_t count = left < EW_GROUP_ROWS ? left : EW_GROUP_ROWS, chosen = first;
    double below[EW_GROUP_ROWS], total = 0;
    for (uint32_t k = 0; k < count; k++) {
        below[k] = total;
        total += fabs(ew_model_share(model, (int32_t)(first + k))) *
                 chance_to_jump(model, ew_chain_row(&model->chain, first + k));
    }
    for (uint32_t k = 1; k < count; k++)
        chosen += below[k] <= uniform * total;
    return ew_model_share(model, (int32_t)chosen) < 0 ? chosen | EW_SIGN : chosen;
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
        uint32_t size = slot_count(model);
        for (uint64_t i = 0; i < count; i++)
            keys[i] = i << 32 | ew_alias_pick(slots, size, window.low + ew_scaled(keys[i], width));
        for (uint64_t i = 0; model->starts.group > 1 && i < count; i++)
            keys[i] = i << 32 |
                      draw_in_group(model, ew_key_state(keys[i]), ew_random_uniform(&walk->random));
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

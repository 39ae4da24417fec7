#include "sampling/model.h"

#include <stdlib.h>

#include "walk/forcing.h"

enum {
    CALLBACK_PROBES = 8 /* times at which a source's size is looked at */
};

static bool is_forced(const expwalk_question *question)
{
    return question->source || question->source_at;
}

/* It pays where most paths would never jump. */
static bool first_term_pays(const ew_job *job)
{
    const expwalk_question *question = &job->question;
    return job->op->kind == EW_SPARSE && question->target != EXPWALK_VECTOR &&
           question->times == 1 && !is_forced(question) &&
           job->op->mean_rate * fabs(question->time) < 0.5;
}

static bool has_start_table(const ew_job *job, bool first_term)
{
    const expwalk_question *question = &job->question;
    if (question->target == EXPWALK_VECTOR)
        return is_forced(question) || !ew_vector_is_constant(&question->u);
    return question->target == EXPWALK_WEIGHTS || (first_term && question->target != EXPWALK_ENTRY);
}

static bool needs_transpose(const ew_job *job)
{
    return job->question.target == EXPWALK_VECTOR && !job->op->symmetric;
}

double ew_model_setup_work(const ew_job *job, bool exact_first_term)
{
    double n = job->op->n, entries = (double)job->op->entries;
    bool first_term = exact_first_term && first_term_pays(job);
    bool tabulated = ew_chain_layout(job->op, job->question.time < 0) == EW_CHAIN_TABLE;
    return (tabulated ? 12 * entries : 0) + (needs_transpose(job) ? 15 * entries : 0) +
           (has_start_table(job, first_term) ? (3 + 17.0 / ew_starts_group(job, first_term)) * n
                                             : 0) +
           (is_forced(&job->question) ? 3 * n : 0) + (job->question.u.values ? n : 0);
}

static double setup_bytes(const ew_job *job, bool first_term)
{
    double n = job->op->n;
    return ew_chain_bytes(job->op, job->question.time < 0) +
           (needs_transpose(job) ? ew_operator_bytes(job->op) : 0) +
           (has_start_table(job, first_term)
                ? (sizeof(ew_slot) + sizeof(double)) * n / ew_starts_group(job, first_term)
                : 0) +
           (is_forced(&job->question) ? sizeof(double) * n : 0);
}

static double source_size(const ew_model *model, int32_t i)
{
    const expwalk_question *question = &model->job->question;
    double size = 0;
    for (int probe = 0; question->source_at && probe <= CALLBACK_PROBES; probe++) {
        double f = fabs(ew_source_at(model->job, model->duration * probe / CALLBACK_PROBES, i));
        size = f > size || isnan(f) ? f : size;
    }
    for (int32_t k = question->source_terms - 1; k >= 0; k--)
        size = fabs(question->source[(size_t)k * (size_t)model->job->op->n + (size_t)i]) +
               size * model->duration / (k + 1);
    return size;
}

static expwalk_code measure_source(ew_model *model)
{
    const ew_job *job = model->job;
    model->envelope = ew_allocate((size_t)job->op->n, sizeof(double), job->error);
    if (!model->envelope)
        return EXPWALK_EMEMORY;
    for (int32_t i = 0; i < job->op->n; i++) {
        double size = model->envelope[i] = source_size(model, i);
        if (!isfinite(size))
            return ew_fail(job->error, EXPWALK_EINPUT, "the source is not finite in row %d", i);
        model->most_source = size > model->most_source ? size : model->most_source;
    }
    return EXPWALK_OK;
}

static expwalk_code measure_ends(ew_model *model)
{
    const expwalk_vector *end = &model->end;
    if (!end->values && (!end->at || end->bound > 0)) {
        model->ends = end->at ? (ew_range){-end->bound, end->bound}
                              : (ew_range){end->constant, end->constant};
        return EXPWALK_OK;
    }
    model->ends = (ew_range){INFINITY, -INFINITY};
    for (int32_t i = 0; i < model->job->op->n; i++) {
        double u = ew_vector_at(end, i);
        if (!isfinite(u))
            return ew_fail(model->job->error, EXPWALK_EINPUT, "u[%d] is not finite", i);
        model->ends.least = u < model->ends.least ? u : model->ends.least;
        model->ends.most = u > model->ends.most ? u : model->ends.most;
    }
    return EXPWALK_OK;
}

/* Forward paths start from u, or with a source from |u| + |t| |f|, which bounds the shares of
 * both in a score. */
static expwalk_code share_forward(ew_model *model)
{
    const ew_job *job = model->job;
    const expwalk_vector *u = &job->question.u;
    model->share = u->constant;
    model->starts.shares = u->values;
    if (!model->forced && (u->values || !u->at))
        return EXPWALK_OK;
    double *shares = model->own_shares =
        ew_allocate((size_t)job->op->n, sizeof *shares, job->error);
    if (!shares)
        return EXPWALK_EMEMORY;
    /* A callback may be nonzero anywhere between its probes. */
    double everywhere = !job->question.source_at ? 0
                        : model->most_source > 0 ? model->most_source / 8
                                                 : 1;
    for (int32_t i = 0; i < job->op->n; i++) {
        shares[i] = ew_vector_at(u, i);
        if (!isfinite(shares[i]))
            return ew_fail(job->error, EXPWALK_EINPUT, "u[%d] is not finite", i);
        if (model->forced)
            shares[i] = fabs(shares[i]) + model->duration * (model->envelope[i] + everywhere);
    }
    model->starts.shares = shares;
    model->most_source = model->forced && model->duration > 0 ? 1 / model->duration : 0;
    return EXPWALK_OK;
}

static void share_backward(ew_model *model)
{
    const expwalk_question *question = &model->job->question;
    model->end = question->u;
    model->share = question->target == EXPWALK_MEAN ? 1.0 / model->job->op->n : 1;
    if (question->target == EXPWALK_ENTRY)
        model->starts.fixed = question->entry;
    if (question->target == EXPWALK_WEIGHTS)
        model->starts.shares = question->weights;
}

/* All that needs no other rank. */
static expwalk_code prepare(ew_model *model)
{
    ew_job *job = model->job;
    if (!model->isa)
        return ew_fail(job->error, EXPWALK_EINPUT,
                       "the instruction set '%s' is unknown or does not run here; the best is %s",
                       job->options.isa, expwalk_isa());
    expwalk_code code = ew_job_fits(job, setup_bytes(job, model->first_term.on));
    if (!code && model->forced)
        code = measure_source(model);
    if (!code && needs_transpose(job))
        code = ew_operator_transpose(job->op, &model->transpose, job->error);
    if (!code && model->forward)
        code = share_forward(model);
    if (!model->forward)
        share_backward(model);
    return code ? code : measure_ends(model);
}

expwalk_code ew_model_open(ew_model *model, ew_job *job, bool exact_first_term)
{
    const expwalk_question *question = &job->question;
    *model = (ew_model){.job = job,
                        .isa = ew_isa_find(job->options.isa),
                        .forward = question->target == EXPWALK_VECTOR,
                        .duration = fabs(question->time),
                        .starts.fixed = -1,
                        .end.constant = 1,
                        .first_term.on = exact_first_term && first_term_pays(job),
                        .forced = is_forced(question),
                        .constant_source = question->source_terms == 1};
    expwalk_code code = ew_ranks_agree(&job->ranks, prepare(model), job->error);
    if (!code)
        code = ew_chain_open(&model->chain, job, model->transpose ? model->transpose : job->op,
                             question->time < 0);
    return code ? code : ew_starts_open(model);
}

void ew_model_close(ew_model *model)
{
    ew_shared_free(&model->starts.table);
    ew_chain_close(&model->chain);
    expwalk_operator_free(model->transpose);
    free(model->envelope);
    free(model->own_shares);
}

ew_range ew_model_scores(const ew_model *model, double time)
{
    ew_range ends = model->ends;
    double most_end = fmax(-ends.least, ends.most), d = model->chain.potentials.most;
    double light = exp(time * model->chain.potentials.least), heavy = exp(time * d);
    if (model->scale == 0 || (most_end == 0 && !model->forced))
        return (ew_range){0, 0};
    if (model->chain.flips || model->starts.signs || model->forced || model->forward) {
        double span = d == 0 ? time : expm1(time * d) / d;
        double size = model->scale * ((most_end > 0 ? heavy * most_end : 0) +
                                      (model->most_source > 0 ? span * model->most_source : 0));
        return (ew_range){-size, size};
    }
    return (ew_range){model->scale * ends.least * (ends.least < 0 ? heavy : light),
                      model->scale * ends.most * (ends.most > 0 ? heavy : light)};
}

int32_t ew_model_natural_level(const ew_model *model)
{
    double most = fmax(model->chain.potentials.most, -model->chain.potentials.least);
    return (int32_t)fmin(fmax(ceil(log2(2 * model->duration * most)), 0), 2000);
}

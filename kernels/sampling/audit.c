/* Solves the system of moment.h. A source that is not constant is bounded by its envelope, on a
 * chain without signs. Everything is divided by the largest end value, so that squares stay within
 * range. */
#include "sampling/audit.h"

#include <stdlib.h>

#include "core/kernel.h"
#include "sampling/moment.h"

typedef struct {
    const ew_model *model;
    bool bounding; /* signs are dropped */
    double size;   /* of the end values */
    double excess; /* a stencil's y is bounded by exp(excess * t) times what is computed */
    expwalk_operator *op;
    double *start, *weights, *source;
} moment_system;

void ew_audit_forecast(ew_sampler *sampler)
{
    ew_job plain = *sampler->job;
    plain.question.source_at = NULL;
    plain.question.target = EXPWALK_ENTRY;
    double build = plain.op->kind == EW_SPARSE ? 8 * (double)plain.op->entries : 0;
    sampler->audit_work =
        (sampler->model.forced ? 6 : 2) * (plain.deterministic->forecast(&plain).work + build);
    ew_ranks_broadcast(&plain.ranks, &sampler->audit_work, sizeof sampler->audit_work);
}

static double source_of(const moment_system *system, int32_t i)
{
    const ew_model *model = system->model;
    if (model->forward)
        return model->most_source / system->size;
    return (system->bounding ? model->envelope[i] : ew_source_at(model->job, 0, i)) / system->size;
}

/* Too large to store: Q + 2D is at most Q + D + max d, and Q + D is a stencil again. */
static expwalk_code bound_stencil(moment_system *system, expwalk_error *error)
{
    const ew_chain *chain = &system->model->chain;
    expwalk_stencil stencil = chain->op->stencil;
    stencil.centre *= chain->negated ? -1 : 1;
    for (int axis = 0; axis < 3; axis++)
        stencil.neighbour[axis] = fabs(stencil.neighbour[axis]);
    system->excess = chain->potentials.most;
    return expwalk_operator_stencil(&stencil, &system->op, error);
}

static expwalk_code build_system(moment_system *system, expwalk_error *error)
{
    const ew_model *model = system->model;
    const expwalk_operator *op = model->chain.op;
    double rows = (model->forced ? 2.0 : 1.0) * op->n, room = ew_moment_entries(op, model->forced);
    bool unstored = op->kind == EW_STENCIL && !model->forced && op->n > 1 << 20;
    ew_job probe = *model->job;
    probe.error = error;
    if ((!unstored && room >= INT32_MAX) ||
        ew_job_fits(&probe, (unstored ? 0 : 12 * room) + 64 * rows))
        return EXPWALK_EMEMORY;
    system->start = ew_allocate((size_t)rows, sizeof(double), error);
    system->weights = ew_allocate_zeroed((size_t)rows, sizeof(double), error);
    system->source = ew_allocate_zeroed(model->forced ? (size_t)rows : 0, sizeof(double), error);
    if (!system->start || !system->weights || !system->source)
        return EXPWALK_EMEMORY;
    for (int32_t i = 0; i < op->n; i++) {
        double end = ew_vector_at(&model->end, i) / system->size;
        system->start[i] = end * end;
        system->weights[i] = fabs(ew_model_share(model, i)) / model->scale;
        if (model->forced) {
            system->start[op->n + i] = system->bounding ? fabs(end) : end;
            system->source[op->n + i] = source_of(system, i);
        }
    }
    ew_moment_system stored = {op, model->chain.negated,
                               model->forced ? system->source + op->n : NULL, system->bounding};
    return unstored ? bound_stencil(system, error)
                    : ew_moment_operator(&stored, &system->op, error);
}

static expwalk_code solve_system(const moment_system *system, double accuracy,
                                 expwalk_result **result, expwalk_error *error)
{
    const ew_model *model = system->model;
    const ew_job *outer = model->job;
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.time = model->duration;
    question.times = outer->question.times;
    question.target = EXPWALK_WEIGHTS;
    question.weights = system->weights;
    question.u.values = system->start;
    question.source = model->forced ? system->source : NULL;
    question.source_terms = model->forced;
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.rtol = accuracy;
    /* A second moment far below the squared tolerance is as good as none. */
    options.eps = fmin(1e-2 * pow(outer->options.eps / model->scale / system->size, 2), 1);
    options.threads = outer->options.threads;
    options.max_seconds = outer->options.max_seconds;
    options.max_bytes = outer->options.max_bytes / 2;
    options.interrupt = outer->options.interrupt;
    ew_job job;
    expwalk_code code = ew_job_open(&job, system->op, &question, &options, error);
    job.started = outer->started;
    job.most_work = outer->most_work;
    return ew_job_close(&job, code ? code : outer->deterministic->solve(&job), result);
}

static void record(ew_sampler *sampler, const moment_system *system, const expwalk_result *result)
{
    const ew_model *model = &sampler->model;
    for (int32_t k = 0; k < sampler->times; k++) {
        ew_instant *at = &sampler->at[k];
        double root = sampler->factors[k] * system->size, growth = exp(system->excess * at->time);
        double still = model->first_term.second_moment / model->scale / system->size / system->size;
        double moment = result ? growth * result->values[k] - still : INFINITY;
        at->second_moment = root * (root * moment);
        at->second_moment_error = result ? root * (root * growth * result->errors[k]) : 0;
    }
}

static bool compute(ew_sampler *sampler, double accuracy)
{
    const ew_model *model = &sampler->model;
    moment_system system = {.model = model,
                            .bounding = model->forward || !model->constant_source,
                            .size = fmax(fmax(-model->ends.least, model->ends.most),
                                         model->duration * model->most_source)};
    expwalk_error error;
    expwalk_result *result = NULL;
    expwalk_code code = build_system(&system, &error);
    if (!code)
        code = solve_system(&system, accuracy, &result, &error);
    bool known = code == EXPWALK_EOVERFLOW || (result && result->status == EXPWALK_CONVERGED);
    if (known)
        record(sampler, &system, result);
    expwalk_result_free(result);
    expwalk_operator_free(system.op);
    free(system.start);
    free(system.weights);
    free(system.source);
    return known;
}

void ew_audit(ew_sampler *sampler, double accuracy)
{
    ew_job *job = sampler->job;
    double began = ew_now();
    ew_job_region(job, "audit", true);
    bool outcome[2] = {job->ranks.rank == 0 && compute(sampler, accuracy), ew_job_stopped(job)};
    ew_ranks_broadcast(&job->ranks, outcome, sizeof outcome);
    ew_ranks_broadcast(&job->ranks, sampler->at, (size_t)sampler->times * sizeof *sampler->at);
    sampler->audited = outcome[0];
    sampler->audit_failed = !outcome[0];
    if (!outcome[0] && outcome[1])
        sampler->state = EW_STOPPED;
    ew_job_region(job, "audit", false);
    job->result->audit_seconds = ew_now() - began;
}

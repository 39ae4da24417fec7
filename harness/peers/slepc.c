/* expwalk-slepc: finds with hindsight the fastest setting of MFN that has the accuracy asked for,
 * judging each against a tight answer from MFN itself, and reports that setting's own run.
 * Whatever a decision rests on has first been agreed, so all ranks take the same path. */
#include <float.h>
#include <limits.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "harness/cli/world.h"
#include "harness/common/memory.h"
#include "harness/peers/mfn.h"
#include "harness/peers/ranks.h"

enum {
    REFERENCE_NCV = 16,
    PATIENCE = 2,   /* basis sizes in a row that gain nothing, before a direction is given up */
    TIGHTENINGS = 8 /* by a factor of 10 each */
};

/* Setting the first limit this far above the tight answer's time spares tiny problems from noise.
 */
static const double SPARE_SECONDS = 0.05;

typedef struct {
    const row_block *block;
    const expwalk_options *options;
    peer_outcome *outcome;
    double *reference, *scratch, *kept; /* this block's part of the state at each time */
    double deadline;
    double sensitivity; /* bounds the change in the target for a unit change in x */
    double start_norm;
    mfn_trial best; /* `converged` once there is one; its seconds limit every other trial */
} search;

static double target_sensitivity(const row_block *block)
{
    switch (block->question.target) {
    case EXPWALK_MEAN:
        return 1 / sqrt(block->rows);
    case EXPWALK_SUM:
        return sqrt(block->rows);
    case EXPWALK_WEIGHTS:
        return block_weights_norm(block);
    default:
        return 1;
    }
}

static double allowed_error(const search *s, const double *x)
{
    return fmax(s->options->eps, s->options->rtol * fabs(block_target(s->block, x, NULL)));
}

static bool is_accurate(const search *s, const double *x, int32_t times)
{
    for (size_t k = 0; k < (size_t)times; k++) {
        size_t offset = k * s->block->count;
        const double *reference = s->reference + offset;
        double distance = fabs(block_target(s->block, x + offset, reference));
        if (!(distance <= allowed_error(s, reference)))
            return false;
    }
    return true;
}

static double time_limit(const search *s, double seconds)
{
    return fmin(seconds, over_ranks(MPI_MIN, s->deadline - omp_get_wtime()));
}

/* MFN's tolerance, which is relative to the start's norm, that bounds the error at the state x. */
static double safe_tolerance(const search *s, const double *x)
{
    return fmax(allowed_error(s, x) / (s->sensitivity * s->start_norm), 1e-250);
}

/* The tolerance of a tight answer x. A stiff problem's first updates are tiny, but not beside the x
 * that they make. Nothing is gained below x's rounding, however small the target is. */
static double tight_tolerance(const search *s, const double *x)
{
    double size = block_norm(s->block, x) / s->start_norm;
    double tolerance = fmin(1e-6 * size, 0.05 * fmax(safe_tolerance(s, x), DBL_EPSILON * size));
    return fmax(tolerance, 1e-250);
}

/* The first tolerance guesses that x and the target keep their sizes; if they shrink, a second run
 * is needed. A target that starts at 0 says nothing of its size. */
static PetscErrorCode find_reference(search *s, mfn_trial *tight)
{
    double guess = fmax(1e-3 * safe_tolerance(s, s->block->start), DBL_EPSILON);
    double tolerance = fmin(1e-8, guess), needed = tolerance;
    do {
        tolerance = fmin(tolerance, needed / 2);
        *tight = (mfn_trial){.setting = {MFNKRYLOV, REFERENCE_NCV, tolerance, true},
                             .limit = time_limit(s, INFINITY)};
        PetscCall(mfn_run(s->block, tight, s->reference));
        needed = INFINITY;
        for (size_t k = 0; tight->converged && k < (size_t)s->block->question.times; k++)
            needed = fmin(needed, tight_tolerance(s, s->reference + k * s->block->count));
    } while (needed < tolerance);
    return 0;
}

static void keep(search *s, const mfn_trial *trial, const double *states)
{
    s->best = *trial;
    memcpy(s->kept, states, (size_t)s->block->question.times * s->block->count * sizeof *states);
}

/* Tightens a setting until it is accurate, or slower than the best. A setting that SLEPc cannot
 * run counts as a slow one. */
static void try_setting(search *s, mfn_setting setting)
{
    for (int attempt = 0; attempt < TIGHTENINGS; attempt++) {
        mfn_trial trial = {.setting = setting, .limit = time_limit(s, s->best.seconds)};
        if (mfn_run(s->block, &trial, s->scratch) || !trial.converged ||
            trial.seconds > s->best.seconds)
            return;
        if (is_accurate(s, s->scratch, s->block->question.times)) {
            keep(s, &trial, s->scratch);
            return;
        }
        setting.tolerance /= 10;
    }
}

/* One run that shows how each tolerance would end: at the first cycle after the first whose
 * estimate is below it. */
typedef struct {
    const search *s;
    double limit;
    double least_estimate, seconds; /* of the latest cycle at which a tolerance could end */
    int cycle;
    bool could_end, accurate;
} probe;

static bool observe_cycle(void *context, int cycle, double seconds, double estimate,
                          const double *x)
{
    probe *p = context;
    p->accurate = p->could_end && is_accurate(p->s, x, 1);
    if (p->accurate)
        return false;
    p->could_end = cycle > 1 && estimate < p->least_estimate;
    if (p->could_end) {
        p->least_estimate = estimate;
        p->seconds = seconds;
        p->cycle = cycle;
    }
    return seconds < p->limit;
}

/* Replaces *fastest if restarts of length ncv reach the first time sooner. */
static bool probe_restarts(const search *s, int ncv, mfn_trial *fastest)
{
    probe p = {.s = s, .limit = fastest->seconds, .least_estimate = INFINITY};
    row_block first_step = *s->block;
    first_step.question.time /= first_step.question.times;
    first_step.question.times = 1;
    mfn_trial trial = {.setting = {MFNKRYLOV, ncv, 1e-300, false},
                       .limit = time_limit(s, INFINITY),
                       .observe = observe_cycle,
                       .context = &p};
    if (trial.limit <= 0 || mfn_run(&first_step, &trial, s->scratch) || !p.accurate ||
        p.seconds >= fastest->seconds)
        return false;
    fastest->setting = (mfn_setting){MFNKRYLOV, ncv, fmax(1.01 * p.least_estimate, 1e-300), false};
    fastest->seconds = p.seconds;
    fastest->cycles = p.cycle;
    return true;
}

/* Products with the matrix; unbounded until there is a setting. */
static int products_of(const mfn_trial *trial)
{
    return trial->setting.ncv ? trial->setting.ncv * trial->cycles : INT_MAX;
}

static void search_restarts(search *s)
{
    /* Down and up from a short basis; 0 ends each list. */
    static const int sizes[2][7] = {{5, 4, 3, 2, 0}, {7, 10, 14, 20, 30, 40, 0}};
    mfn_trial fastest = {.seconds = s->best.seconds};
    for (int up = 0; up < 2; up++)
        for (int k = 0, idle = 0; sizes[up][k] && idle < PATIENCE; k++) {
            /* MFN takes at least two cycles, and a longer basis makes each step dearer. */
            if (up && 2 * sizes[up][k] > products_of(&fastest))
                break;
            if (probe_restarts(s, sizes[up][k], &fastest))
                idle = 0;
            else if (!up || fastest.setting.ncv)
                idle++;
        }
    if (fastest.setting.ncv)
        try_setting(s, fastest.setting);
}

static void search_settings(search *s)
{
    static const int expokit_sizes[] = {6, 10, 20};
    double tolerance = safe_tolerance(s, s->reference);
    search_restarts(s);
    /* Expokit's tolerance is absolute, and errs on the safe side. */
    for (int k = 0; k < 3 && expokit_sizes[k] <= products_of(&s->best); k++)
        try_setting(
            s, (mfn_setting){MFNEXPOKIT, expokit_sizes[k], 100 * s->start_norm * tolerance, false});
    if (!s->best.converged)
        try_setting(s, (mfn_setting){MFNKRYLOV, 30, tolerance, true});
}

/* Where rounding exceeds the error allowed, two settings can agree on a wrong answer. */
static bool is_above_rounding(const search *s)
{
    int32_t n = s->block->count;
    for (size_t k = 0; k < (size_t)s->block->question.times; k++) {
        const double *x = s->reference + k * n, *before = k ? x - n : s->block->start;
        double size = block_norm(s->block, before);
        double rounding = DBL_EPSILON * s->sensitivity * fmax(size, block_norm(s->block, x));
        if (allowed_error(s, x) < rounding)
            return false;
    }
    return true;
}

static void describe(const search *s, expwalk_status status, const char *message)
{
    expwalk_result *result = s->outcome->result;
    const mfn_setting *setting = &s->best.setting;
    int32_t times = s->block->question.times;
    result->status = status;
    result->solve_seconds = s->best.seconds;
    /* The tight answer and the kept one belong to the search, not to SLEPc. */
    s->outcome->peak_bytes = s->best.peak_bytes - 16.0 * times * s->block->count;
    s->outcome->all_bytes = over_ranks(MPI_SUM, s->outcome->peak_bytes);
    result->cycles = s->best.cycles;
    snprintf(result->message, sizeof result->message, "%s", message);
    snprintf(result->method, sizeof result->method, "SLEPc %d.%d MFN %s, ncv %d, tol %.3g%s",
             SLEPC_VERSION_MAJOR, SLEPC_VERSION_MINOR, setting->type, setting->ncv,
             setting->tolerance, setting->refine ? "" : ", no reorthogonalisation");
    for (size_t k = 0; status == EXPWALK_CONVERGED && k < (size_t)times; k++) {
        size_t offset = k * s->block->count;
        result->errors[k] = fabs(block_target(s->block, s->kept + offset, s->reference + offset));
    }
}

static PetscErrorCode tune(search *s)
{
    mfn_trial tight;
    PetscCall(find_reference(s, &tight));
    if (!tight.converged) {
        s->best = tight;
        describe(s, tight.overflowed ? EXPWALK_UNRELIABLE : EXPWALK_BUDGET,
                 "MFN stopped before it had a tight answer");
        return 0;
    }
    s->best.seconds = tight.seconds + SPARE_SECONDS;
    if (is_above_rounding(s))
        search_settings(s);
    bool found = s->best.converged;
    if (!found)
        keep(s, &tight, s->reference);
    if (time_limit(s, INFINITY) < 0)
        describe(s, EXPWALK_BUDGET, "stopped before all settings had been tried");
    else if (!found)
        describe(s, EXPWALK_UNRELIABLE,
                 "this accuracy is below MFN's rounding, or no two settings agree to it");
    else
        describe(s, EXPWALK_CONVERGED, "");
    return 0;
}

static bool make_room(search *s, expwalk_error *error)
{
    const row_block *block = s->block;
    double vectors = 3.0 * block->question.times + REFERENCE_NCV + 8;
    if (!memory_check(8 * vectors * block->node_count, "SLEPc", error))
        return false;
    s->reference = block_states(block);
    s->scratch = block_states(block);
    s->kept = block_states(block);
    if (!s->reference || !s->scratch || !s->kept)
        return fail_memory(error);
    for (size_t i = 0; i < (size_t)block->question.times * block->count; i++)
        s->kept[i] = NAN;
    return true;
}

static bool solve_block(const peer_task *task, const row_block *block, peer_outcome *outcome,
                        expwalk_error *error)
{
    double budget = task->options->max_seconds > 0 ? task->options->max_seconds : INFINITY;
    search s = {.block = block, .options = task->options, .outcome = outcome};
    s.deadline = omp_get_wtime() + budget;
    s.sensitivity = target_sensitivity(block);
    s.start_norm = block_norm(block, block->start);
    bool room = make_room(&s, error);
    bool done = world_agree(room, error) && room && petsc_succeeded(tune(&s), error);
    free(s.reference);
    free(s.scratch);
    done = done && world_agree(world_rank() > 0 || peer_states_create(task, outcome, error), error);
    if (done)
        block_gather(block, s.kept, outcome->states);
    free(s.kept);
    return done;
}

static bool solve_by_slepc(peer_task *task, peer_outcome *outcome, expwalk_error *error)
{
    if (!world_agree(petsc_succeeded(ranks_begin(), error), error))
        return false;
    row_block block;
    bool done = block_create(task, &block, error) && solve_block(task, &block, outcome, error);
    block_free(&block);
    ranks_end();
    return done;
}

int main(int argc, char **argv)
{
    return peer_main(argc, argv,
                     (peer_code){.name = "slepc", .solve = solve_by_slepc, .ranks = true});
}

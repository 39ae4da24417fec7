/* expwalk-slepc: finds with hindsight the fastest setting of MFN that has the accuracy asked for,
 * judging each against a tight answer from MFN itself, and reports that setting's own run. */
#include <float.h>
#include <limits.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "harness/common/memory.h"
#include "harness/peers/mfn.h"

enum {
    REFERENCE_NCV = 16,
    PATIENCE = 2,   /* basis sizes in a row that gain nothing, before a direction is given up */
    TIGHTENINGS = 8 /* by a factor of 10 each */
};

/* Setting the first limit this far above the tight answer's time spares tiny problems from noise.
 */
static const double SPARE_SECONDS = 0.05;

typedef struct {
    const peer_task *task;
    peer_outcome *outcome;
    Mat matrix;
    double *reference, *scratch;
    double deadline;
    double sensitivity; /* bounds the change in the target for a unit change in x */
    double start_norm;
    mfn_trial best; /* `converged` once there is one; its seconds limit every other trial */
} search;

static double norm2(const double *x, int32_t n)
{
    long double sum = 0;
    for (int32_t i = 0; i < n; i++)
        sum += (long double)x[i] * x[i];
    return (double)sqrtl(sum);
}

static double target_sensitivity(const peer_task *task)
{
    switch (task->question->target) {
    case EXPWALK_MEAN:
        return 1 / sqrt(task->rows);
    case EXPWALK_SUM:
        return sqrt(task->rows);
    case EXPWALK_WEIGHTS:
        return norm2(task->question->weights, task->rows);
    default:
        return 1;
    }
}

static double allowed_error(const peer_task *task, const double *x)
{
    return fmax(task->options->eps, task->options->rtol * fabs(peer_target(task, x, NULL)));
}

static bool is_accurate(const search *s, const double *x, int32_t times)
{
    for (size_t k = 0; k < (size_t)times; k++) {
        size_t offset = k * s->task->matrix.n;
        const double *reference = s->reference + offset;
        if (!(fabs(peer_target(s->task, x + offset, reference)) <=
              allowed_error(s->task, reference)))
            return false;
    }
    return true;
}

static double time_limit(const search *s, double seconds)
{
    return fmin(seconds, s->deadline - omp_get_wtime());
}

/* MFN's tolerance, which is relative to the start's norm, that bounds the error at the state x. */
static double safe_tolerance(const search *s, const double *x)
{
    return fmax(allowed_error(s->task, x) / (s->sensitivity * s->start_norm), 1e-250);
}

/* The first tolerance guesses that x keeps its size; if it shrinks, a second run is needed. */
static PetscErrorCode find_reference(search *s, mfn_trial *tight)
{
    double tolerance = fmin(1e-8, 1e-3 * safe_tolerance(s, s->task->start)), needed = tolerance;
    do {
        tolerance = fmin(tolerance, needed / 2);
        *tight = (mfn_trial){.setting = {MFNKRYLOV, REFERENCE_NCV, tolerance, true},
                             .limit = time_limit(s, INFINITY)};
        PetscCall(mfn_run(s->task, s->matrix, tight, s->reference));
        for (size_t k = 0; tight->converged && k < (size_t)s->task->question->times; k++) {
            const double *x = s->reference + k * s->task->matrix.n;
            /* A stiff problem's first updates are tiny, but not beside the x that they make. */
            double beside_x = fmax(1e-6 * norm2(x, s->task->matrix.n) / s->start_norm, 1e-250);
            needed = fmin(k ? needed : INFINITY, fmin(beside_x, 0.05 * safe_tolerance(s, x)));
        }
    } while (tight->converged && needed < tolerance);
    return 0;
}

static void keep(search *s, const mfn_trial *trial, const double *states)
{
    const peer_task *task = s->task;
    size_t n = task->matrix.n;
    s->best = *trial;
    memcpy(s->outcome->states, states, task->question->times * n * sizeof *states);
}

/* Tightens a setting until it is accurate, or slower than the best. A setting that SLEPc cannot
 * run counts as a slow one. */
static void try_setting(search *s, mfn_setting setting)
{
    for (int attempt = 0; attempt < TIGHTENINGS; attempt++) {
        mfn_trial trial = {.setting = setting, .limit = time_limit(s, s->best.seconds)};
        if (mfn_run(s->task, s->matrix, &trial, s->scratch) || !trial.converged ||
            trial.seconds > s->best.seconds)
            return;
        if (is_accurate(s, s->scratch, s->task->question->times)) {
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
    expwalk_question first_step = *s->task->question;
    first_step.time /= first_step.times;
    first_step.times = 1;
    peer_task task = *s->task;
    task.question = &first_step;
    mfn_trial trial = {.setting = {MFNKRYLOV, ncv, 1e-300, false},
                       .limit = time_limit(s, INFINITY),
                       .observe = observe_cycle,
                       .context = &p};
    if (trial.limit <= 0 || mfn_run(&task, s->matrix, &trial, s->scratch) || !p.accurate ||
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
    int32_t n = s->task->matrix.n;
    for (size_t k = 0; k < (size_t)s->task->question->times; k++) {
        const double *x = s->reference + k * n, *before = k ? x - n : s->task->start;
        double rounding = DBL_EPSILON * s->sensitivity * fmax(norm2(before, n), norm2(x, n));
        if (allowed_error(s->task, x) < rounding)
            return false;
    }
    return true;
}

static void describe(const search *s, expwalk_status status, const char *message)
{
    expwalk_result *result = s->outcome->result;
    const mfn_setting *setting = &s->best.setting;
    result->status = status;
    result->solve_seconds = s->best.seconds;
    /* The tight answer and the kept one belong to the search, not to SLEPc. */
    s->outcome->peak_bytes = s->best.peak_bytes - 16.0 * result->times * s->task->matrix.n;
    result->cycles = s->best.cycles;
    snprintf(result->message, sizeof result->message, "%s", message);
    snprintf(result->method, sizeof result->method, "SLEPc %d.%d MFN %s, ncv %d, tol %.3g%s",
             SLEPC_VERSION_MAJOR, SLEPC_VERSION_MINOR, setting->type, setting->ncv,
             setting->tolerance, setting->refine ? "" : ", no reorthogonalisation");
    for (size_t k = 0; status == EXPWALK_CONVERGED && k < (size_t)result->times; k++) {
        size_t offset = k * s->task->matrix.n;
        result->errors[k] =
            fabs(peer_target(s->task, s->outcome->states + offset, s->reference + offset));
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
    if (omp_get_wtime() > s->deadline)
        describe(s, EXPWALK_BUDGET, "stopped before all settings had been tried");
    else if (!found)
        describe(s, EXPWALK_UNRELIABLE,
                 "this accuracy is below MFN's rounding, or no two settings agree to it");
    else
        describe(s, EXPWALK_CONVERGED, "");
    return 0;
}

static bool run_search(search *s, expwalk_error *error)
{
    PetscErrorCode code = mfn_begin(s->task, &s->matrix);
    if (!code) {
        code = tune(s);
        mfn_end(&s->matrix);
    }
    if (code == PETSC_ERR_MEM)
        return fail_memory(error);
    char *cause = NULL;
    PetscErrorMessage(code, NULL, &cause);
    return !code || fail(error, "SLEPc failed with code %d: %s", code, cause ? cause : "");
}

static bool solve_by_slepc(peer_task *task, peer_outcome *outcome, expwalk_error *error)
{
    size_t n = task->matrix.n, count = task->question->times * n;
    double budget = task->options->max_seconds > 0 ? task->options->max_seconds : INFINITY;
    if (!peer_states_create(task, outcome, error) ||
        !memory_check(8 * (double)(2 * count + (REFERENCE_NCV + 8) * n), "SLEPc", error))
        return false;
    search s = {.task = task,
                .outcome = outcome,
                .reference = expwalk_allocate(count, sizeof(double)),
                .scratch = expwalk_allocate(count, sizeof(double)),
                .deadline = omp_get_wtime() + budget,
                .sensitivity = target_sensitivity(task),
                .start_norm = norm2(task->start, task->matrix.n)};
    bool done = s.reference && s.scratch ? run_search(&s, error) : fail_memory(error);
    free(s.reference);
    free(s.scratch);
    return done;
}

int main(int argc, char **argv)
{
    return peer_main(argc, argv, "slepc", solve_by_slepc, false);
}

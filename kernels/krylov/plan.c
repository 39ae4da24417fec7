/* The forecast is: steps * the work of a step + tests of the error + first touches of vectors. */
#include "krylov/plan.h"

#include <math.h>

#include "krylov/arnoldi.h"

static const double most_stored_bytes = 4e9;

enum {
    SHORTEST_CYCLE = 4,
    LONGEST_CYCLE = 24,
    MOST_STORED = 128,
    CACHED_ROWS = 1 << 15, /* a whole basis of shorter vectors stays in cache */
    SPARE_VECTORS = 4,     /* the next vector, a conjugate partner and the two ends of a substep */
    SLOW_RESTARTS = 40     /* after this many cycles' worth, restarts have doubled the steps */
};

double ew_lanczos_step_work(const expwalk_operator *op)
{
    return ew_product_work(op) + 5 * ew_vector_work(op);
}

double ew_lanczos_replay_work(const ew_job *job)
{
    return ew_product_work(job->op) + (2 + job->question.times) * ew_vector_work(job->op);
}

/* A contour of a hundred nodes, and the eigenvalues of a tridiagonal matrix. */
double ew_lanczos_test_work(double steps)
{
    return 2e4 + 1500 * steps + 20 * steps * steps;
}

/* Gram-Schmidt reads each vector twice. */
double ew_arnoldi_step_work(const expwalk_operator *op, double size)
{
    return ew_product_work(op) + 2 * size * ew_vector_work(op);
}

double ew_schur_work(double size)
{
    return 1e4 + size * size * (150 + 5 * size);
}

double ew_arnoldi_test_work(double size, double history)
{
    return ew_schur_work(size) + 4e4 + 150 * size * size + 200 * history;
}

/* The length of the spectrum of tA. Gershgorin's discs are far too wide at a hub, whose entries off
 * the diagonal add only about the root of its degree. */
static double spectral_width(const ew_job *job)
{
    const expwalk_operator *op = job->op;
    const ew_potentials *p = op->potentials;
    double mean_diagonal = (p[0].mean - p[1].mean) / 2;
    double spread = fmax(p[0].most - mean_diagonal, p[1].most + mean_diagonal) - op->max_rate;
    return fabs(job->question.time) *
           fmin(p[0].most + p[1].most, 2 * (spread + sqrt(op->max_rate * op->mean_rate)));
}

/* Whether u is constant and the rows have one sum, which makes u an eigenvector. */
static bool starts_at_eigenvector(const ew_job *job, double digits)
{
    const expwalk_operator *op = job->op;
    const ew_potentials *sums = &op->potentials[op->negative];
    return ew_vector_is_constant(&job->question.u) && !job->question.source &&
           !(op->negative && op->positive) &&
           fabs(job->question.time) * (sums->most - sums->least) < exp(-digits);
}

/* Steps without restarts, for a real spectrum. With `digits` the log of the accuracy, a polynomial
 * needs a degree of about sqrt(width * digits) on a long interval, and digits / log(digits / width)
 * on a short one. Krylov takes about 0.7 of that, and Gauss quadrature half as many. */
static double expected_steps(const ew_job *job)
{
    const expwalk_operator *op = job->op;
    const expwalk_question *q = &job->question;
    double digits = ew_log_truncation(job), width = spectral_width(job);
    if (starts_at_eigenvector(job, digits))
        return 2;
    double steps = 0.7 * (sqrt(width * digits) + digits / log(3 + 4 * digits / (width + 1e-9)));
    if (op->symmetric && !q->source && ew_vector_is_constant(&q->u) &&
        (q->target == EXPWALK_MEAN || q->target == EXPWALK_SUM))
        steps /= 2;
    return 1 + steps;
}

/* A matrix of mixed signs without a diagonal is taken to oscillate. In short substeps, that takes
 * more than a step for each unit of the width. */
static double oscillation_steps(const ew_job *job)
{
    const expwalk_operator *op = job->op;
    bool oscillates =
        op->skew || (!op->symmetric && !op->has_diagonal && op->negative && op->positive);
    return oscillates ? 1.2 * spectral_width(job) : 0;
}

static double whole_vectors(const ew_job *job)
{
    return job->question.target == EXPWALK_VECTOR ? job->question.times : 0;
}

/* A fresh vector must be touched, written to memory and read back. Computing it again may be less.
 */
static double storing_work(const ew_job *job)
{
    return ew_touch_work(job->op) + (1 + whole_vectors(job)) * ew_vector_work(job->op);
}

static int vectors_to_store(const ew_job *job)
{
    if (whole_vectors(job) == 0 || ew_lanczos_replay_work(job) < storing_work(job))
        return 0;
    double bytes = most_stored_bytes;
    if (job->options.max_bytes)
        bytes = fmin(bytes, (double)job->options.max_bytes - ew_bytes_with(job, 2));
    return (int)fmax(0, fmin(MOST_STORED, bytes / (8.0 * job->op->n + 128)));
}

/* A constant u needs no memory, and on a 0/1 matrix its product is the rows' lengths, which need
 * none either. See recurrence.h. */
static bool starts_from_degrees(const ew_job *job)
{
    return ew_vector_is_constant(&job->question.u) && whole_vectors(job) == 0 &&
           job->op->kind == EW_SPARSE && !job->op->values;
}

/* It seldom takes more steps than twice the rows. The tests come at steps that rise by a third, so
 * together they cost three of the last. */
static ew_plan plan_lanczos(const ew_job *job, double steps)
{
    steps = fmin(steps, 2.0 * job->op->n);
    ew_plan plan = {steps, .stored = vectors_to_store(job)};
    double stored = fmin(steps, plan.stored);
    double spared = starts_from_degrees(job);
    double touched = fmin(2, steps - spared) + whole_vectors(job);
    double work = steps * ew_lanczos_step_work(job->op) - spared * ew_product_work(job->op) +
                  (2 + job->question.times) * ew_lanczos_test_work(steps) +
                  touched * ew_touch_work(job->op);
    if (whole_vectors(job) > 0)
        work += stored * storing_work(job) + (steps - stored) * ew_lanczos_replay_work(job);
    plan.forecast = (ew_forecast){work, ew_bytes_with(job, 2)};
    return plan;
}

static double restarted_bytes(const ew_job *job, const ew_plan *plan)
{
    double size = plan->restart + plan->deflate;
    return ew_bytes_with(job, (size + SPARE_VECTORS) * (1 + 1.0 / 1024)) +
           3 * 8 * (size + 2) * (size + 2);
}

/* Restarts cost a mild problem hardly a product, so long vectors get short cycles, which read and
 * touch less memory. Each cycle also passes over the answers. */
static int natural_restart(const ew_job *job, double steps)
{
    if (job->op->n <= CACHED_ROWS)
        return LONGEST_CYCLE;
    return (int)fmin(LONGEST_CYCLE, fmax(SHORTEST_CYCLE, fmax(steps / 8, whole_vectors(job))));
}

/* The caller's restart and deflation, else natural ones shortened to fit in memory. */
static ew_plan choose_cycle(const ew_job *job, double steps)
{
    const expwalk_options *o = &job->options;
    int rows = (int)fmin(INT32_MAX / 4.0, (double)job->op->n + job->question.source_terms);
    ew_plan plan = {steps, .restart = o->restart > 0 ? o->restart : natural_restart(job, steps)};
    for (;; plan.restart--) {
        plan.restart = plan.restart < rows ? plan.restart : rows;
        /* Deflation repays its passes only where there are many cycles. */
        bool repays = plan.restart > EW_ARNOLDI_SHORT && steps > 4 * plan.restart;
        plan.deflate = o->deflate >= 0 ? o->deflate : repays ? plan.restart / 4 : 0;
        plan.deflate = plan.deflate < rows - plan.restart ? plan.deflate : rows - plan.restart;
        bool fits = !o->max_bytes || restarted_bytes(job, &plan) <= (double)o->max_bytes;
        if (fits || o->restart > 0 || plan.restart <= SHORTEST_CYCLE)
            return plan;
    }
}

static ew_plan plan_restarted(const ew_job *job, double steps)
{
    ew_plan plan = choose_cycle(job, steps);
    double size = fmin(steps, plan.restart) + plan.deflate;
    plan.steps *= 1 + steps / (SLOW_RESTARTS * (plan.restart + plan.deflate));
    if (plan.restart >= job->op->n)
        plan.steps = plan.restart;
    plan.steps += oscillation_steps(job);
    /* Vectors read in a step: its own, the kept ones and their rotation, the others, the answers.
     */
    double read = 4 + 4 * plan.deflate + (job->op->symmetric ? 4 : size) + whole_vectors(job);
    double cycles = fmax(1, plan.steps / plan.restart);
    double work = plan.steps * (ew_product_work(job->op) + read * ew_vector_work(job->op)) +
                  cycles * (1 + job->question.times) * ew_arnoldi_test_work(size, 0) +
                  (size + 1 + whole_vectors(job)) * ew_touch_work(job->op);
    plan.forecast = (ew_forecast){work, restarted_bytes(job, &plan)};
    return plan;
}

ew_plan ew_plan_for(const ew_job *job, double budget)
{
    const expwalk_options *o = &job->options;
    double steps = expected_steps(job), affordable = budget / ew_lanczos_step_work(job->op);
    ew_plan restarted = plan_restarted(job, fmin(steps, affordable));
    if (o->restart > 0 || o->deflate >= 0 || !job->op->symmetric || job->question.source)
        return restarted;
    ew_plan lanczos = plan_lanczos(job, steps);
    if (lanczos.forecast.work > budget)
        lanczos.stored = 0;
    bool fits = !o->max_bytes || restarted.forecast.bytes <= (double)o->max_bytes;
    bool cheaper = steps <= affordable && restarted.forecast.work < lanczos.forecast.work;
    /* A cycle that spans the whole space is exact, where Lanczos would lose orthogonality. */
    bool exact = restarted.restart >= job->op->n && steps > 2.0 * job->op->n;
    return fits && (cheaper || exact) ? restarted : lanczos;
}

#include "krylov/plan.h"

#include <math.h>

enum {
    DEFAULT_STEPS = 20,
    DEFAULT_KEPT = 6,
    LEAST_STEPS = 4,
    MAX_WHOLE_SPACE = 1500, /* the largest system that is ever reduced in one cycle */
    SPARE_VECTORS = 4       /* the next vector, a conjugate partner and the two ends of a leg */
};

double ew_product_work(const expwalk_operator *op)
{
    if (op->kind == EW_STENCIL)
        return 0.6 * op->n;
    return 1.5 * op->n + 0.5 * (double)op->entries;
}

double ew_vector_work(const expwalk_operator *op)
{
    return 0.2 * op->n + 20;
}

double ew_bytes_with(const ew_job *job, double vectors)
{
    if (job->question.target == EXPWALK_VECTOR)
        vectors += job->question.times;
    return 8.0 * vectors * ((double)job->op->n + job->question.source_terms);
}

/* The digits asked for, as a natural logarithm. An absolute tolerance is taken to be on an answer
 * of about u's size. */
static double log_accuracy(const ew_job *job)
{
    const expwalk_question *q = &job->question;
    double size = q->target == EXPWALK_SUM      ? job->op->n
                  : q->target == EXPWALK_VECTOR ? sqrt(job->op->n)
                                                : 1;
    double accuracy = -log(fmax(job->options.rtol, job->options.eps / size));
    /* The bound is on the norm, of which an entry is a small part. */
    if (q->target == EXPWALK_ENTRY || q->target == EXPWALK_WEIGHTS)
        accuracy += log(job->op->n) / 2;
    return fmin(fmax(accuracy, 1), 40);
}

/* Steps without restarts: a polynomial needs a degree of about sqrt(width * digits) on a long
 * interval, and digits / log(digits / width) on a short one. */
static double expected_steps(const ew_job *job)
{
    const expwalk_operator *op = job->op;
    const expwalk_question *q = &job->question;
    double t = fabs(q->time), digits = log_accuracy(job);
    double width = t * (op->potentials[0].most + op->potentials[1].most);
    /* Gershgorin's discs are far too wide at a hub without a diagonal, whose eigenvalues are
     * nearer the root of its degree. */
    if (!op->has_diagonal)
        width = 2 * t * sqrt(op->max_rate * op->mean_rate);
    double steps = sqrt(width * digits) + digits / log(3 + 4 * digits / (width + 1e-9));
    bool gauss = op->symmetric && !q->source && ew_vector_is_constant(&q->u) &&
                 (q->target == EXPWALK_MEAN || q->target == EXPWALK_SUM);
    return 1 + (gauss ? 0.4 : 0.8) * steps;
}

static double restarted_bytes(const ew_job *job, ew_cycle cycle)
{
    double size = cycle.steps + cycle.kept + 2.0;
    return ew_bytes_with(job, (cycle.steps + cycle.kept + SPARE_VECTORS) * (1 + 1.0 / 1024)) +
           3 * 8 * size * size;
}

/* The caller's values, else the defaults shortened to fit in memory. */
static ew_cycle choose_cycle(const ew_job *job)
{
    const expwalk_options *o = &job->options;
    int rows = job->op->n < INT32_MAX / 4 ? job->op->n + job->question.source_terms : INT32_MAX / 4;
    ew_cycle cycle = {o->restart > 0 ? o->restart : DEFAULT_STEPS, o->deflate};
    for (;; cycle.steps--) {
        cycle.steps = cycle.steps < rows ? cycle.steps : rows;
        if (o->deflate < 0)
            cycle.kept = cycle.steps * DEFAULT_KEPT / DEFAULT_STEPS;
        cycle.kept = cycle.kept < rows - cycle.steps ? cycle.kept : rows - cycle.steps;
        bool fits = !o->max_bytes || restarted_bytes(job, cycle) <= (double)o->max_bytes;
        if (fits || o->restart > 0 || cycle.steps <= LEAST_STEPS)
            return cycle;
    }
}

static ew_plan plan_lanczos(const ew_job *job)
{
    double steps = expected_steps(job);
    double step = ew_product_work(job->op) + 5 * ew_vector_work(job->op);
    if (job->question.target == EXPWALK_VECTOR)
        step += (3 + job->question.times) * ew_vector_work(job->op);
    return (ew_plan){.steps = steps,
                     .forecast = {steps * (step + 3000 + 60 * steps), ew_bytes_with(job, 2)}};
}

static ew_plan plan_restarted(const ew_job *job)
{
    ew_cycle cycle = choose_cycle(job);
    double size = cycle.steps + cycle.kept, steps = expected_steps(job);
    steps *= 1 + steps / (20.0 * (cycle.steps + 2 * cycle.kept));
    double read = 6 + 2 * cycle.kept + fmin(steps, cycle.steps);
    double step = ew_product_work(job->op) + read * ew_vector_work(job->op) + 30 * size * size;
    return (ew_plan){true, cycle, steps, {steps * step, restarted_bytes(job, cycle)}};
}

/* One cycle that spans the whole space costs the same however stiff the matrix is. */
static ew_plan plan_whole_space(const ew_job *job)
{
    double rows = (double)job->op->n + job->question.source_terms;
    if (rows > MAX_WHOLE_SPACE)
        return (ew_plan){.forecast = {INFINITY, INFINITY}};
    ew_cycle cycle = {(int)rows, 0};
    return (ew_plan){
        true, cycle, rows, {rows * rows * (5 * rows + 1000) + 3e4, restarted_bytes(job, cycle)}};
}

ew_plan ew_plan_for(const ew_job *job, bool restarted)
{
    const expwalk_options *o = &job->options;
    if (o->restart > 0 || o->deflate >= 0)
        return plan_restarted(job);
    restarted = restarted || !job->op->symmetric || job->question.source;
    ew_plan plan = restarted ? plan_restarted(job) : plan_lanczos(job);
    ew_plan whole = plan_whole_space(job);
    bool fits = !o->max_bytes || whole.forecast.bytes <= (double)o->max_bytes;
    return fits && whole.forecast.work < plan.forecast.work ? whole : plan;
}

ew_krylov_forecast ew_krylov_predict(const ew_job *job)
{
    return ew_plan_for(job, false).forecast;
}

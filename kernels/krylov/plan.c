#include "krylov/plan.h"

#include <math.h>
#include <stdlib.h>

#include "krylov/arnoldi.h"

enum {
    SHORTEST_CYCLE = 4,
    LONGEST_CYCLE = 24,
    CACHED_ROWS = 1 << 15,  /* a whole basis of shorter vectors stays in cache */
    MAX_WHOLE_SPACE = 1500, /* the largest system that is ever reduced in one cycle */
    SPARE_VECTORS = 4       /* the next vector, a conjugate partner and the two ends of a substep */
};

/* Steps without restarts: a polynomial needs a degree of about sqrt(width * digits) on a long
 * interval, and digits / log(digits / width) on a short one. */
static double expected_steps(const ew_job *job)
{
    const expwalk_operator *op = job->op;
    const expwalk_question *q = &job->question;
    double t = fabs(q->time), digits = ew_log_accuracy(job);
    double width = t * (op->potentials[0].most + op->potentials[1].most);
    /* Gershgorin's discs are far too wide at a hub without a diagonal, whose eigenvalues are
     * nearer the root of its degree. */
    if (!op->has_diagonal)
        width = 2 * t * sqrt(op->max_rate * op->mean_rate);
    double steps = sqrt(width * digits) + digits / log(3 + 4 * digits / (width + 1e-9));
    bool gauss = op->symmetric && !q->source && ew_vector_is_constant(&q->u) &&
                 (q->target == EXPWALK_MEAN || q->target == EXPWALK_SUM);
    return gauss ? 0.5 + 0.35 * steps : 1 + 0.7 * steps;
}

static double restarted_bytes(const ew_job *job, ew_cycle cycle)
{
    double size = cycle.steps + cycle.kept + 2.0;
    return ew_bytes_with(job, (cycle.steps + cycle.kept + SPARE_VECTORS) * (1 + 1.0 / 1024)) +
           3 * 8 * size * size;
}

/* Restarts cost a mild problem hardly a product, so long vectors get short cycles, which read and
 * touch less memory. Each cycle also passes over the answers. */
static int natural_cycle(const ew_job *job, double steps)
{
    if (job->op->n <= CACHED_ROWS)
        return LONGEST_CYCLE;
    int answers = job->question.target == EXPWALK_VECTOR ? job->question.times : 0;
    return (int)fmin(LONGEST_CYCLE, fmax(SHORTEST_CYCLE, fmax(steps / 8, answers)));
}

/* The caller's values, else natural ones shortened to fit in memory. */
static ew_cycle choose_cycle(const ew_job *job, double steps)
{
    const expwalk_options *o = &job->options;
    int rows = (int)fmin(INT32_MAX / 4.0, (double)job->op->n + job->question.source_terms);
    ew_cycle cycle = {o->restart > 0 ? o->restart : natural_cycle(job, steps), o->deflate};
    for (;; cycle.steps--) {
        cycle.steps = cycle.steps < rows ? cycle.steps : rows;
        /* Deflation repays its passes only where there are many cycles. */
        if (o->deflate < 0)
            cycle.kept =
                cycle.steps > EW_ARNOLDI_SHORT && steps > 4 * cycle.steps ? cycle.steps / 4 : 0;
        cycle.kept = cycle.kept < rows - cycle.steps ? cycle.kept : rows - cycle.steps;
        bool fits = !o->max_bytes || restarted_bytes(job, cycle) <= (double)o->max_bytes;
        if (fits || o->restart > 0 || cycle.steps <= SHORTEST_CYCLE)
            return cycle;
    }
}

static ew_plan plan_lanczos(const ew_job *job)
{
    double steps = expected_steps(job), read = 5, touched = 2;
    if (job->question.target == EXPWALK_VECTOR) {
        read += job->question.times;
        touched += job->question.times + fmin(steps, EW_LANCZOS_MAX_STORED);
    }
    double step = ew_product_work(job->op) + read * ew_vector_work(job->op) + 3000 + 60 * steps;
    double work = steps * step + touched * ew_touch_work(job->op);
    return (ew_plan){.steps = steps, .forecast = {work, ew_bytes_with(job, 2)}};
}

static ew_plan plan_restarted(const ew_job *job)
{
    double steps = expected_steps(job);
    ew_cycle cycle = choose_cycle(job, steps);
    double size = fmin(steps, cycle.steps) + cycle.kept, touched = size + 1;
    steps *= 1 + steps / (40.0 * (cycle.steps + cycle.kept));
    double read = 4 + 4 * cycle.kept + (job->op->symmetric ? 2 : size);
    if (job->question.target == EXPWALK_VECTOR) {
        read += job->question.times;
        touched += job->question.times;
    }
    double small = (3e4 + 500 * size * size) * (2 + job->question.times) / cycle.steps;
    double step = ew_product_work(job->op) + read * ew_vector_work(job->op) + small;
    double work = steps * step + touched * ew_touch_work(job->op);
    return (ew_plan){true, cycle, steps, {work, restarted_bytes(job, cycle)}};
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

static ew_plan cheaper(const ew_job *job, ew_plan plan, ew_plan other)
{
    bool fits = !job->options.max_bytes || other.forecast.bytes <= (double)job->options.max_bytes;
    return fits && other.forecast.work < plan.forecast.work ? other : plan;
}

ew_plan ew_plan_for(const ew_job *job, bool restarted)
{
    ew_plan plan = plan_restarted(job);
    if (job->options.restart > 0 || job->options.deflate >= 0)
        return plan;
    if (!restarted && job->op->symmetric && !job->question.source)
        plan = cheaper(job, plan_lanczos(job), plan);
    return cheaper(job, plan, plan_whole_space(job));
}

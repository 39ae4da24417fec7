/* A caller's product of few rows. n products give all its entries, and with them every kernel and
 * its true bounds. So it gets that many as a product, and is stored if they have not answered. */
#include <stdio.h>
#include <string.h>

#include "layers/layers.h"
#include "operator/callback.h"

enum {
    MOST_ROWS = 4096
};

static const double bytes_per_place = 60; /* at most: the entries, and a kernel's copies */

typedef struct {
    const expwalk_product *product;
    int64_t left; /* columns */
    uint64_t calls;
} meter;

static int apply_metered(void *context, int32_t columns, const double *x, double *y)
{
    meter *m = context;
    if ((m->left -= columns) < 0)
        return 1;
    m->calls++;
    return m->product->apply(m->product->context, columns, x, y);
}

static bool applies(const ew_job *job)
{
    return job->op->kind == EW_CALLBACK && job->op->n <= MOST_ROWS &&
           job->op->callback.product.apply != apply_metered && ew_job_is_named(job, "auto");
}

static expwalk_code solve_stored(ew_job *job)
{
    expwalk_operator *stored = NULL;
    expwalk_code code = ew_callback_store(job->op, &stored, job->error);
    code = ew_ranks_agree(&job->ranks, code, job->error);
    job->asked = 0;
    if (!code)
        code = ew_job_pass(job, stored, &job->question);
    char *method = job->result->method;
    size_t used = strlen(method);
    snprintf(method + used, sizeof job->result->method - used, ", on the product's stored entries");
    job->result->products += (uint64_t)job->op->n;
    expwalk_operator_free(stored);
    return code;
}

static expwalk_code solve(ew_job *job)
{
    expwalk_operator metered = *job->op;
    bool can_store = !job->options.max_bytes ||
                     bytes_per_place * metered.n * metered.n < (double)job->options.max_bytes;
    ew_ranks_broadcast(&job->ranks, &can_store, sizeof can_store);
    meter m = {&job->op->callback.product, can_store ? job->op->n + 2 : INT64_MAX, 0};
    metered.callback.product.apply = apply_metered;
    metered.callback.product.context = &m;
    expwalk_code code = ew_job_pass(job, &metered, &job->question);
    bool unanswered = code ? m.left < 0 : job->result->status == EXPWALK_UNRELIABLE;
    ew_ranks_broadcast(&job->ranks, &unanswered, sizeof unanswered);
    if (!unanswered || !can_store)
        return code;
    job->result->products = m.calls;
    return solve_stored(job);
}

const ew_layer ew_small_product = {applies, solve};

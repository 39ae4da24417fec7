#include "harness/cli/answer.h"

#include <math.h>

#include "harness/sweep/words.h"

enum {
    ANSWER_FORMAT = 1
};

static json_t *number(double x)
{
    return isfinite(x) ? json_real(x) : json_null();
}

static json_t *levels(const expwalk_result *result)
{
    json_t *list = json_array();
    for (int32_t i = 0; i < result->level_count; i++) {
        const expwalk_level *level = expwalk_result_level(result, i);
        json_array_append_new(
            list, json_pack("{si sI sb so so so so so so so}", "l", level->l, "samples",
                            (json_int_t)level->samples, "difference", level->difference, "mean",
                            number(level->mean), "variance", number(level->variance), "kurtosis",
                            number(level->kurtosis), "mean_fine", number(level->mean_fine),
                            "variance_fine", number(level->variance_fine), "cost",
                            number(level->cost), "seconds", number(level->seconds)));
    }
    return list;
}

static json_t *series(const expwalk_result *result, double time)
{
    json_t *list = json_array();
    for (int32_t k = 0; k < result->times; k++) {
        double at = time * (k + 1) / result->times;
        at = isfinite(at) ? at : time * ((k + 1.0) / result->times);
        json_array_append_new(list, json_pack("{sf so so}", "time", at, "value",
                                              number(result->values[k]), "error",
                                              number(result->errors[k])));
    }
    return list;
}

static json_t *question(const answer *given)
{
    static const char *const targets[] = {"mean", "sum", "entry", "weights", "vector"};
    const expwalk_question *asked = &given->asked->question;
    const expwalk_options *options = &given->line->options;
    return json_pack("{si so so si sI ss so* sf sf sf sI ss}", "format", ANSWER_FORMAT, "problem",
                     word_unicode(given->line->request.name), "reading",
                     word_unicode(given->asked->matrix.reading), "n", problem_rows(given->asked),
                     "nnz", (json_int_t)given->entries, "target", targets[asked->target], "entry",
                     asked->target == EXPWALK_ENTRY ? word_unicode(given->asked->entry_name) : NULL,
                     "time", asked->time, "eps", options->eps, "rtol", options->rtol, "seed",
                     (json_int_t)options->seed, "walker",
                     given->result->walker == EXPWALK_EVENT ? "event" : "stepped");
}

static json_t *outcome(const answer *given)
{
    const expwalk_result *result = given->result;
    return json_pack("{ss so so ss ss so so so so so}", "kernel", result->kernel, "choice",
                     word_unicode(result->choice), "method", word_unicode(result->method), "isa",
                     result->isa, "status", expwalk_status_name(result->status), "message",
                     word_unicode(result->message), "value", number(result->value), "error",
                     number(result->error), "levels", levels(result), "series",
                     series(result, given->asked->question.time));
}

static json_t *costs(const answer *given)
{
    const expwalk_result *result = given->result;
    return json_pack("{s{sf sf sf sf sf sf} sI sI si si sO* si sI sI si}", "seconds", "load",
                     given->load_seconds, "setup", result->setup_seconds, "solve",
                     result->solve_seconds, "audit", result->audit_seconds, "bias",
                     result->bias_seconds, "serial", result->serial_seconds, "peak_bytes",
                     (json_int_t)given->peak_bytes, "proportional_bytes",
                     (json_int_t)given->proportional_bytes, "threads", result->threads, "ranks",
                     result->ranks, "placement", given->placement, "rounds", result->rounds,
                     "message_bytes", (json_int_t)result->message_bytes, "products",
                     (json_int_t)result->products, "cycles", result->cycles);
}

static void print_object(json_t *object)
{
    json_dumpf(object, stdout, 0);
    putchar('\n');
}

bool answer_print_json(const answer *given, expwalk_error *error)
{
    json_t *object = question(given);
    bool whole = !json_object_update_new(object, outcome(given)) &&
                 !json_object_update_new(object, costs(given));
    if (whole)
        print_object(object);
    json_decref(object);
    return whole || fail_memory(error);
}

void answer_print_json_failure(const expwalk_error *error)
{
    const char *cause = error->code == EXPWALK_EMEMORY       ? "memory"
                        : error->code == EXPWALK_EOVERFLOW   ? "overflow"
                        : error->code == FAILURE_UNAVAILABLE ? "unavailable"
                                                             : "input";
    json_t *object = json_pack("{si ss ss so}", "format", ANSWER_FORMAT, "status", "error", "cause",
                               cause, "message", word_unicode(error->message));
    print_object(object);
    json_decref(object);
}

#include "harness/cli/solution.h"

#include <math.h>

#include "harness/formats/vector.h"

static void print_question(const solution *given, FILE *stream)
{
    static const char *const targets[] = {"the mean", "the sum", "entry ", "the weighted sum",
                                          "all entries (the value is their 2-norm)"};
    const expwalk_question *asked = &given->asked->question;
    const char *reading = given->asked->matrix.reading;
    fprintf(stream, "problem   %s: n = %d, %lld entries%s%s\n", given->request->problem.name,
            problem_rows(given->asked), (long long)given->entries, *reading ? "; " : "", reading);
    fprintf(stream, "question  %s%s of x(t) at t = %g%s\n", targets[asked->target],
            asked->target == EXPWALK_ENTRY ? given->asked->entry_name : "", asked->time,
            asked->source_terms ? ", with a source" : "");
}

static void print_kernel(const expwalk_result *result, FILE *stream)
{
    fprintf(stream, "kernel    %s: %s; %d thread%s", result->kernel, result->method,
            result->threads, result->threads == 1 ? "" : "s");
    if (result->ranks > 1)
        fprintf(stream, " on each of %d ranks", result->ranks);
    if (result->products)
        fprintf(stream, "; %llu products", (unsigned long long)result->products);
    fputc('\n', stream);
    if (*result->choice)
        fprintf(stream, "chosen    %s\n", result->choice);
}

static void print_levels(const expwalk_result *result, FILE *stream)
{
    fprintf(stream, "\n%3s %-10s %13s %15s %11s %9s %9s %10s\n", "l", "of", "samples", "mean",
            "variance", "kurtosis", "cost", "seconds");
    for (int32_t i = 0; i < result->level_count; i++) {
        const expwalk_level *level = expwalk_result_level(result, i);
        if (level->l < 0)
            fprintf(stream, "%3s %-10s", "-", "P");
        else
            fprintf(stream, "%3d %-10s", level->l, level->difference ? "difference" : "P_l");
        fprintf(stream, " %13llu %15.8g %11.4g %9.3g %9.4g %10.3g\n",
                (unsigned long long)level->samples, level->mean, level->variance, level->kurtosis,
                level->cost, level->seconds);
    }
}

static void print_series(const expwalk_result *result, double time, FILE *stream)
{
    fprintf(stream, "\n%12s %20s %10s\n", "time", "value", "error");
    for (int32_t k = 0; k < result->times; k++)
        fprintf(stream, "%12.6g %20.12g %10.2g\n", time * (k + 1) / result->times,
                result->values[k], result->errors[k]);
}

/* Two digits more than the error leaves certain. */
static int digits_worth_showing(double value, double error)
{
    double digits = ceil(log10(fabs(value) / error)) + 2;
    return isnan(digits) ? 15 : (int)fmin(fmax(digits, 4), 15);
}

static void print_table(const solution *given, FILE *stream)
{
    const expwalk_result *result = given->result;
    print_question(given, stream);
    print_kernel(result, stream);
    if (result->level_count)
        print_levels(result, stream);
    if (result->times > 1)
        print_series(result, given->asked->question.time, stream);
    fprintf(stream, "\nvalue     %.*g\n", digits_worth_showing(result->value, result->error),
            result->value);
    if (isfinite(result->error))
        fprintf(stream, "error     %.2g\n", result->error);
    else
        fputs("error     unknown\n", stream);
    if (given->request->command == COMMAND_SOLVE || result->status != EXPWALK_CONVERGED)
        fprintf(stream, "status    %s\n", expwalk_status_name(result->status));
    fprintf(stream, "seconds   load %.3g, setup %.3g, solve %.3g\n", given->load_seconds,
            result->setup_seconds, result->solve_seconds);
    fprintf(stream, "memory    %.1f MB at the peak\n", given->peak_bytes / 1e6);
}

static void add_lists(const solution *given, answer *made)
{
    const expwalk_result *result = given->result;
    for (int32_t i = 0; i < result->level_count; i++) {
        const expwalk_level *level = expwalk_result_level(result, i);
        LIST_ADD(made->levels,
                 (answer_level){level->l, (double)level->samples, level->difference, level->mean,
                                level->variance, level->kurtosis, level->mean_fine,
                                level->variance_fine, level->cost, level->seconds});
    }
    for (int32_t k = 0; k < result->times; k++) {
        double at = made->time * (k + 1) / result->times;
        at = isfinite(at) ? at : made->time * ((k + 1.0) / result->times);
        LIST_ADD(made->series, (answer_time){at, result->values[k], result->errors[k]});
    }
}

static void print_json(const solution *given)
{
    const expwalk_question *question = &given->asked->question;
    const expwalk_options *options = &given->request->options;
    const expwalk_result *result = given->result;
    answer made = {.problem = given->request->problem.name,
                   .reading = given->asked->matrix.reading,
                   .n = problem_rows(given->asked),
                   .nnz = (double)given->entries,
                   .target = words_split(TARGET_NAMES, ", ").items[question->target],
                   .entry = question->target == EXPWALK_ENTRY ? given->asked->entry_name : "",
                   .time = question->time,
                   .eps = options->eps,
                   .rtol = options->rtol,
                   .seed = (double)options->seed,
                   .walker = words_split(WALKER_NAMES, ", ").items[result->walker],
                   .kernel = result->kernel,
                   .choice = result->choice,
                   .method = result->method,
                   .isa = result->isa,
                   .status = state_named(expwalk_status_name(result->status)),
                   .message = result->message,
                   .value = result->value,
                   .error = result->error,
                   .seconds = {given->load_seconds, result->setup_seconds, result->solve_seconds,
                               result->audit_seconds, result->bias_seconds, result->serial_seconds},
                   .peak_bytes = given->peak_bytes,
                   .proportional_bytes = given->proportional_bytes,
                   .threads = result->threads,
                   .ranks = result->ranks,
                   .placement = given->placement,
                   .rounds = result->rounds,
                   .message_bytes = (double)result->message_bytes,
                   .products = (double)result->products,
                   .cycles = result->cycles,
                   .process_seconds = NAN};
    add_lists(given, &made);
    if (given->outside) {
        made.levels = given->outside->levels;
        made.products = given->outside->products;
        made.clock = given->outside->clock;
        made.process_seconds = given->outside->process_seconds;
    }
    answer_print(&made);
}

bool solution_deliver(const solution *given, expwalk_error *error)
{
    const expwalk_result *result = given->result;
    const char *output = given->request->vector_output;
    vector_columns columns = {problem_rows(given->asked), result->times, result->vector};
    if (output && result->vector &&
        !vector_write(output, &columns, given->asked->matrix.labels, error))
        return false;
    if (given->request->json)
        print_json(given);
    else
        print_table(given, output && word_is(output, "-") ? stderr : stdout);
    fflush(stdout);
    return true;
}

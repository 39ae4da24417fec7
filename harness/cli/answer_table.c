#include "harness/cli/answer.h"

#include <math.h>

static void print_question(const answer *given, FILE *stream)
{
    static const char *const targets[] = {"the mean", "the sum", "entry ", "the weighted sum",
                                          "all entries (the value is their 2-norm)"};
    const expwalk_question *asked = &given->asked->question;
    const char *reading = given->asked->matrix.reading;
    fprintf(stream, "problem   %s: n = %d, %lld entries%s%s\n", given->line->request.name,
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

void answer_print_table(const answer *given, FILE *stream)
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
    if (!given->fixed_samples || result->status != EXPWALK_CONVERGED)
        fprintf(stream, "status    %s\n", expwalk_status_name(result->status));
    fprintf(stream, "seconds   load %.3g, setup %.3g, solve %.3g\n", given->load_seconds,
            result->setup_seconds, result->solve_seconds);
    fprintf(stream, "memory    %.1f MB at the peak\n", given->peak_bytes / 1e6);
}

#include "harness/bench/roofline.h"

#include <errno.h>
#include <math.h>

#include "harness/common/folders.h"
#include "harness/common/process.h"
#include "harness/report/gnuplot.h"
#include "harness/sweep/likwid.h"

#define GROUP "MEM"
#define VOLUME "Memory data volume [GBytes]"
#define DATA_FILE "roofline.gp"

static const double CACHED_BYTES = 16e3;

/* The best of the tests, which are separated by blanks. A short one is easily disturbed, and a roof
 * that is too low would flatter the loops, so those in the cache run three times. */
static bool measure(const char *tests, double bytes, double *best, expwalk_error *error)
{
    *best = 0;
    if (bytes == CACHED_BYTES)
        tests = word_format("%s %s %s", tests, tests, tests);
    FOR_EACH (test, words_split(tests, " ")) {
        const char *missing;
        likwid_rates rates = likwid_bench(test, bytes, 1, &missing);
        double rate = word_starts(test, "peakflops") ? rates.flops : rates.bytes;
        if (*missing || !(rate > 0))
            return fail(error, "%s: %s", test, *missing ? missing : "likwid-bench printed no rate");
        *best = fmax(*best, rate);
    }
    return true;
}

/* These tests read whatever they write, so the bytes that they state are all that move. */
bool roofs_measure(roofs *limits, expwalk_error *error)
{
    const char *isa = expwalk_isa();
    const char *width = word_is(isa, "avx512") ? "_avx512" : word_is(isa, "avx2") ? "_avx" : "";
    const char *streams = word_format("load%s update%s daxpy%s", width, width, width);
    if (!measure(streams, likwid_memory_bytes(), &limits->memory, error) ||
        !measure(streams, CACHED_BYTES, &limits->cache, error) ||
        !measure(word_format("peakflops%s", width), CACHED_BYTES, &limits->flops, error))
        return false;
    expwalk_error no_such_test;
    if (!measure(word_format("peakflops%s_fma", width), CACHED_BYTES, &limits->fused,
                 &no_such_test))
        limits->fused = NAN;
    return true;
}

static bool is_drawn(const bench_case *loop)
{
    return loop->work.flops > 0 && loop->rate > 0;
}

const char *roofline_filter(const bench_case *cases, int count, bool timed)
{
    word_list names = {0};
    for (const bench_case *each = cases; each < cases + count; each++)
        if (timed ? is_drawn(each) : each->work.flops > 0)
            LIST_ADD(names, each->name);
    return word_format("--benchmark_filter=^(%s)/", words_join(names, "|"));
}

/* Runs the loops again, so that reading the counters is in none of their times. */
static counter_readings count_traffic(const bench_case *cases, int count)
{
    expwalk_error error;
    const char *program = program_path(&error);
    if (!program)
        return (counter_readings){.missing = word_printable(error.message)};
    const char *command[] = {program, roofline_filter(cases, count, true),
                             "--benchmark_min_time=0.2"};
    return likwid_count(GROUP, (word_list){command, COUNT_OF(command)});
}

/* The first thread's; NAN if there is none. */
static double reading(counter_readings counted, const char *region, const char *name)
{
    FOR_EACH (each, counted.regions)
        FOR_EACH (row, each.rows)
            if (word_is(each.name, region) && word_is(row.key, name) &&
                row.values.items[0].number > 0)
                return row.values.items[0].number;
    return NAN;
}

/* Bytes to and from memory for an item. A region is one batch. */
static double counted_bytes(counter_readings counted, const bench_case *loop)
{
    return 1e9 * reading(counted, loop->name, VOLUME) /
           (reading(counted, loop->name, "call count") * loop->batch);
}

static scalar_list place_loop(const roofs *limits, const bench_case *loop, double counted)
{
    bench_work work = loop->work;
    double intensity = work.flops / work.bytes, flops = work.flops * loop->rate;
    double fed = intensity * (work.cached ? limits->cache : limits->memory);
    const char *roof = fed > limits->flops ? "arithmetic" : work.cached ? "cache" : "memory";
    printf("%-27s %8.3g %10.3g %10s %7.0f%%  %s\n", loop->name, flops / 1e9, intensity,
           isnan(counted) ? "-" : word_format("%.3g", work.flops / counted),
           100 * flops / fmin(fed, limits->flops), roof);
    return ROW(scalar_of_text(loop->name), real(intensity), real(flops),
               scalar_of_number(work.cached), real(work.flops / counted));
}

static scalar_rows place_loops(const roofs *limits, const bench_case *cases, int count,
                               const char **footnote)
{
    counter_readings counted = count_traffic(cases, count);
    scalar_rows loops = {0};
    const char *missing = *counted.missing ? counted.missing : GROUP " gave no " VOLUME;
    printf("\nroofs of one core: memory %.3g GB/s, first-level cache %.3g GB/s, %.3g Gflop/s\n"
           "%-27s %8s %10s %10s %8s  %s\n",
           limits->memory / 1e9, limits->cache / 1e9, limits->flops / 1e9, "loop", "Gflop/s",
           "flop/byte", "counted", "of roof", "roof");
    for (const bench_case *each = cases; each < cases + count; each++) {
        if (!is_drawn(each))
            continue;
        double bytes = counted_bytes(counted, each);
        LIST_ADD(loops, place_loop(limits, each, bytes));
        if (!isnan(bytes))
            missing = NULL;
    }
    if (missing)
        printf("No traffic was counted: %s\n", missing);
    *footnote = missing ? "Bytes as stated; no traffic was counted" : "";
    return loops;
}

static bool write_data(const roofs *limits, scalar_rows loops, const char *footnote,
                       expwalk_error *error)
{
    FILE *out = fopen(DATA_FILE, "we");
    if (!out)
        return fail(error, DATA_FILE ": %s", strerror(errno));
    write_text_variable(out, "footnote", footnote);
    fprintf(out, "memory = %e\ncache = %e\nflops = %e\nfused = %s\n", limits->memory, limits->cache,
            limits->flops, isnan(limits->fused) ? "NaN" : word_format("%e", limits->fused));
    write_arrays(out, "loop", "name intensity flops cached counted", loops);
    return !fclose(out) || fail(error, DATA_FILE ": %s", strerror(errno));
}

static bool run_gnuplot(const char *format, expwalk_error *error)
{
    const char *style = data_path("plots/style.gp", error);
    const char *script = data_path("plots/roofline.gp", error);
    const char *output =
        word_format("figure_format = '%s'; figure_file = 'roofline.%s'", format, format);
    const char *argv[] = {"gnuplot", "-d",      "-e",
                          output,    DATA_FILE, style,
                          script,    "-e",      "unset multiplot; unset output",
                          NULL};
    process_result result = {0};
    bool drawn = style && script && process_run(&(process_request){.argv = argv}, &result, error) &&
                 (!result.status || fail(error, "gnuplot: %s", word_last_line(result.errors)));
    process_result_free(&result);
    return drawn;
}

bool roofline_draw(const roofs *limits, const bench_case *cases, int count, expwalk_error *error)
{
    bool any = false;
    for (int i = 0; i < count; i++)
        any |= is_drawn(&cases[i]);
    if (!any)
        return fail(error, "the filter leaves no loop whose flops are stated");
    const char *footnote;
    scalar_rows loops = place_loops(limits, cases, count, &footnote);
    return write_data(limits, loops, footnote, error) && run_gnuplot("svg", error) &&
           run_gnuplot("pdf", error);
}

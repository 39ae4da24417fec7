#include "harness/sweep/likwid.h"

#include <math.h>
#include <stdlib.h>

#include "harness/common/memory.h"
#include "harness/common/process.h"
#include "harness/sweep/machine.h"

#define TOOL_SECONDS 60
#define COUNTED_SECONDS 600
#define BENCH_TRAFFIC 5e9 /* bytes that a test moves at the least */

/* The tool's output; or NULL, and then *missing says why. */
static const char *run_for(const char *const *argv, double seconds, const char **missing)
{
    static const char *const environment[] = {"OPENBLAS_NUM_THREADS=1", "LC_ALL=C", NULL};
    process_request request = {.argv = argv, .environment = environment, .timeout = seconds};
    process_result result = {0};
    expwalk_error error;
    bool ran = (process_exists(argv[0]) || fail(&error, "%s is not installed", argv[0])) &&
               process_run(&request, &result, &error);
    if (ran && result.status) {
        const char *said = *result.errors ? result.errors : result.output;
        ran = fail(&error, "%s failed: %.*s", argv[0], (int)strcspn(said, "\n"), said);
    }
    const char *output = ran ? word_unicode(result.output) : NULL;
    *missing = ran ? "" : word_printable(error.message);
    process_result_free(&result);
    return output;
}

static const char *run_tool(const char *const *argv, const char **missing)
{
    return run_for(argv, TOOL_SECONDS, missing);
}

static double number_after(const char *text, const char *label)
{
    const char *found = strstr(text, label);
    return found ? strtod(found + strlen(label), NULL) : 0;
}

run_topology likwid_topology(void)
{
    run_topology topology = run_blank().topology;
    const char *text = run_tool((const char *[]){"likwid-topology", "-O", NULL}, &topology.missing);
    if (!text)
        return topology;
    topology.sockets = number_after(text, "\nSockets:,");
    topology.cores_per_socket = number_after(text, "\nCores per socket:,");
    topology.threads_per_core = number_after(text, "\nThreads per core:,");
    topology.numa_domains = number_after(text, "\nNUMA domains:,");
    for (const char *size = text; (size = strstr(size, "\nSize:,"));) {
        size += strlen("\nSize:,");
        LIST_ADD(topology.caches, word_part(size, strcspn(size, ",\n")));
    }
    return topology;
}

double likwid_memory_bytes(void)
{
    return fmin(1e9, (double)memory_available() / 4);
}

/* likwid's domain N lists the CPUs that it is allowed, with those of a core side by side, and
 * takes the first few. No stride skips the siblings where cores differ in their number, so it is
 * allowed none of them. */
static const char *run_on_cores(const char *const *argv, int cores, const char **missing)
{
    machine_cpus found;
    machine_find_cpus(&found);
    machine_confine(&found, cores);
    const char *text = run_tool(argv, missing);
    machine_confine(&found, found.cpu_count);
    return text;
}

likwid_rates likwid_bench(const char *test, double bytes, int cores, const char **missing)
{
    const char *passes = word_format("%.0f", ceil(BENCH_TRAFFIC / bytes));
    const char *group = bytes < 1e7 ? word_format("N:%.0fkB:%d", bytes / 1e3, cores)
                                    : word_format("N:%.0fMB:%d", bytes / 1e6, cores);
    const char *argv[] = {"likwid-bench", "-t", test, "-i", passes, "-W", group, NULL};
    const char *text = run_on_cores(argv, cores, missing);
    if (!text)
        return (likwid_rates){0};
    likwid_rates rates = {1e6 * number_after(text, "\nMByte/s:"),
                          1e6 * number_after(text, "\nMFlops/s:")};
    if (!(rates.bytes > 0 && rates.bytes < 1e18))
        *missing = "likwid-bench printed no bandwidth";
    return rates;
}

static bool add_rate(run_bandwidth *bandwidth, int threads)
{
    likwid_rates rates =
        likwid_bench(bandwidth->test, likwid_memory_bytes(), threads, &bandwidth->missing);
    LIST_ADD(bandwidth->bytes_per_second, (bandwidth_rate){threads, rates.bytes});
    return !*bandwidth->missing;
}

run_bandwidth likwid_bandwidth(int cores)
{
    run_bandwidth bandwidth = {.test = word_is(expwalk_isa(), "portable") ? "load" : "load_avx",
                               .separate_cores = true};
    bool measured = add_rate(&bandwidth, 1) && (cores == 1 || add_rate(&bandwidth, cores));
    return measured ? bandwidth : (run_bandwidth){.missing = bandwidth.missing};
}

bool likwid_bandwidth_is_sound(const run_record *run)
{
    return run->bandwidth.bytes_per_second.count &&
           (run->bandwidth.separate_cores || run->topology.threads_per_core == 1);
}

const char *likwid_obstacle(word_list wrapper, const char *program)
{
    word_list words = words_plus(wrapper, (word_list){(const char *[]){program, "--version"}, 2});
    const char *missing, *text = run_tool(words_argv(words), &missing);
    /* Without counters likwid-perfctr may end without having started the program. */
    if (text && !strstr(text, word_format("expwalk %s\n", expwalk_version())))
        return word_format("%s did not start the program", wrapper.items[0]);
    return missing;
}

typedef struct {
    named_values row;
    const char *counter; /* NULL unless the row is an event's */
} counter_row;

typedef LIST(counter_row) counter_rows;

/* NAME,[COUNTER,]VALUE,VALUE...; a header row has no numbers, and adds nothing. */
static void add_row(counter_rows *rows, const char *line)
{
    size_t length = strcspn(line, ",");
    counter_row read = {.row.key = word_part(line, length)};
    bool has_number = false;
    FOR_EACH (field, words_split(line + length, ",")) {
        double number = word_number(field);
        has_number |= !isnan(number);
        if (!isnan(number) || word_listed(field, "-, nan, -nan, inf, -inf"))
            LIST_ADD(read.row.values, (scalar){VALUE_REAL, .number = number});
        else if (!read.row.values.count)
            read.counter = field;
    }
    if (has_number || (read.counter && read.row.values.count))
        LIST_ADD(*rows, read);
}

/* An event on several counters, such as one for each memory channel, becomes EVENT:COUNTER. */
static named_values_list name_apart(counter_rows rows)
{
    dictionary uses = {0};
    named_values_list named = {0};
    FOR_EACH (each, rows)
        dictionary_count(&uses, each.row.key);
    FOR_EACH (each, rows) {
        if (each.counter && *(size_t *)dictionary_get(uses, each.row.key) > 1)
            each.row.key = word_format("%s:%s", each.row.key, each.counter);
        LIST_ADD(named, each.row);
    }
    return named;
}

/* The region that a table's rows belong to; NULL for a table of statistics over threads. */
static counter_rows *region_of(dictionary *regions, const char *header)
{
    char name[128];
    if (sscanf(header, "TABLE,Region %127[^,]", name) != 1 || strstr(header, " STAT,"))
        return NULL;
    return dictionary_make(regions, word_format("%s", name), sizeof(counter_rows));
}

counter_readings likwid_counters(const char *group, const char *output)
{
    dictionary regions = {0};
    counter_rows *region = NULL;
    FOR_EACH (line, words_split(word_unicode(output), "\n"))
        if (word_starts(line, "TABLE,") || word_starts(line, "STRUCT,"))
            region = region_of(&regions, line);
        else if (region)
            add_row(region, line);
    counter_readings readings = {
        .group = group, .missing = regions.count ? "" : "likwid-perfctr printed no marker region"};
    FOR_EACH (each, regions)
        LIST_ADD(readings.regions,
                 (counter_region){each.key, name_apart(*(counter_rows *)each.item)});
    return readings;
}

counter_readings likwid_count(const char *group, word_list command)
{
    word_list wrapper = words_split(word_format("likwid-perfctr -C N:0 -g %s -O -m", group), " ");
    const char *missing,
        *text = run_for(words_argv(words_plus(wrapper, command)), COUNTED_SECONDS, &missing);
    return text ? likwid_counters(group, text)
                : (counter_readings){.group = group, .missing = missing};
}

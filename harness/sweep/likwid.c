#include "harness/sweep/likwid.h"

#include <math.h>
#include <stdlib.h>

#include "harness/common/memory.h"
#include "harness/common/process.h"

#define TOOL_SECONDS 60

/* The tool's output; or NULL, and then *missing says why. */
static const char *run_tool(const char *const *argv, const char **missing)
{
    static const char *const environment[] = {"OPENBLAS_NUM_THREADS=1", "LC_ALL=C", NULL};
    process_request request = {.argv = argv, .environment = environment, .timeout = TOOL_SECONDS};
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

static bool add_rate(run_bandwidth *bandwidth, int threads)
{
    const char *group =
        word_format("N:%.0fMB:%d", fmin(1000, (double)memory_available() / 4e6), threads);
    const char *argv[] = {"likwid-bench", "-t", bandwidth->test, "-i", "5", "-W", group, NULL};
    const char *text = run_tool(argv, &bandwidth->missing);
    double rate = text ? 1e6 * number_after(text, "\nMByte/s:") : 0;
    if (text && !(rate > 0 && rate < 1e18))
        bandwidth->missing = "likwid-bench printed no bandwidth";
    LIST_ADD(bandwidth->bytes_per_second, (bandwidth_rate){threads, rate});
    return !*bandwidth->missing;
}

run_bandwidth likwid_bandwidth(int cores)
{
    run_bandwidth bandwidth = {.test = word_is(expwalk_isa(), "portable") ? "load" : "load_avx"};
    bool measured = add_rate(&bandwidth, 1) && (cores == 1 || add_rate(&bandwidth, cores));
    return measured ? bandwidth : (run_bandwidth){.missing = bandwidth.missing};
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

/* NAME,[COUNTER,]VALUE,VALUE...; a header row has no numbers, and adds nothing. */
static void add_row(counter_region *region, const char *line)
{
    size_t length = strcspn(line, ",");
    named_values row = {word_part(line, length), {0}};
    bool has_number = false;
    FOR_EACH (field, words_split(line + length, ",")) {
        double number = word_number(field);
        has_number |= !isnan(number);
        if (!isnan(number) || word_listed(field, "-, nan, -nan, inf, -inf"))
            LIST_ADD(row.values, (scalar){VALUE_REAL, .number = number});
    }
    if (has_number)
        LIST_ADD(region->rows, row);
}

/* The region that a table's rows belong to; NULL for a table of statistics over threads. */
static counter_region *region_of(dictionary *regions, const char *header)
{
    char name[128];
    if (sscanf(header, "TABLE,Region %127[^,]", name) != 1 || strstr(header, " STAT,"))
        return NULL;
    return dictionary_make(regions, word_format("%s", name), sizeof(counter_region));
}

counter_readings likwid_counters(const char *group, const char *output)
{
    dictionary regions = {0};
    counter_region *region = NULL;
    FOR_EACH (line, words_split(word_unicode(output), "\n"))
        if (word_starts(line, "TABLE,") || word_starts(line, "STRUCT,"))
            region = region_of(&regions, line);
        else if (region)
            add_row(region, line);
    counter_readings readings = {
        .group = group, .missing = regions.count ? "" : "likwid-perfctr printed no marker region"};
    FOR_EACH (each, regions)
        LIST_ADD(readings.regions, (counter_region){each.key, ((counter_region *)each.item)->rows});
    return readings;
}

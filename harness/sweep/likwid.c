#include "harness/sweep/likwid.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "harness/common/memory.h"
#include "harness/common/process.h"
#include "harness/sweep/records.h"
#include "harness/sweep/words.h"

#define TOOL_SECONDS 60

/* {"output": text}, or {"missing": reason}. */
static json_t *run_tool(const char *const *argv)
{
    static const char *const environment[] = {"OPENBLAS_NUM_THREADS=1", "LC_ALL=C", NULL};
    if (!process_exists(argv[0]))
        return json_pack("{ss+}", "missing", argv[0], " is not installed");
    process_request request = {.argv = argv, .environment = environment, .timeout = TOOL_SECONDS};
    process_result result;
    expwalk_error error;
    if (!process_run(&request, &result, &error))
        return json_pack("{so}", "missing", word_printable(error.message));
    json_t *answer;
    if (result.status == 0) {
        answer = json_pack("{so}", "output", word_format("%s", result.output));
    } else {
        const char *said = *result.errors ? result.errors : result.output;
        (void)fail(&error, "%s failed: %.*s", argv[0], (int)strcspn(said, "\n"), said);
        answer = json_pack("{so}", "missing", word_printable(error.message));
    }
    process_result_free(&result);
    return answer;
}

static double number_after(const char *text, const char *label)
{
    const char *found = strstr(text, label);
    return found ? strtod(found + strlen(label), NULL) : 0;
}

json_t *likwid_topology(void)
{
    json_t *tool = run_tool((const char *[]){"likwid-topology", "-O", NULL});
    if (record_at(tool, "missing"))
        return tool;
    const char *text = record_text(tool, "output");
    json_t *caches = json_array();
    for (const char *size = text; (size = strstr(size, "\nSize:,"));) {
        size += strlen("\nSize:,");
        words_add(caches, "%.*s", (int)strcspn(size, ",\n"), size);
    }
    json_t *topology =
        json_pack("{si si si si so}", "sockets", (int)number_after(text, "\nSockets:,"),
                  "cores_per_socket", (int)number_after(text, "\nCores per socket:,"),
                  "threads_per_core", (int)number_after(text, "\nThreads per core:,"),
                  "numa_domains", (int)number_after(text, "\nNUMA domains:,"), "caches", caches);
    json_decref(tool);
    return topology;
}

/* Appends to `rates` and returns NULL, or returns why it cannot. */
static json_t *measure_bandwidth(const char *test, int threads, json_t *rates)
{
    char group[64];
    snprintf(group, sizeof group, "N:%.0fMB:%d", fmin(1000, (double)memory_available() / 4e6),
             threads);
    json_t *tool =
        run_tool((const char *[]){"likwid-bench", "-t", test, "-i", "5", "-W", group, NULL});
    if (record_at(tool, "missing"))
        return tool;
    double rate = 1e6 * number_after(record_text(tool, "output"), "\nMByte/s:");
    json_decref(tool);
    if (!(rate > 0 && rate < 1e18))
        return json_pack("{ss}", "missing", "likwid-bench printed no bandwidth");
    json_array_append_new(rates,
                          json_pack("{si sI}", "threads", threads, "value", (json_int_t)rate));
    return NULL;
}

json_t *likwid_bandwidth(int cores)
{
    const char *test = strcmp(expwalk_isa(), "portable") == 0 ? "load" : "load_avx";
    json_t *rates = json_array(), *missing = measure_bandwidth(test, 1, rates);
    if (!missing && cores > 1)
        missing = measure_bandwidth(test, cores, rates);
    json_t *bandwidth =
        missing ? missing : json_pack("{ss sO}", "test", test, "bytes_per_second", rates);
    json_decref(rates);
    return bandwidth;
}

json_t *likwid_obstacle(const json_t *wrapper, const char *program)
{
    json_t *words = json_deep_copy(wrapper);
    words_add(words, "%s", program);
    words_add(words, "--version");
    const char **argv = words_list(words);
    json_t *tool = run_tool(argv), *obstacle = json_incref(record_at(tool, "missing"));
    /* Without counters likwid-perfctr may end without having started the program. */
    char greeting[64];
    snprintf(greeting, sizeof greeting, "expwalk %s\n", expwalk_version());
    if (!obstacle && !strstr(record_text(tool, "output"), greeting))
        obstacle = word_format("%s did not start the program", argv[0]);
    free(argv);
    json_decref(tool);
    json_decref(words);
    return obstacle ? obstacle : json_null();
}

/* NAME,[COUNTER,]VALUE,VALUE...; a header row has no numbers, and adds nothing. */
static void add_row(json_t *region, char *row)
{
    const char *name = strsep(&row, ",");
    json_t *values = json_array();
    bool has_number = false;
    for (const char *field; (field = strsep(&row, ","));) {
        double number = word_number(field);
        has_number |= !isnan(number);
        if (!isnan(number))
            json_array_append_new(values, json_real(number));
        else if (word_listed(field, "-, nan, -nan, inf, -inf"))
            json_array_append_new(values, json_null());
    }
    if (has_number)
        json_object_set(region, name, values);
    json_decref(values);
}

/* The object that a table's rows belong in; NULL for a table of statistics over threads. */
static json_t *region_of(json_t *regions, const char *header)
{
    char name[128];
    if (sscanf(header, "TABLE,Region %127[^,]", name) != 1 || strstr(header, " STAT,"))
        return NULL;
    if (!json_object_get(regions, name))
        json_object_set_new(regions, name, json_object());
    return json_object_get(regions, name);
}

json_t *likwid_counters(const char *group, const char *output)
{
    json_t *regions = json_object(), *region = NULL;
    char *copy = strdup(output), *rest = copy;
    for (char *line; (line = strsep(&rest, "\n"));)
        if (strncmp(line, "TABLE,", 6) == 0 || strncmp(line, "STRUCT,", 7) == 0)
            region = region_of(regions, line);
        else if (region)
            add_row(region, line);
    free(copy);
    json_t *counters = json_object_size(regions)
                           ? json_pack("{ss sO}", "group", group, "regions", regions)
                           : json_pack("{ss ss}", "group", group, "missing",
                                       "likwid-perfctr printed no marker region");
    json_decref(regions);
    return counters;
}

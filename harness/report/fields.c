#include "harness/report/fields.h"

#include <stddef.h>
#include <string.h>

#define SETTING(name, heading)                                                                     \
    {                                                                                              \
        name, heading, FIELD_SETTING, 6, NULL                                                      \
    }
#define PARAMETER_PREFIX "problem."

const field report_fields[] = {
    {"problem", "problem", FIELD_NAME, 0, NULL},
    {"spec", "problem", FIELD_NAME, 0, NULL},
    {"grid", "grid", FIELD_NAME, 0, NULL},
    {"command", "command", FIELD_NAME, 0, NULL},
    {"method", "method", FIELD_NAME, 0, NULL},
    {"kernel", "kernel", FIELD_NAME, 0, NULL},
    {"walker", "walker", FIELD_NAME, 0, NULL},
    {"target", "target", FIELD_NAME, 0, NULL},
    {"parallel", "parallel by", FIELD_NAME, 0, NULL},
    SETTING("eps", "ε"),
    SETTING("rtol", "rtol"),
    SETTING("l0", "l0"),
    SETTING("cores", "cores"),
    SETTING("threads", "threads"),
    SETTING("ranks", "ranks"),
    SETTING("time", "t"),
    SETTING("times", "times"),
    SETTING("restart", "restart"),
    SETTING("deflate", "deflate"),
    SETTING("samples", "samples"),
    SETTING("levels", "levels"),
    SETTING("entry", "entry"),
    SETTING("weights", "weights"),
    SETTING("u", "u"),
    SETTING("source", "source"),
    SETTING("seed", "seed"),
    SETTING("isa", "isa"),
    SETTING("max-seconds", "max-seconds"),
    SETTING("memory", "memory limit"),
    SETTING("stored", "stored"),
    SETTING("directed", "directed"),
    SETTING("undirected", "undirected"),
    SETTING("transpose", "transpose"),
    {"seconds", "time (s)", FIELD_TIME, 3, NULL},
    {"solve_seconds", "solve time (s)", FIELD_TIME, 3, "result/seconds/solve"},
    {"setup_seconds", "set-up time (s)", FIELD_TIME, 3, "result/seconds/setup"},
    {"load_seconds", "load time (s)", FIELD_TIME, 3, "result/seconds/load"},
    {"serial_seconds", "serial time (s)", FIELD_TIME, 3, "result/seconds/serial"},
    {"audit_seconds", "audit time (s)", FIELD_TIME, 3, "result/seconds/audit"},
    {"bias_seconds", "bias check time (s)", FIELD_TIME, 3, "result/seconds/bias"},
    {"n", "unknowns", FIELD_RESULT, 6, "result/n"},
    {"nnz", "entries", FIELD_RESULT, 6, "result/nnz"},
    {"value", "value", FIELD_RESULT, 10, "result/value"},
    {"error", "estimated error", FIELD_RESULT, 2, "result/error"},
    {"reference", "reference", FIELD_RESULT, 10, "check/value"},
    {"distance", "distance from reference", FIELD_RESULT, 2, "check/distance"},
    {"rms", "RMS error / ε", FIELD_RESULT, 3, NULL},
    {"runs", "runs", FIELD_RESULT, 6, NULL},
    {"megabytes", "peak memory (MB)", FIELD_RESULT, 3, NULL},
    {"chosen", "kernel chosen", FIELD_RESULT, 0, "result/kernel"},
    {"products", "products", FIELD_RESULT, 6, "result/products"},
    {"rounds", "rounds", FIELD_RESULT, 6, "result/rounds"},
    {"message_bytes", "message bytes", FIELD_RESULT, 3, "result/message_bytes"},
    {"first_level", "coarsest level", FIELD_RESULT, 3, NULL},
    {"last_level", "finest level", FIELD_RESULT, 3, NULL},
    {"work", "counted work", FIELD_RESULT, 3, NULL},
    {"scaled_work", "ε² × counted work", FIELD_RESULT, 3, NULL},
    {"speedup", "speed-up", FIELD_RESULT, 3, NULL},
    {"efficiency", "efficiency", FIELD_RESULT, 2, NULL},
    {"mean_slope", "slope of log2 mean", FIELD_RESULT, 3, NULL},
    {"variance_slope", "slope of log2 variance", FIELD_RESULT, 3, NULL},
    {"cost_slope", "slope of log2 time a sample", FIELD_RESULT, 2, NULL},
    {"nodes", "nodes", FIELD_RESULT, 6, "result/nodes"},
    {"tetrahedra", "tetrahedra", FIELD_RESULT, 6, "result/tetrahedra"},
    {"negative_share", "share of negative entries", FIELD_RESULT, 3, "result/negative_share"},
    {"variance", "variance of a path", FIELD_RESULT, 3, "result/variance"},
    {NULL, NULL, FIELD_SETTING, 0, NULL},
};

static const field *find(const char *name)
{
    for (const field *known = report_fields; known->name; known++)
        if (strcmp(known->name, name) == 0)
            return known;
    return NULL;
}

static bool is_parameter(const char *name)
{
    return strncmp(name, PARAMETER_PREFIX, strlen(PARAMETER_PREFIX)) == 0;
}

bool field_exists(const char *name)
{
    return find(name) || is_parameter(name);
}

field field_named(const char *name)
{
    const field *known = find(name);
    const char *heading = is_parameter(name) ? name + strlen(PARAMETER_PREFIX) : name;
    return known ? *known : (field)SETTING(name, heading);
}

#include "harness/common/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

/* The number after `key` on the first line that starts with it, or `otherwise`. */
static double read_figure(const char *path, const char *key, double otherwise)
{
    FILE *file = fopen(path, "re");
    if (!file)
        return otherwise;
    char line[256];
    size_t length = strlen(key);
    double figure = otherwise;
    while (fgets(line, sizeof line, file))
        if (strncmp(line, key, length) == 0) {
            char *end;
            double number = strtod(line + length, &end);
            figure = end > line + length ? number : otherwise;
            break;
        }
    fclose(file);
    return figure;
}

static double limit_headroom(int resource, const char *used)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    return (double)limit.rlim_cur - 1024 * read_figure("/proc/self/status", used, 0);
}

/* The least headroom of this process's control group and those above it (cgroup v2). */
static double group_headroom(void)
{
    char line[1024] = "", path[1100];
    FILE *file = fopen("/proc/self/cgroup", "re");
    if (!file)
        return INFINITY;
    while (fgets(line, sizeof line, file) && strncmp(line, "0::", 3) != 0)
        line[0] = 0;
    fclose(file);
    line[strcspn(line, "\n")] = 0;
    double headroom = INFINITY;
    for (char *end = line[0] ? strchr(line, 0) : NULL; end; end = strrchr(line, '/')) {
        *end = 0;
        snprintf(path, sizeof path, "/sys/fs/cgroup%s/memory.max", line + 3);
        double limit = read_figure(path, "", INFINITY);
        snprintf(path, sizeof path, "/sys/fs/cgroup%s/memory.stat", line + 3);
        headroom = fmin(headroom, limit - read_figure(path, "anon ", 0));
    }
    return headroom;
}

size_t memory_available(void)
{
    double bytes = 1024 * read_figure("/proc/meminfo", "MemAvailable:", 0x1p50);
    bytes = fmin(bytes, group_headroom());
    bytes = fmin(bytes, limit_headroom(RLIMIT_AS, "VmSize:"));
    bytes = fmin(bytes, limit_headroom(RLIMIT_DATA, "VmData:"));
    return (size_t)fmax(bytes, 1);
}

bool memory_check(double bytes, const char *what, expwalk_error *error)
{
    double available = (double)memory_available();
    if (bytes <= available)
        return true;
    describe_failure(error, EXPWALK_EMEMORY,
                     "too little memory: %s needs %.3g GB, and %.3g GB are available", what,
                     bytes / 1e9, available / 1e9);
    return false;
}

size_t memory_peak(void)
{
    return (size_t)(1024 * read_figure("/proc/self/status", "VmHWM:", 0));
}

size_t memory_proportional(void)
{
    return (size_t)(1024 * read_figure("/proc/self/smaps_rollup", "Pss:", 0));
}

#include "harness/cli/markers.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

bool markers_wanted(void)
{
    return getenv("LIKWID_FILEPATH");
}

/* ISO C has no cast from dlsym's result to a function pointer. */
static bool find(void *library, const char *name, void *function)
{
    void *symbol = dlsym(library, name);
    memcpy(function, &symbol, sizeof symbol);
    return symbol;
}

/* The library is loaded only now, because its constructor would cost every run 50 ms. */
bool markers_open(markers *marks, int threads, expwalk_error *error)
{
    if (!*LIKWID_LIBRARY)
        return fail(error, "this build has no likwid; install it and configure again");
    void (*init)(void), (*thread_init)(void);
    markers found = {.threads = threads};
    void *library = dlopen(LIKWID_LIBRARY, RTLD_NOW);
    if (!library || !find(library, "likwid_markerInit", &init) ||
        !find(library, "likwid_markerThreadInit", &thread_init) ||
        !find(library, "likwid_markerStartRegion", &found.start) ||
        !find(library, "likwid_markerStopRegion", &found.stop) ||
        !find(library, "likwid_markerClose", &found.close))
        return fail(error, "%s", dlerror());
    init();
#pragma omp parallel num_threads(threads)
    thread_init();
    *marks = found;
    return true;
}

void markers_mark(const markers *marks, const char *name, bool begin)
{
    if (!marks->start)
        return;
#pragma omp parallel num_threads(marks->threads)
    (begin ? marks->start : marks->stop)(name);
}

void markers_close(markers *marks)
{
    if (marks->close)
        marks->close();
    *marks = (markers){0};
}

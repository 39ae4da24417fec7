#!/usr/bin/env bash
# Marker regions, seen by a stand-in for likwid's library, since few test machines have counters.
# shellcheck source=tests/support/lib.sh
. "$EXPWALK_SOURCE/tests/support/lib.sh"
need_program cc

export LIKWID_FILEPATH=$PWD/marks
exits 0 expwalk solve heat:nx=8 --kernel mlmc --rtol 1e-2
! grep -q 'no regions' err || die "the real library does not load: $(cat err)"

cat >likwid.c <<'C'
#include <stdio.h>
#include <string.h>
void likwid_markerInit(void)
{
    char line[4096];
    FILE *status = fopen("/proc/self/status", "r");
    while (fgets(line, sizeof line, status))
        if (strncmp(line, "Threads:", 8) == 0)
            fprintf(stderr, "init among %s", line + 9);
    fclose(status);
}
void likwid_markerThreadInit(void) { fputs("thread\n", stderr); }
void likwid_markerClose(void) { fputs("close\n", stderr); }
int likwid_markerStartRegion(const char *name) { return fprintf(stderr, "start %s\n", name); }
int likwid_markerStopRegion(const char *name) { return fprintf(stderr, "stop %s\n", name); }
C
cc -shared -fPIC likwid.c -o liblikwid.so

# marks "REGION..." OPTION...: each region is begun and ended equally often.
marks() {
    local region regions=$1
    shift
    LD_LIBRARY_PATH=$PWD exits 0 expwalk solve heat:nx=8 --rtol 1e-2 --threads 2 "$@"
    for region in $regions; do
        grep -qx "start $region" err || die "no region $region"
        [ "$(grep -cx "start $region" err)" = "$(grep -cx "stop $region" err)" ] ||
            die "$region is not closed"
    done
    grep -qx 'init among 1' err || die "threads were started before likwid: $(grep init err)"
    grep -qx close err || die "the markers were not closed"
}
marks "setup level-3 level-7" --kernel mlmc
marks "setup product orthogonalise" --kernel krylov --restart 5

# likwid and the threads start before the first clock does, which is that of loading.
LD_LIBRARY_PATH=$PWD exits 2 expwalk solve absent.mtx --threads 2
[ "$(head -n 4 err | xargs)" = 'init among 1 thread thread close' ] || die "in this order: $(cat err)"

if [ -x "$EXPWALK-bench" ]; then
    LD_LIBRARY_PATH=$PWD exits 0 "$EXPWALK-bench" --benchmark_min_time=0.001 \
        --benchmark_filter=limit/cache
    [ "$(grep -x -m 2 'st.* limit/cache_byte' err | xargs)" = \
        'start limit/cache_byte stop limit/cache_byte' ] || die "a batch is no region: $(cat err)"
fi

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
void likwid_markerInit(void) {}
void likwid_markerThreadInit(void) {}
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
    grep -qx close err || die "the markers were not closed"
}
marks "setup level-3 level-7" --kernel mlmc
marks "setup product orthogonalise" --kernel krylov --restart 5

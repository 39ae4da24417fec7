# shellcheck shell=bash
# What the sweep's tests share: a small matrix, and likwid tools that answer at once.
# shellcheck source=tests/support/lib.sh
. "$EXPWALK_SOURCE/tests/support/lib.sh"

# Inside a Slurm job, sweeps would take its cores and launcher.
unset "${!SLURM_JOB@}" "${!SLURM_STEP@}"

# stand_in NAME: makes standard input a bash script of that name, first in PATH.
stand_in() {
    { echo '#!/usr/bin/env bash' && cat; } >"$SCRATCH/bin/$1"
    chmod +x "$SCRATCH/bin/$1"
}
mkdir bin
PATH=$SCRATCH/bin:$PATH
stand_in likwid-bench <<<'printf "Time: 1\nMByte/s:\t1234.5\n"'
stand_in likwid-topology <<<'printf "STRUCT\nSockets:,2,\nCores per socket:,8,\nSize:,48 kB,\n"'

# The matrix [-1 1; 1 -1] + I/2, for which exp(A)1 = e^(1/2) 1.
printf '%s\n' '%%MatrixMarket matrix coordinate real general' '2 2 4' \
    '1 1 -0.5' '1 2 1' '2 1 1' '2 2 -0.5' >pair.mtx

# ini FILE LINE...: writes an [experiment] section with these lines.
ini() {
    local file=$1
    shift
    printf '%s\n' '[experiment]' "$@" >"$file"
}

# recorded DIR KIND FILTER: the jq filter is true of the array of that kind's records.
recorded() {
    jq -s --arg kind "$2" 'map(select(.kind == $kind))' "$1/records.jsonl" >selected
    holds "$3" selected
}

# with_peer: from now on expwalk is a copy, whose peer expwalk-scipy is the script on standard input.
with_peer() {
    [ "$EXPWALK" = "$SCRATCH/bin/expwalk" ] || cp "$EXPWALK" "$SCRATCH/bin/expwalk"
    EXPWALK=$SCRATCH/bin/expwalk
    stand_in expwalk-scipy
}

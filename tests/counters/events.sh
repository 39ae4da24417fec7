#!/usr/bin/env bash
# An event that a group counts on each memory channel keeps every channel's count.
# shellcheck source=tests/counters/lib.sh
. "$EXPWALK_SOURCE/tests/counters/lib.sh"

stand_in likwid-perfctr <<'END'
while [[ $1 != /* ]]; do shift; done
"$@"
mem_tables product 3 1.5
END
ini a.ini 'problem = pair.mtx' 'kernel = krylov' 'repeats = 1' 'reference = none'
exits 0 expwalk run a.ini --out a --counters MEM
recorded a measurement '.[0].counters.regions.product == {
    "RDTSC Runtime [s]": [0.25], "call count": [3], INSTR_RETIRED_ANY: [1200],
    "CAS_COUNT_RD:MBOX0C0": [11], "CAS_COUNT_WR:MBOX0C1": [12],
    "CAS_COUNT_RD:MBOX1C0": [21], "CAS_COUNT_WR:MBOX1C1": [22],
    "CAS_COUNT_RD:MBOX2C0": [null], "CAS_COUNT_WR:MBOX2C1": [null],
    "Runtime (RDTSC) [s]": [0.25], "Memory read data volume [GBytes]": [0.0001],
    "Memory data volume [GBytes]": [1.5]}'

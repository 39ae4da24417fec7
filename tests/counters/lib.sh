# shellcheck shell=bash
# What stand-ins for likwid-perfctr share, since few test machines have counters.
# shellcheck source=tests/sweep/lib.sh
. "$EXPWALK_SOURCE/tests/sweep/lib.sh"

# mem_tables REGION CALLS GIGABYTES: a part of what likwid 5.2 prints under `-g MEM -O -m` for one
# thread of an Ice Lake server, whose third memory channel is absent.
mem_tables() {
    cat <<END
STRUCT,Info,3
CPU name:,Intel(R) Xeon(R) Platinum 8360Y CPU @ 2.40GHz,
CPU type:,Intel Icelake SP processor,
CPU clock:,2.4 GHz,
TABLE,Region $1,Group 1 Raw,MEM,7
Region Info,HWThread 0,
RDTSC Runtime [s],0.250000,
call count,$2,
Event,Counter,HWThread 0
INSTR_RETIRED_ANY,FIXC0,1200
CAS_COUNT_RD,MBOX0C0,11
CAS_COUNT_WR,MBOX0C1,12
CAS_COUNT_RD,MBOX1C0,21
CAS_COUNT_WR,MBOX1C1,22
CAS_COUNT_RD,MBOX2C0,-
CAS_COUNT_WR,MBOX2C1,-
TABLE,Region $1,Group 1 Metric,MEM,3
Metric,HWThread 0,
Runtime (RDTSC) [s],0.2500,
Memory read data volume [GBytes],0.0001,
Memory data volume [GBytes],$3,
END
}
export -f mem_tables

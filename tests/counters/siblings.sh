#!/usr/bin/env bash
# The all-core bandwidth has a thread on each core, on a pretended machine whose cores have the
# CPUs {0, 3}, {1, 4} and {2}.
# shellcheck source=tests/sweep/lib.sh
. "$EXPWALK_SOURCE/tests/sweep/lib.sh"
need_program cc

# $CPUS holds the allowed ones, a digit each.
cat >machine.c <<'C'
#include <dlfcn.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int sched_getaffinity(pid_t pid, size_t size, cpu_set_t *set)
{
    CPU_ZERO_S(size, set);
    for (const char *cpu = getenv("CPUS"); *cpu; cpu++)
        CPU_SET(*cpu - '0', set);
    return 0;
}
int sched_setaffinity(pid_t pid, size_t size, const cpu_set_t *set)
{
    char cpus[6] = "";
    for (int cpu = 0; cpu < 5; cpu++)
        if (CPU_ISSET(cpu, set))
            cpus[strlen(cpus)] = '0' + cpu;
    return setenv("CPUS", cpus, 1);
}
FILE *fopen(const char *path, const char *mode)
{
    static char *siblings[] = {"0,3", "1,4", "2", "0,3", "1,4"};
    int cpu;
    if (strstr(path, "siblings") && sscanf(path, "/sys/devices/system/cpu/cpu%d", &cpu) == 1)
        return fmemopen(siblings[cpu], strlen(siblings[cpu]), "r");
    FILE *(*real)(const char *, const char *) = dlsym(RTLD_NEXT, "fopen");
    return strstr(path, "cpu.max") ? NULL : real(path, mode);
}
C
cc -D_GNU_SOURCE -shared -fPIC machine.c -o machine.so -ldl

# As likwid does, it takes the first allowed CPUs in the order of the cores. A core gives 1 GB/s.
stand_in likwid-bench <<'END'
IFS=: read -r _ _ threads <<<"${*: -1}"
cores=$(for cpu in 0 3 1 4 2; do [[ $CPUS != *$cpu* ]] || echo $((cpu % 3)); done |
    head -n "$threads" | sort -u | wc -l)
printf 'Time: 1\nMByte/s:\t%d000\n' "$cores"
END
stand_in likwid-topology <<'END'
echo "$CPUS" >allowed-afterwards
printf 'STRUCT\nThreads per core:,2,\n'
END

# sweep CPUS FOLDER OPTION...
sweep() {
    CPUS=$1 LD_PRELOAD=$PWD/machine.so ASAN_OPTIONS=${ASAN_OPTIONS:-}:verify_asan_link_order=0 \
        exits 0 expwalk run a.ini --pin none --out "${@:2}"
}
rates='map([.bandwidth.bytes_per_second[] | [.threads, .value / 1e9]])'
ini a.ini 'problem = pair.mtx' 'kernel = krylov' 'repeats = 1' 'reference = none'
sweep 01234 all
recorded all run "$rates == [[[1, 1], [3, 3]]]"
[ "$(cat allowed-afterwards)" = 01234 ] || die "the sweep was left on $(cat allowed-afterwards)"
sweep 034 some
recorded some run "$rates == [[[1, 1], [2, 2]]]"

# A figure that may have come from siblings is not taken over by the next run.
sed -i 's/,"separate_cores":true//; s/"value":3000000000/"value":2000000000/' all/records.jsonl
sweep 01234 all --repeats 2
recorded all run "$rates == [[[1, 1], [3, 2]], [[1, 1], [3, 3]]]"

#!/usr/bin/env bash
# Points that fail or cannot run, launchers, pinning and counters.
# shellcheck source=tests/sweep/lib.sh
. "$EXPWALK_SOURCE/tests/sweep/lib.sh"

with_peer <<'END'
case $* in
*seed=1*) kill -SEGV $$ ;;
*seed=2*) exec sleep infinity ;;
*seed=3*) echo '{"status":"error","cause":"memory","message":"needs 9 TB"}' && exit 2 ;;
*seed=4*) echo 'no SciPy here' >&2 && exit 3 ;;
*seed=5*) echo '{"status":"converged","value":1,"placement":[{"cpus":["0","0"]}]}' ;;
*) echo 'not JSON' ;;
esac
END
ini a.ini 'problem = pair.mtx' 'repeats = 2' '[grid peer]' 'kernel = scipy' 'seed = 1 3..6' \
    '[grid hung]' 'kernel = scipy' 'seed = 2' 'timeout = 0.2' \
    '[grid absent]' 'kernel = slepc' '[grid wide]' 'threads = 4096' \
    '[grid refused]' 'entry = 3' '[grid fine]' 'kernel = krylov'
exits 0 expwalk run a.ini --out r
recorded r measurement 'map(.outcome) == ["crashed", "no-memory", "not-run", "not-run", "crashed",
    "timeout", "not-run", "not-run", "refused", "measured", "measured"]'
recorded r measurement '(.[0].reason | test("signal 11")) and .[2].reason == "no SciPy here" and
    (.[3].reason | test("share a core")) and (.[7].reason | test("needs 4096 cores"))'
cp r/records.jsonl before
exits 1 expwalk run a.ini --out r --strict
cmp before r/records.jsonl

with_peer <<<'echo "{\"status\":\"converged\",\"value\":1.6487}"'
exits 0 expwalk run a.ini --out r --only seed=1,2 --timeout 1e9
recorded r measurement '.[11:] | map([.point.seed, .outcome]) == [[2, "measured"], [2, "measured"]]'
exits 0 expwalk run a.ini --out r --only grid=peer --only seed=1 --retry --strict
recorded r measurement '.[13:] | map(.repeat) == [1, 2]'

# A cause is what the child states, whatever its message mentions; a kill alone proves no cause.
echo 'no mesh' >gmsh.msh
with_peer <<'END'
[[ $* != *seed=1* ]] || kill -KILL $$
exit 137
END
ini causes.ini 'repeats = 1' '[grid bad]' 'problem = convdiff:mesh=gmsh.msh' \
    '[grid no-gmsh]' 'problem = convdiff:scale=1' \
    '[grid killed]' 'problem = pair.mtx' 'kernel = scipy' 'seed = 1 2'
mkdir no-gmsh
ln -s "$BASH" "$(command -v sha256sum)" no-gmsh
exits 1 env PATH="$PWD/no-gmsh" "$EXPWALK" run causes.ini --out causes --strict
recorded causes measurement 'map(.outcome) == ["refused", "not-run", "crashed", "crashed"] and
    (.[2:] | all(.reason | test("signal 9.*after holding")))'

# likwid-perfctr's layout; the stand-in's group NONE is a machine without counters.
stand_in likwid-perfctr <<'END'
[ "$4" != NONE ] || { echo 'Unsupported Processor' >&2 && exit 1; }
while [[ $1 != /* ]]; do shift; done
"$@"
printf '%s\n' 'STRUCT,Info,3,' 'CPU clock:,2.1 GHz,' 'TABLE,Region setup,Group 1 Raw,MEM,2' \
    'Region Info,HWThread 0,HWThread 1,' 'call count,1,1,' 'Event,Counter,HWThread 0,HWThread 1' \
    'INSTR_RETIRED_ANY,FIXC0,1200,3.4e+03' 'TABLE,Region setup,Group 1 Raw STAT,MEM,2' \
    'INSTR_RETIRED_ANY STAT,FIXC0,4600,1200' 'TABLE,Region product,Group 1 Metric,MEM,1' \
    'Metric,HWThread 0,HWThread 1' 'Memory bandwidth [MBytes/s],812.5,-,'
END
ini b.ini 'problem = pair.mtx' 'kernel = krylov' 'repeats = 1' 'reference = none'
exits 0 expwalk run b.ini --out b --counters MEM
exits 0 expwalk run b.ini --out b --counters NONE
recorded b measurement '.[0].counters.regions == {product: {"Memory bandwidth [MBytes/s]": [812.5, null]},
    setup: {"call count": [1, 1], INSTR_RETIRED_ANY: [1200, 3400]}} and
    .[1].outcome == "measured" and (.[1].counters.missing | test("Unsupported Processor"))'

stand_in likwid-pin <<'END'
echo "$1 $2 $3 $OPENBLAS_NUM_THREADS" >pinned && shift 3 && exec "$@"
END
exits 0 expwalk run b.ini --out pin --pin likwid
[ "$(cat pinned)" = '-q -c N:0 1' ] || die "likwid-pin got $(cat pinned)"
stand_in likwid-pin <<<'exit 1'
exits 0 expwalk run b.ini --out pin --pin likwid --repeats 2
recorded pin measurement 'map(.pin) == ["likwid", "openmp"]'

# Only the CPUs that we are allowed are used.
last=$(sed -n 's/^Cpus_allowed_list.*[^0-9]//p' /proc/self/status)
echo 'threads = 1 2' >>b.ini
exits 0 taskset -c "$last" "$EXPWALK" run b.ini --out narrow --cores 8
recorded narrow measurement ".[0].result.placement[0].cpus == [\"$last\"] and .[1].outcome == \"not-run\""

# A launcher that does not connect the ranks gives no timing.
stand_in srun <<'END'
echo "$1 $2" >launched && shift 2 && exec "$@"
END
ini c.ini 'problem = smallworld:n=100' 'kernel = mlmc' 'rtol = 0.05' 'ranks = 1 2' 'repeats = 1'
exits 0 expwalk run c.ini --out c --cores 2 --launcher 'srun -n{ranks} -c{threads}'
recorded c measurement '.[1] | .outcome == "not-run" and (.command | startswith("srun -n2 -c1 expwalk"))'
if grep -q 'no MPI' c/records.jsonl || ! command -v mpirun >/dev/null; then
    exit 0
fi
[ "$(cat launched)" = '-n2 -c1' ] || die "srun got $(cat launched)"

# Oversubscribed if need be: only the bits are looked at. Open MPI does not free all its memory.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export ASAN_OPTIONS=${ASAN_OPTIONS:-}:detect_leaks=0
exits 0 expwalk run c.ini --out mpi --cores 2 --launcher 'mpirun --oversubscribe -np {ranks}'
recorded mpi measurement '.[1].result.ranks == 2 and .[0].result.value == .[1].result.value'

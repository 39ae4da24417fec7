#!/usr/bin/env bash
# Launchers and Slurm jobs, as far as their variables and stand-ins go; tests/cluster has real ones.
# shellcheck source=tests/sweep/lib.sh
. "$EXPWALK_SOURCE/tests/sweep/lib.sh"
solve=("$EXPWALK" solve pair.mtx --json)

# A step of several tasks that cannot join; but not a job's script, one task, or those that ask.
step=(env SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=0)
refuses 'as 4 tasks.*(--mpi=pmix|no MPI).*EXPWALK_ALONE' "${step[@]}" "${solve[@]}"
holds '.cause == "unavailable"'
exits 0 "${step[@]}" EXPWALK_ALONE=1 "${solve[@]}"
exits 0 env SLURM_NTASKS=4 SLURM_PROCID=0 "${solve[@]}"
exits 0 env SLURM_STEP_NUM_TASKS=1 SLURM_PROCID=0 PMIX_RANK=0 "${solve[@]}"

ini none.ini 'problem = pair.mtx' 'threads = 4096'
exits 0 expwalk run none.ini --out none --strict
grep -q 'no point could be run.*needs 4096 cores' err || die "it said: $(cat err)"
exits 1 expwalk run none.ini --out none --must-run
exits 0 env SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=1 "$EXPWALK" run none.ini --out second
[ ! -e second ] || die "a second task swept too"

# A job of 2 x 4 + 2 cores with two hardware threads each. Its srun answers as a rank cut short.
job=(env SLURM_JOB_ID=7 'SLURM_JOB_CPUS_PER_NODE=8(x2),4' SLURM_JOB_NODELIST='n[1-3]' "$EXPWALK")
stand_in sinfo <<<'echo 8,2,2'
stand_in squeue <<<'echo TIMEOUT'
stand_in srun <<<'echo pmi2'
ini all.ini 'problem = pair.mtx' 'kernel = mlmc' 'ranks = all'
exits 0 "${job[@]}" run all.ini --dry-run
grep -q 'mpirun -np 10 ' out || die "without PMIx: $(cat out)"
stand_in srun <<'END'
[ "$1" != --mpi=list ] || exec echo pmix
echo '{"status": "budget", "value": 1, "ranks": 10}'
END
exits 0 "${job[@]}" run all.ini --dry-run
grep -q 'srun --mpi=pmix --ntasks=10 ' out || die "with PMIx: $(cat out)"
ini wide.ini 'problem = pair.mtx' 'kernel = mlmc' 'ranks = 3 4' 'threads = 3'
exits 0 "${job[@]}" run wide.ini --out wide
recorded wide measurement '(.[0].reason | test("nodes hold 2")) and .[1].reason == "needs 12 cores, and has 10"'

# placed OUTCOME HOST:CPUS...: what becomes of a program whose ranks say that they ran there.
placed() {
    local ranks=$(($# - 1)) filter='split(":") | {host: .[0], cpus: .[1:]}'
    jq -nc "{status: \"converged\", value: 1, ranks: $ranks, placement: (\$ARGS.positional | map($filter))}" \
        --args "${@:2}" >answer
    ini own.ini 'problem = pair.mtx' 'kernel = own' "ranks = $ranks" 'cores = 9' 'launcher = env' \
        'repeats = 1' 'reference = none' '[kernel own]' 'command = own {arguments}' 'ranks = yes'
    rm -rf own
    exits 0 expwalk run own.ini --out own
    recorded own measurement "map(.outcome) == [\"$1\"]"
}
stand_in own <<<'cat answer'
placed not-run a:0 b:1 a:0
placed not-run a:0-1:0-1 a:1-2 a:0,2
placed measured a:0 b:0
placed measured a:0-2 a:0-1 a:0
placed measured :0 :0

[[ $(expwalk --version) != *'missing    Open MPI'* ]] || exit 0
refuses 'Slurm is ending job 7' "${job[@]}" run all.ini --out cut
recorded cut measurement 'length == 0'

command -v mpirun >/dev/null || exit 0
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_btl=self,vader OMPI_MCA_pml=ob1
refuses 'MPI did not join' env PMI_RANK=0 PMI_SIZE=2 "${solve[@]}"
exits 0 mpirun -np 1 sh -c '"$@" && "$@"' sh "${solve[@]}"

# The rest needs two cores.
ini all.ini 'problem = pair.mtx' 'threads = all'
exits 0 expwalk run all.ini --dry-run
cores=$(sed 's/.*--threads=\([0-9]*\).*/\1/' out)
[ "$cores" -ge 2 ] || exit 0

ini two.ini 'problem = pair.mtx' 'kernel = mlmc' 'rtol = 0.05' 'ranks = 1 2' 'repeats = 1'
exits 0 mpirun -np 1 "$EXPWALK" run two.ini --out inside
recorded inside measurement 'map(.result.ranks) == [1, 2] and all(.check.wrong == false)'

exits 0 expwalk run two.ini --out loose --only ranks=2 --launcher 'mpirun -np {ranks} --bind-to none'
recorded loose measurement '.[0].result.placement | length == 2 and all(.cpus[0] | test("[-,]"))'

# A rank with exactly its threads' cores binds them. One rank stands in for two.
stand_in twice <<<'mpirun -np 1 --map-by slot:PE=2 "$@" | jq -c ".ranks = 2"'
echo 'threads = 2' >>two.ini
exits 0 expwalk run two.ini --out bound --only ranks=2 --cores 4 --launcher twice
recorded bound measurement '.[0].result.placement[0].cpus | length == 2 and .[0] != .[1]'

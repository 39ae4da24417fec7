#!/usr/bin/env bash
# SLEPc on ranks, against closed forms. Ranks are oversubscribed.
# shellcheck source=tests/support/lib.sh
. "$EXPWALK_SOURCE/tests/support/lib.sh"
need_program mpirun
need_program cc
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export ASAN_OPTIONS=${ASAN_OPTIONS:-}:verify_asan_link_order=0
slepc=$EXPWALK-slepc
on() {
    timeout 300 mpirun --oversubscribe --bind-to none --mca pml ob1 --mca btl self,vader \
        --mca mpi_yield_when_idle 1 --mca odls_base_sigkill_timeout 0 -np "$@"
}

# answers RANKS ARGUMENT...: with one converged answer that describes its ranks.
answers() {
    exits 0 on "$1" "$slepc" "${@:2}" --json
    jq -s . out >answers
    holds "length == 1 and (.[0] | .status == \"converged\" and .ranks == $1 and
           (.placement | length) == $1)" answers
}

# A Poisson process that counts in steps of 5 modulo 12, so that most entries join two blocks. Row
# 5k + 1 has the probability of k steps, and of k + 12 and so on.
{
    printf '%s\n' '%%MatrixMarket matrix coordinate real general' '12 12 24'
    for i in {0..11}; do
        printf '%s\n' "$((i + 1)) $((i + 1)) -1" "$(((i + 5) % 12 + 1)) $((i + 1)) 1"
    done
} >ring.mtx
printf '%s\n' 1 0 0 0 0 0 0 0 0 0 0 0 >u
seq 12 >w
# shellcheck disable=SC2016
poisson='def x($t): [range(12) as $i | [range(5 * $i % 12; 60; 12) | pow($t; .) / (. + 1 | tgamma)] |
    add * (-$t | exp)]; def near(y): (. - y | fabs) < 1e-8;'
ring=(ring.mtx --u u --time 4 --eps 1e-9)
for ranks in 1 2 3; do
    answers $ranks "${ring[@]}" --times 2 --vector x.mtx
    tail -n +3 x.mtx | jq -s . >numbers
    holds "$poisson length == 24 and ([., x(2) + x(4)] | transpose | all(.[1] as \$y | .[0] | near(\$y)))" numbers
done
answers 2 "${ring[@]}" --weights w
holds "$poisson .value | near(x(4) | to_entries | map((.key + 1) * .value) | add)"
answers 3 heat:nx=16 --rtol 1e-8
holds '.n == 3375 and .nnz == 22275 and (.value - 0.0922717885053 | fabs) < 1e-8'

# x1' = x2, x2' = -x1 + 2 + s and x(0) = (1, 1) give x1 = 2 + t - cos t, x2 = 1 + sin t. The last
# rank has only the source's rows; without a source it has none.
printf '%s\n' '%%MatrixMarket matrix coordinate real general' '2 2 2' '1 2 1' '2 1 -1' >a.mtx
printf '%s\n' '0 0' '2 1' >f
answers 3 a.mtx --source f --mean --eps 1e-9
holds "$poisson .value | near((4 - (1 | cos) + (1 | sin)) / 2)"
answers 3 a.mtx --sum --eps 1e-9
holds "$poisson .value | near(2 * (1 | cos))"

# One rank's time limit is that of all.
exits 1 on 1 "$slepc" heat:nx=16 --json : -np 1 "$slepc" heat:nx=16 --max-seconds 1e-9
holds '.status == "budget"'

# So is a fault: in loading, on all ranks, and on one rank while the other waits in PETSc.
for fault in heat:nx=3 'heat:nx=8 --time 0'; do
    read -ra words <<<"$fault"
    exits 2 on 2 "$slepc" "${words[@]}" --json
    holds '.status == "error"'
    [ "$(grep -c '^expwalk-slepc:' err)" = 1 ] || die "not one message: $(cat err)"
done
cc -shared -fPIC -x c - -o full.so <<<'int MatMult(void) { return 55; /* PETSC_ERR_MEM */ }'
refuses 'rank 1: out of memory' on 1 "$slepc" heat:nx=8 : \
    -np 1 env LD_PRELOAD="$PWD/full.so" "$slepc" heat:nx=8

#!/usr/bin/env bash
# `expwalk solve` as the tasks of a launcher.
# shellcheck source=tests/cluster/lib.sh
. "$EXPWALK_SOURCE/tests/cluster/lib.sh"
small=(smallworld:n=1000 --kernel mlmc --rtol 1e-2 --threads 1 --json)

refuses --mpi=pmix srun --ntasks=2 expwalk solve "${small[@]}"
holds '.cause == "unavailable"'
[ "$(grep -c '^expwalk:' err)" = 1 ] || die "not one message: $(cat err)"

# A job's script is no step, however many tasks the job has; and a lone task may solve often.
twice="expwalk solve ${small[*]} && expwalk solve ${small[*]}"
sbatch --quiet --ntasks=2 --output=out --error=err --wrap="$twice
    srun --ntasks=1 --nodes=1 sh -c '$twice'
    srun --ntasks=1 --nodes=1 --mpi=pmix sh -c '$twice'"
await_jobs
[ "$(wc -l <out)" = 6 ] || die "not six answers: $(cat out err)"
one_rank_bits "${small[@]}"

exits 0 mpirun --bind-to none --host a:2,b:1,c:2 -np 5 expwalk solve "${small[@]}"
holds '[.placement[].host] == ["a", "a", "b", "c", "c"]'
one_rank_bits "${small[@]}"

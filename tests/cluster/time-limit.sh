#!/usr/bin/env bash
# The batch script resumes after its time limit, and what Slurm cut short is not recorded.
# Slurm looks at time limits only twice a minute, so the test sends the signals that it would.
# shellcheck source=tests/cluster/lib.sh
. "$EXPWALK_SOURCE/tests/cluster/lib.sh"

# While there is a file `slow`, ranks say that they have started, and take for ever.
stand_in slowly <<'END'
[ ! -e slow ] || { touch started && exec "$@" --rtol 1e-9; }
exec "$@"
END
echo 'launcher = srun --mpi=pmix --ntasks={ranks} slowly' >>small.ini
out=scaling-2-nodes

await_ranks() {
    until [ -e started ]; do
        [ "$(squeue --noheader)" ] || die "the job ended: $(cat slurm-*.out)"
        sleep 0.05
    done
    rm started
}
state() { squeue --noheader --states=all --format=%T --jobs="$job"; }

touch slow
job=$(sbatch --parsable examples/scaling.sbatch small.ini)
await_ranks
scancel --batch --signal=USR1 "$job"
while [[ $(state) =~ RUNNING|COMPLETING ]]; do sleep 0.05; done
[ "$(state)" = PENDING ] || die "the job is $(state), not requeued: $(cat slurm-*.out)"
recorded $out measurement 'map(.result.ranks) == [1]'

# With nothing new to show, it is not requeued for ever.
rm -f started
sleep 2 # slurmd refuses a job in the second in which it ended it.
scontrol update JobId="$job" StartTime=now
await_ranks
scancel --batch --signal=USR1 "$job"
await_jobs
grep -q 'longer --time' "slurm-$job.out" || die "$(cat "slurm-$job.out")"

# Slurm ends a job's steps first, and this sweep outlives them.
rm -f started
job=$(sbatch --parsable --nodes=2 --wrap="trap '' TERM; expwalk run small.ini --out $out")
await_ranks
scancel "$job"
await_jobs
grep -q 'Slurm is ending job' "slurm-$job.out" || die "$(cat "slurm-$job.out")"
recorded $out measurement 'length == 1'

rm slow
sbatch --quiet examples/scaling.sbatch small.ini
await_jobs
swept $out
recorded $out measurement 'length == 2'

#!/bin/bash
#SBATCH --job-name=expwalk-scaling
#SBATCH --nodes=4
#SBATCH --exclusive
#SBATCH --time=04:00:00
#SBATCH --requeue

# sbatch scaling.sbatch [EXPERIMENT...]: by default, the paper's two tables over MPI ranks.
# This script has not been run under Slurm; docs/cluster.md says what has been tested.
set -euo pipefail
[ $# -gt 0 ] || set -- table-9 table-10

# Physical cores: Slurm's own count may include hardware threads.
cores_per_node=$(lscpu --parse=socket,core | grep -v '^#' | sort -u | wc -l)

# The sweep itself is not started by srun: it calls srun once for each measurement.
# The folder must be on a file system that all nodes share. A requeued job resumes in it.
expwalk run "$@" --size paper --out "scaling-$SLURM_JOB_ID" \
    --cores $((SLURM_JOB_NUM_NODES * cores_per_node)) \
    --launcher 'srun --mpi=pmix --ntasks={ranks} --cpus-per-task={threads} --hint=nomultithread'
expwalk report "scaling-$SLURM_JOB_ID"

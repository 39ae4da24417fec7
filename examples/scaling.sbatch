#!/bin/bash
#SBATCH --job-name=expwalk-scaling
#SBATCH --nodes=1-4
#SBATCH --exclusive
#SBATCH --time=01:00:00
#SBATCH --signal=B:USR1@60
#SBATCH --requeue
#SBATCH --open-mode=append

# sbatch [--nodes=N] scaling.sbatch [EXPERIMENT...] [OPTION...]
# Sweeps the cores that the job was given; the arguments are those of `expwalk run`. Submit it from
# a folder that all nodes share. See docs/cluster.md.
set -euo pipefail
nodes=$SLURM_JOB_NUM_NODES
cpus=$((nodes * SLURM_CPUS_ON_NODE))
out=scaling-$nodes-nodes

# A tolerance that keeps all the CPUs busy for as long as $1 keeps one.
scaled() { awk "BEGIN { printf \"%.2g\", $1 / sqrt($cpus) }"; }

# grids NAME PROBLEM EPS: a rank on each core, and one on each node, from a 64th of the job up.
grids() {
    local question=("problem = $2" "eps = $(scaled "$3")")
    printf '%s\n' "[grid $1]" "${question[@]}" "ranks = $(((cpus + 63) / 64))..all*2"
    [ "$SLURM_CPUS_ON_NODE" = 1 ] || printf '%s\n' "[grid $1-nodes]" "${question[@]}" \
        "ranks = $(((nodes + 63) / 64))..$nodes*2 $nodes" 'threads = all'
}

mkdir -p "$out"
if [[ ${1:---} == --* ]]; then
    cat >"$out/scaling.ini" <<END
[experiment]
title = Strong scaling in a Slurm job
kernel = mlmc
$(grids network smallworld:n=1e6 1.5e-3)
$(grids heat heat:nx=64 1.5e-4)
[report]
rows = grid cores
columns = kernel
show = seconds speedup efficiency
plot = scaling
curves = grid
END
    set -- "$out/scaling.ini" "$@"
fi

recorded_bytes() { grep -s '"kind":"measurement"' "$out/records.jsonl" | wc -c || true; }

# Slurm does not requeue a job that reaches its time limit, so this one asks a minute before.
resume_later() {
    kill "$sweep"
    wait "$sweep" || true
    if [ "$(recorded_bytes)" -le "$before" ]; then
        echo "No measurement fitted into the time limit: submit again with a longer --time." >&2
        exit 1
    fi
    echo "The time limit is near. The job is requeued; submitting it again would resume it too."
    scontrol requeue "$SLURM_JOB_ID"
    exit
}

before=$(recorded_bytes)
expwalk run "$@" --out "$out" --wait --must-run &
sweep=$!
trap resume_later USR1
wait "$sweep"
trap '' USR1
expwalk report "$out"

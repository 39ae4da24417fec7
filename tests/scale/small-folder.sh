#!/usr/bin/env bash
# A folder for shared memory that is too small: ranks take copies or refuse, and never hang. The
# folders are mounted where only this test sees them.
if [ "${1:-}" != alone ]; then
    for how in --mount '--mount --map-root-user'; do
        read -ra words <<<"$how"
        if unshare "${words[@]}" mount -t tmpfs tmpfs /dev/shm 2>/dev/null; then
            exec unshare "${words[@]}" bash "$0" alone
        fi
    done
    echo 'skipped: no mount namespace is allowed'
    exit 77
fi
# shellcheck source=tests/support/lib.sh
. "$EXPWALK_SOURCE/tests/support/lib.sh"
need_program mpirun
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export ASAN_OPTIONS=${ASAN_OPTIONS:-}:detect_leaks=0 # Open MPI does not free all its memory
on() { timeout 100 mpirun --oversubscribe --bind-to none --mca btl self,vader -np "$@"; }

mount -t tmpfs -o size=64m tmpfs /dev/shm
on 3 "${EXPWALK%/*}/tests/scale/windows"

# The columns take 7 MB, and the Laplacian's tables for the walk 36 MB.
words=(solve 'smallworld:n=1e5,k=9' --laplacian --kernel mlmc --eps 0.01 --threads 1 --json)
seq 100000 | sed 's/.*\(.\)/0.\1/' >u.txt
words+=(--u u.txt --time 0.1)
exits 0 expwalk "${words[@]}"
alone=$(jq -c .series out)

# Another folder, named where only Open MPI reads it.
mkdir small
mount -t tmpfs -o size=1m tmpfs small
trap 'umount "$SCRATCH/small"; rm -rf "$SCRATCH"' EXIT
echo "osc_sm_backing_directory = $PWD/small" >mca.conf
export OMPI_MCA_mca_base_param_files=$PWD/mca.conf
exits 0 on 2 "$EXPWALK" "${words[@]}"
holds ".ranks == 2 and .series == $alone"
refuses "the folder $PWD/small has .* each of the node's 2 ranks" \
    on 2 "$EXPWALK" "${words[@]}" --memory 5e7

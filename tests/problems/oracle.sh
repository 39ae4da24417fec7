# shellcheck shell=bash
# The shared mesh, in both formats, against its known answer.
# shellcheck source=tests/support/lib.sh
source "$EXPWALK_SOURCE/tests/support/lib.sh"
need_data

value=$(awk -F'\t' '/^convdiff/ { print $3 }' "$DATA/expected.tsv")
for mesh in ball-with-cylinder ball-with-cylinder-v41; do
    exits 0 expwalk solve convdiff:mesh=- --kernel krylov --rtol 1e-10 --json <"$DATA/oracle/$mesh.msh"
    holds "(.value / $value - 1 | fabs) < 1e-9"
done

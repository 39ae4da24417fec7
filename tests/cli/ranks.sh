#!/usr/bin/env bash
# The same bits on any ranks and threads, and one message for one fault. Ranks are oversubscribed.
# shellcheck source=tests/support/lib.sh
. "$EXPWALK_SOURCE/tests/support/lib.sh"
need_program mpirun
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
on() { mpirun --oversubscribe --bind-to none --mca btl self,vader -np "$@"; }
bits() { jq -c '[.status, .series, [.levels[] | .samples, .mean, .variance]]' out; }

# same RANKS ARGUMENT...: as without a launcher.
same() {
    local ranks=$1 alone
    shift
    exits 0 expwalk solve "$@" --threads 1 --json
    alone=$(bits && cat x.txt)
    exits 0 on "$ranks" "$EXPWALK" solve "$@" --threads $((ranks == 2 ? 2 : 1)) --json
    [ "$(bits && cat x.txt)" = "$alone" ] || die "$ranks ranks differ: $*"
    holds ".ranks == $ranks and (.placement | length) == $ranks"
}

printf '%s\n' '%%MatrixMarket matrix coordinate real general' '3 3 5' \
    '1 2 2' '1 3 -1' '2 1 1' '2 2 -1' '3 2 3' >a.mtx
printf '1\n0\n2\n' >u.txt
: >x.txt
for ranks in 1 2 3 8; do
    same $ranks smallworld:n=2e4 --kernel mlmc --eps 1e-2
done
same 3 scalefree:n=2e4 --kernel unbiased --eps 1e-6
same 2 heat:nx=16 --kernel mc --walker stepped --rtol 1e-2
same 3 a.mtx --u u.txt --source u.txt --times 3 --vector x.txt --kernel mlmc --rtol 2e-2
same 2 a.mtx --weights u.txt --kernel unbiased --rtol 5e-2
same 2 smallworld:n=1000 --time 3 --kernel mlmc --rtol 5e-2
holds '.seconds.audit > 0'
same 2 a.mtx --vector x.txt --kernel krylov
grep -q 'one node' err || die "krylov does not say that it runs on one node"
printf '%s\n' '%%MatrixMarket matrix coordinate complex hermitian' '3 3 2' '2 1 1 2' '3 2 0 -1' >h.mtx
printf '1 2i\n0 1\n2 1-i\n' >block.txt
same 2 h.mtx --u block.txt --source block.txt --at 1,-0.5 --factor -i --vector x.txt --top 1
same 2 smallworld:n=200 --laplacian --diagonal x.txt --log

exits 1 on 2 "$EXPWALK" solve heat:nx=16 --kernel mlmc --eps 1e-10 --max-seconds 0.1 --json
holds '.status == "budget"'

echo '4 4 1' >>a.mtx
for fault in a.mtx 'heat:nx=8 --nonsense' 'smallworld:n=100 --time 900 --kernel mc'; do
    read -ra words <<<"$fault"
    exits 2 on 3 "$EXPWALK" solve "${words[@]}"
    [ "$(grep -c '^expwalk:' err)" = 1 ] || die "not one message: $(cat err)"
done

on 3 "${EXPWALK%/*}/tests/cli/communicator"

# shellcheck shell=bash
# Sourced by each shell test, which then runs in a scratch folder of its own.
set -euo pipefail
: "${EXPWALK:?run the tests through make check}" "${EXPWALK_SOURCE:?}"
DATA=$EXPWALK_SOURCE/../shared/data
SCRATCH=$(mktemp -d)
trap 'rm -rf "$SCRATCH"' EXIT
cd "$SCRATCH"
export XDG_CACHE_HOME=$SCRATCH/cache EXPWALK_OFFLINE=1

expwalk() { "$EXPWALK" "$@"; }

die() {
    echo "FAILED: $*" >&2
    exit 1
}

skip() {
    echo "skipped: $*"
    exit 77
}

need_data() { [ -d "$DATA" ] || skip "$DATA is absent"; }
need_program() { command -v "$1" >/dev/null || skip "$1 is not installed"; }
need_program jq

# exits STATUS COMMAND...: runs the command, leaving its output in ./out and ./err.
exits() {
    local want=$1 got=0
    shift
    "$@" >out 2>err || got=$?
    [ "$got" = "$want" ] || die "exit $got, not $want, from: $*"$'\n'"$(cat out err)"
}

# refuses PATTERN COMMAND...: the command exits 2 with a message that matches.
refuses() {
    local pattern=$1
    shift
    exits 2 "$@"
    grep -Eq -- "$pattern" err || die "no '$pattern' from: $*"$'\n'"$(cat err)"
}

# holds FILTER [FILE]: the jq filter is true of the JSON in FILE, by default ./out.
holds() {
    if [ ! -s "${2:-out}" ] || ! jq -e "$1" "${2:-out}" >/dev/null; then
        die "$1 is false of $(cat "${2:-out}")"
    fi
}

# has_ended PID
has_ended() { ! grep -qs '^State:.[^Z]' "/proc/$1/status"; }

# while_running PID COMMAND...: waits for the command to succeed, as long as that process lives.
while_running() {
    until "${@:2}"; do
        ! has_ended "$1" || "${@:2}" || die "process $1 ended before: ${*:2}"
        sleep 0.01
    done
}

# truth FILTER: evaluates it with the definitions of truth.jq.
truth() { jq -nrc -L "$EXPWALK_SOURCE/tests/support" "include \"truth\"; $1"; }

# agrees FILTER WANT [FILE]: the numbers that the filter takes from the JSON are the truth WANT.
agrees() {
    jq -e -L "$EXPWALK_SOURCE/tests/support" "include \"truth\"; [$1] | near([$2])" "${3:-out}" \
        >/dev/null || die "$1 is $(jq -c "[$1]" "${3:-out}"), not $(truth "[$2]")"
}

# wrote_array FILE WANT: so are those of a Matrix Market array.
wrote_array() {
    tail -n +3 "$1" | jq -s . >numbers
    agrees . "$2" numbers
}

# every_kernel_gives VALUE ARGUMENT...: `expwalk solve` converges to the value, a jq expression, by
# each kernel and walker: krylov within its tolerance, and sampling within 4.5.
every_kernel_gives() {
    local want method words rtol leeway
    want=$(truth "$1")
    for method in krylov auto unbiased mc mlmc 'mc --walker stepped' 'mlmc --walker stepped'; do
        read -ra words <<<"$method"
        rtol=1e-2 leeway=4.5
        [ "$method" != krylov ] || rtol=1e-10 leeway=1
        exits 0 expwalk solve "${@:2}" --kernel "${words[@]}" --rtol $rtol --threads 1 --json
        holds "(.value - ($want) | fabs) <= $leeway * $rtol * ($want | fabs)"
    done
}

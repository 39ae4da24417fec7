# shellcheck shell=bash
# Sourced by each shell test, which then runs in a scratch folder of its own.
set -euo pipefail
: "${EXPWALK:?run the tests through make check}" "${EXPWALK_SOURCE:?}"
DATA=$EXPWALK_SOURCE/../shared/data
SCRATCH=$(mktemp -d)
trap 'rm -rf "$SCRATCH"' EXIT
cd "$SCRATCH"
export XDG_CACHE_HOME=$SCRATCH/cache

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

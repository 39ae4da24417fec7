# shellcheck shell=bash
# What freeze.sh asks of a release, and the tests ask again of this build.
# shellcheck source=tests/sweep/lib.sh
. "$EXPWALK_SOURCE/tests/sweep/lib.sh"
set -E
trap 'echo "FAILED: ${BASH_SOURCE[0]##*/}:$LINENO: $BASH_COMMAND" >&2' ERR
need_program xz
PROMISES=$EXPWALK_SOURCE/tests/promises
BUILD=${EXPWALK%/*}
SIZES=(quick standard paper)
export LC_ALL=C OMP_NUM_THREADS=1 OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
stand_in likwid-pin <<<'shift 3 && exec "$@"'
stand_in likwid-perfctr <<'END'
[ "$4" = MEM ] || { echo 'Unsupported Processor' >&2 && exit 1; }
while [[ $1 != /* ]]; do shift; done
"$@"
printf '%s\n' 'TABLE,Region setup,Group 1 Metric,MEM,2' 'Metric,HWThread 0' \
    'Runtime [s],0.5' 'CPI,-'
END

# enter RELEASE: goes to a writable copy of that folder.
enter() {
    cp -R "$1" "$SCRATCH"
    cd "$SCRATCH/${1##*/}" || exit
    chmod -R u+w .
}

# for_each_release FUNCTION: calls it in a copy of each release's folder, with frozen/ unpacked.
for_each_release() {
    local release
    for release in "$PROMISES"/release-*; do
        echo "${release##*/}"
        enter "$release"
        tar -xJf frozen.tar.xz
        cp frozen/inputs/* .
        "$1"
    done
}

# none_of WHAT COMMAND...: the command prints faults, and there must be none.
none_of() {
    "${@:2}" >faults || [ -s faults ] || die "could not look for $1"
    [ ! -s faults ] || die "$1:"$'\n'"$(head -n 40 faults)"
}

# So that `all` in an experiment means the same on every machine.
on_one_core() { taskset -c "$(sed -n 's/^Cpus_allowed_list.*[^0-9]//p' /proc/self/status)" "$@"; }

exported_names() { nm -D --defined-only "$BUILD/.libs/libexpwalk.so" | awk '{print $3}' | sort; }

# The points of every experiment at every size, in order. The order of a command's options is free.
list_points() {
    local size
    for size in "${SIZES[@]}"; do
        on_one_core "$EXPWALK" run frozen/experiments/*.ini every-key.ini syntax.ini \
            --size "$size" --cores 6 --dry-run 2>err || cat err
    done | jq -Rr 'split(" ") | map(select(startswith("--") | not)) +
        (map(select(startswith("--"))) | sort) | join(" ")'
}

# start_points DIR: gives every point of the shipped experiments its id, without the hours of work.
# A timeout is no part of an id, and the ids of skipped points are recorded too.
start_points() {
    local size
    for size in "${SIZES[@]}"; do
        exits 0 on_one_core "$EXPWALK" run frozen/experiments/*.ini syntax.ini --size "$size" \
            --out "$1" --mix-builds --timeout 1e-6 --skip "seed=$(seq -s, 2 200)"
    done
}

# measure_every_key DIR OPTION...: Open MPI does not free all its memory.
measure_every_key() {
    ASAN_OPTIONS=${ASAN_OPTIONS:-}:detect_leaks=0 exits 0 expwalk run every-key.ini --out "$@"
}

# write_tables DIR: a report of frozen/DIR without figures, for which gnuplot is hidden.
write_tables() {
    mkdir "$1"
    cp "frozen/$1/records.jsonl" "$1"
    PATH=/nonexistent "$EXPWALK" report "$1" >out 2>err || die "no report of $1: $(cat err)"
}

# table_changes DIR: prints what its CSV files lack of the release's.
table_changes() {
    local table
    for table in "frozen/$1"/tables/*.csv; do
        awk -f "$PROMISES/table.awk" "$table" "${table#frozen/}" || echo "lost $table"
    done
}

# compare_with_itself DIR: a folder with a wrong answer does not match even itself.
compare_with_itself() {
    local status=0
    expwalk compare "$1" "$1" --exact >out || status=$?
    echo "exit $status, $(grep -Eo '[0-9]+ equal to the bit' out)"
}

# draw DIR: by the release's plot scripts. Each use of names.gp adds what it saw to ./names.csv.
draw() {
    { echo "set print '$PWD/names.csv' append" && cat names.gp; } >frozen/plots/names.gp
    exits 0 expwalk report "$1" --plots frozen/plots
}

# dry_make ARGUMENT...: what make would run, were the programs up to date.
dry_make() {
    env -u MAKEFLAGS -u MAKELEVEL "${EXPWALK_MAKE:-make}" -n -o all -o expwalk -o expwalk-bench "$@"
}

# Prints each of the build's explicit targets.
make_targets() {
    dry_make -C "$BUILD" -p all |
        awk '/^[a-z][a-z0-9-]*:( |$)/ && before != "# Not a target:" {print $1} {before = $0}' |
        tr -d : | sort -u
}

# A release's uses.sh notes its answers in ./answers.jsonl with these.

# answered COMMAND...: ./out is its JSON.
answered() {
    printf '{"case": "%s", "answer": %s}\n' "${*//"$BUILD/"/}" "$(<out)" >>answers.jsonl
}

# answer STATUS COMMAND...: the command exits so, and prints JSON.
answer() {
    exits "$@"
    answered "${@:2}"
}

# wrote FILE...: their words, but for Matrix Market's comments.
wrote() {
    local file
    for file; do
        jq -Rsc --arg case "$file" '{$case, words: [split("\n")[] |
            select(test("^%([^%]|$)") | not) | split(" ")[] | tonumber? // .]}' "$file"
    done >>answers.jsonl
}

# compare_json FUNCTION OLD NEW: by that function of answers.jq, on two files of JSON lines.
compare_json() {
    jq -nr -L "$PROMISES" --slurpfile old "$2" --slurpfile new "$3" \
        "include \"answers\"; \$old | $1(\$new)" || return
    number_kinds "$3" | awk 'NR == FNR {known[$1]; had[$0]; next}
        $1 in known && !($0 in had) {print $1, "has become", $2}' <(number_kinds "$2") -
}

# Whether each key holds integers or reals: jq reads 1 and 1.0 alike, and most readers do not.
number_kinds() {
    sed -E 's/"point": ?\{[^}]*\}//' "$1" | grep -Eo '"[a-z_]+": ?-?[0-9]+[.eE]?' |
        sed -E 's/:.*[0-9]$/ integer/; s/:.*/ real/' | sort -u
}

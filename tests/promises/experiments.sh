#!/usr/bin/env bash
# A release's experiment files give the same points, and its folders resume.
# shellcheck source=tests/promises/lib.sh
. "$EXPWALK_SOURCE/tests/promises/lib.sh"

# nothing_measured DIR: since it was copied from frozen/, and each experiment has the same points.
nothing_measured() {
    none_of "changes to $1" compare_json resumption_faults {frozen/,}"$1/records.jsonl"
}

check() {
    none_of "changed points" diff frozen/points <(list_points)
    local files=(frozen/experiments/*.ini) names
    names=("${files[@]##*/}")
    exits 0 expwalk run "${names[@]%.ini}" --dry-run

    cp -R frozen/started frozen/every-key .
    start_points started
    nothing_measured started
    measure_every_key every-key --mix-builds
    nothing_measured every-key

    measure_every_key afresh
    exits 0 expwalk compare frozen/every-key afresh --values-only
    none_of "changed records" compare_json record_faults {frozen/every-key,afresh}/records.jsonl
}
for_each_release check

#!/usr/bin/env bash
# expwalk compare, on format-1 records that every later version must still read.
# shellcheck source=tests/support/lib.sh
. "$EXPWALK_SOURCE/tests/support/lib.sh"
A=$EXPWALK_SOURCE/tests/sweep/format1
mkdir b

# changed STATUS PATTERN FILTER [OPTION...]: compares with a copy whose mlmc records were filtered.
changed() {
    jq -c "if .point.kernel == \"mlmc\" then $3 else . end" "$A/records.jsonl" >b/records.jsonl
    exits "$1" expwalk compare "$A" b "${@:4}"
    grep -Eq -- "$2" out err || die "no '$2' in: $(cat out err)"
}

changed 0 'values: 2 equal to the bit, 0 within their errors, 0 different' . --exact
changed 0 'times: +2 within the noise' '.later_field = 1, {format: 1, kind: "later kind"}'
changed 0 '1 within their errors' '.result.value += .result.error'
changed 1 'different bits' '.result.value += 1e-14' --exact
changed 1 'different value' '.result.value += 20 * .point.eps'
changed 1 'different value' 'if .repeat == 3 then .result.value *= 2 else . end'
changed 1 'different value' '.result.value = null'
changed 1 'worse: converged, then wrong' '.check.wrong = true'
changed 1 'worse: converged, then crashed' '.outcome = "crashed" | del(.result)'
changed 1 'worse: converged, then unreliable' '.result.status = "unreliable"'
changed 0 '2 without two answers' '.outcome = "not-run" | del(.result)'
changed 1 '1 slower' '.result.seconds.solve += 1'
changed 0 '1 slower' '.result.seconds.solve += 1' --values-only
changed 0 '0 slower' '.result.seconds.solve += 1' --noise 1e6
changed 0 '0 slower' 'if .repeat < 3 then .result.seconds.solve += 1 else .result.seconds.solve = 0 end'
changed 0 '1 faster' '.result.seconds |= map_values(0)'
changed 0 '1 with too few repeats' 'select(.repeat == 1) | .result.seconds.solve += 1'
changed 1 '1 only in A' empty
changed 0 '1 only in A' empty --subset
changed 2 'records.jsonl:[0-9]+: record format 2 needs a newer expwalk' '.format = 2'
changed 2 'not a record' '[1]'

# A kernel that this build lacks is judged as the records describe it: 4 tolerances are too many for
# one that does not sample.
for sampled in true false; do
    mkdir $sampled
    jq -c "if .points then .kernels = [{name: \"other\", sampled: $sampled}]
        elif .point.kernel == \"mlmc\" then .point.kernel = \"other\" else . end" \
        "$A/records.jsonl" >$sampled/records.jsonl
    jq -c 'if .point.kernel == "other" then .result.value += 4 * .point.eps else . end' \
        $sampled/records.jsonl >b/records.jsonl
    exits "$([ $sampled = true ] && echo 0 || echo 1)" expwalk compare $sampled b
done

: >b/records.jsonl
refuses 'no answered point in common' expwalk compare "$A" b
refuses 'absent/records.jsonl: No such file' expwalk compare "$A" absent
refuses 'two folders' expwalk compare "$A"

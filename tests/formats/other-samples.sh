#!/bin/bash
# Files that only look like edge lists: each is read rightly, or refused with its format named.
# shellcheck source=tests/support/lib.sh
source "$EXPWALK_SOURCE/tests/support/lib.sh"
need_data

# gives N VALUE FILE OPTION...
gives() {
    exits 0 expwalk solve "${@:3}" --kernel krylov --rtol 1e-10 --json
    holds ".n == $1 and (.value / $2 - 1 | fabs) < 1e-8"
}

declare -A named=([rates.csv]='--format dense' [counts-first.txt]='--format counted'
    [hashtags.csv]='--format tags' [path.lgl]='is LGL' [plain.gml]='is GML'
    [plain.graphml]='is GraphML')

rows=0
while IFS=$'\t' read -r file n value must; do
    name=${named[${file##*/}]:-}
    if [ "$must" = read ] || [ -z "$name" ]; then
        gives "$n" "$value" "$DATA/$file"
    else
        refuses "$name" expwalk solve "$DATA/$file"
        [[ $name != --format* ]] || gives "$n" "$value" "$DATA/$file" --format "${name#* }"
    fi
    rows=$((rows + 1))
done < <(tail -n +2 "$DATA/other-formats/cases.tsv")
[ $rows -gt 0 ] || die "cases.tsv has no rows"

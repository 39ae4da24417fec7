#!/bin/bash
# The options on how to read a file, wherever a problem is named.
# shellcheck source=tests/support/lib.sh
source "$EXPWALK_SOURCE/tests/support/lib.sh"

# With the two rows summed, A = [0 3; 3 0], and exp(A) 1 = e^3 1.
printf '#a:b:1\nb:#a:2\n' >tags.txt
how=(--format tags --separator : --duplicates sum)
right='(.value / (3 | exp) - 1 | fabs) < 1e-6'

exits 0 expwalk solve tags.txt "${how[@]}" --kernel krylov --rtol 1e-9 --json
holds "$right and (.reading | test(\"1 duplicate summed\"))"
exits 0 expwalk levels tags.txt "${how[@]}" --levels 2 --samples 10 --json
holds '.n == 2'
exits 0 expwalk export tags.txt a.mtx "${how[@]}"
[ "$(tail -n 1 a.mtx)" = '2 1 3' ] || die "exported $(cat a.mtx)"

for peer in scipy slepc; do
    status=0
    "$EXPWALK-$peer" tags.txt "${how[@]}" --rtol 1e-9 --json >out 2>err || status=$?
    [ $status = 3 ] || [ $status = 127 ] || holds "$right"
done

# Each way to read the file has a reference of its own.
cat >a.ini <<'END'
[experiment]
problem = tags.txt
format = tags
separator = :
duplicates = sum max
kernel = krylov
rtol = 1e-8
repeats = 1
pin = none
END
exits 0 expwalk run a.ini --out results --strict
jq -s '[.[] | select(.result) | [.result.value, .check.value] | map(log | round)] | sort' \
    results/records.jsonl >out
holds '. == [[2, 2], [3, 3]]'
exits 0 expwalk report results
sed -i 's/= tags$/= tag/' a.ini
refuses "a.ini:3: unknown format 'tag'" expwalk run a.ini --dry-run

refuses 'sum, merge or max' expwalk solve tags.txt --duplicates add
refuses 'punctuation mark' expwalk solve tags.txt --separator 1
refuses 'are for files' expwalk solve smallworld:n=10 --format dense

# The help, the completion, the man page and the manual name each format of the table.
refuses 'use edges, ' expwalk solve tags.txt --format none
expwalk solve --help >help
read -ra formats < <(sed 's/.*use //; s/,//g' err)
for format in "${formats[@]}"; do
    for page in help "${EXPWALK%/*}"/{harness/cli/completion/expwalk,docs/expwalk.1} \
        "$EXPWALK_SOURCE/docs/formats.md"; do
        grep -qw "$format" "$page" || die "$page does not name the format $format"
    done
done

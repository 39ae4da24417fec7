#!/usr/bin/env bash
# Answers that say `converged` and lack something, or that could not be checked, are no successes.
# shellcheck source=tests/sweep/lib.sh
. "$EXPWALK_SOURCE/tests/sweep/lib.sh"

# The peer prints the file `answer`, writes the file `vector`, and ends by running the file `end`.
with_peer <<'END'
for word; do
    [[ $word != --vector=* || ! -e vector ]] || cp vector "${word#*=}"
done
cat answer
. ./end
END
: >end
half=1.2840254167 whole=1.6487212707 norm=2.3316439816

# ends STATE REASON FIELDS LINE...: what becomes of a converged answer with these fields, to the
# experiment with these lines.
ends() {
    local state=$1 reason=$2
    jq -nc "{status: \"converged\", n: 2, seconds: {setup: 0, solve: 1}} + {$3}" >answer
    ini a.ini 'problem = pair.mtx' 'kernel = scipy' 'repeats = 1' "${@:4}"
    rm -rf r
    if [ "$state" = converged ]; then
        exits 0 expwalk run a.ini --out r --strict
        return
    fi
    exits 1 expwalk run a.ini --out r --strict
    grep -q "points: 1 $state$" err || die "not $state: $(cat err)"
    grep -q "$reason" err || die "no '$reason' in: $(cat err)"
    exits 0 env PATH=/nonexistent "$EXPWALK" report r
    grep -q 'No figure: no point has a right answer' r/report.html || die "$3 would be drawn"
}

both="series: [{value: $half}, {value: $whole}]"
for reference in auto none $whole; do
    ask=("reference = $reference" 'times = 2')
    ends converged '' "value: $whole, $both" "${ask[@]}"
    ends wrong '2 times were asked for, and it has 1' "value: $whole" "${ask[@]}"
    ends wrong 'and it has 3' \
        "value: $whole, series: [{value: 1}, {value: $half}, {value: $whole}]" "${ask[@]}"
    ends wrong 'no finite value at time 1 of 2' \
        "value: $whole, series: [{value: null}, {value: $whole}]" "${ask[@]}"
    ends wrong 'not the last of its series' "value: 7, $both" "${ask[@]}"
    ends wrong 'no finite value' 'value: null' "reference = $reference"
done

column() { printf '%s\n' '%%MatrixMarket matrix array real general' '2 1' "$@" >vector; }
for reference in auto none; do
    ask=("reference = $reference" 'target = vector')
    rm -f vector
    ends wrong 'cannot open' "value: $norm" "${ask[@]}"
    column $whole
    ends wrong truncated "value: $norm" "${ask[@]}"
    column $whole nan
    ends wrong finite "value: $norm" "${ask[@]}"
    column $whole $whole
    ends wrong 'lacks a column' "value: $norm, series: [{value: 1}, {value: $norm}]" "${ask[@]}" \
        'times = 2'
    ends converged '' "value: $norm" "${ask[@]}"
done
ends wrong 'away from the reference' 'value: 3' 'target = vector'

# An answer that does not claim to have converged may lack its vector.
rm -r r vector
echo '{"status": "budget", "n": 2}' >answer
exits 0 expwalk run a.ini --out r
recorded r measurement '.[0].check.missing == "it stopped without a vector"'

# Neither a huge value nor a kernel left unnamed widens the allowance.
ends wrong 'away from the reference' 'value: 1e30' 'rtol = 0.6'
ends wrong 'away from the reference' "value: ($whole + 0.03)" 'eps = 0.01'

ends crashed "unknown status 'fine'" "value: $whole, status: \"fine\""
echo 'exit 139' >end
ends crashed 'exit 139 after an answer' "value: $whole"
: >end

# The reference overflows, so nothing vouches for the answer. A retry asks for it again.
ends unchecked 'the reference ended as refused.*overflow' 'value: 1' 'time = 2000'
exits 1 expwalk run a.ini --out r --strict
recorded r reference 'length == 1'
exits 1 expwalk run a.ini --out r --strict --retry
recorded r reference 'length == 2'
recorded r measurement 'map(.repeat) == [1, 1]'
exits 0 expwalk compare r r
ends converged '' 'value: 1' 'time = 2000' 'reference = none'

# Our own answer lists every time, also where K t overflows.
printf '%s\n' '%%MatrixMarket matrix coordinate real general' '1 1 0' >zero.mtx
exits 0 expwalk solve zero.mtx --time 1e308 --times 2 --json
holds '.series | map(.time) == [5e307, 1e308]'

#!/usr/bin/env bash
# What a record holds, and how its answer is checked.
# shellcheck source=tests/sweep/lib.sh
. "$EXPWALK_SOURCE/tests/sweep/lib.sh"

cp pair.mtx "a \$b'; c.mtx"
ini a.ini "problem = \"a \$b'; c.mtx\"" 'kernel = mlmc krylov' 'repeats = 2' \
    '[report]' 'caption = first' 'caption@quick = One; two'
exits 0 expwalk run a.ini --out r --strict
recorded r measurement 'map([.repeat, .point.kernel]) ==
    [[1, "mlmc"], [1, "krylov"], [2, "mlmc"], [2, "krylov"]]'
recorded r measurement 'all(.check.wrong == false and (.check.value - (0.5 | exp) | fabs) < 1e-9 and
    .result.peak_bytes > 0 and .pin == "openmp" and (.result.placement[0].cpus[0] | test("^[0-9]+$")))'
recorded r measurement '.[0].result.seconds | has("audit") and has("bias")'
recorded r reference 'map(.command | test("krylov.*--restart")) == [false, true]'
recorded r experiment ".[0].report == {caption: [\"One; two\"]} and
    [.[0].inputs[]] == [\"sha256:$(sha256sum <pair.mtx | cut -c1-64)\"]"
recorded r run '.[0] | .topology.sockets == 2 and .topology.caches == ["48 kB"] and
    .bandwidth.bytes_per_second[0].value == 1234500000 and (.build.flags | test("-std=c11")) and
    .build.libraries.jansson != null'
! grep -Fq -e "$SCRATCH" -e "$EXPWALK" r/records.jsonl || die "an absolute path was recorded"
[ "$(ls -A r)" = records.jsonl ] || die "files were left behind: $(ls -A r)"

# The recorded command gives the recorded bits.
record=$(grep -m1 '"measurement"' r/records.jsonl)
eval "$(jq -r .command <<<"$record")" >out
holds ".value == $(jq .result.value <<<"$record")"

# The closed form for heat agrees with Krylov, with which it shares nothing.
ini heat.ini 'problem = heat:nx=8,delta=3' 'kernel = krylov' 'rtol = 1e-10' 'repeats = 1' \
    'target = default mean sum' 'time = 0.5' 'times = 3'
exits 0 expwalk run heat.ini --out heat --strict
recorded heat reference 'map(.method) == ["closed form", "closed form", "closed form"]'
recorded heat measurement 'all(.check.distance < 1e-9 * .check.value and .check.wrong == false)'

ini kinds.ini 'problem = smallworld:n=50' 'repeats = 1' 'kernel = mlmc' 'rtol = 0.05' \
    '[grid vector]' 'target = vector' 'times = 2' '[grid brief]' 'keep = answer' \
    '[grid levels]' 'command = levels' 'levels = 3' 'samples = 100' \
    '[grid unchecked]' 'reference = none' 'keep = no-levels' '[grid given]' 'reference = 1'
exits 1 expwalk run kinds.ini --out kinds --strict
grep -q 'wrong: expwalk solve' err || die "a wrong answer was not reported"
recorded kinds measurement 'INDEX(.grid) | .vector.check.wrong == false and
    .vector.check.distance > (.vector.check.value - .vector.result.value | fabs) and
    (.brief | tojson | length) < 640 and (.levels.result.levels | length) == 3 and
    .unchecked.check.missing != null and .unchecked.result.levels == null and .given.check.wrong'

# A peer that has the norm right and the vector wrong; or the last time right and the first wrong.
with_peer <<'END'
series='[{"value":1,"error":null},{"value":1.6487212707,"error":null}]'
for word; do
    case $word in --vector=*)
        printf '%s\n' '%%MatrixMarket matrix array real general' '2 1' 2.331644 0 >"${word#*=}"
        exec echo '{"status":"converged","kernel":"scipy","n":2,"value":2.331644}'
    esac
done
echo '{"status":"converged","kernel":"scipy","value":1.6487212707,"series":'"$series}"
END
ini peer.ini 'problem = pair.mtx' 'kernel = scipy' 'repeats = 1' \
    '[grid vector]' 'target = vector' '[grid times]' 'times = 2'
exits 0 expwalk run peer.ini --out peer
recorded peer measurement 'all(.check.wrong) and .[0].check.distance > 1 and .[1].check.distance < 1e-8'

recorded peer experiment '.[0].kernels | length == 1 and (.[0] | .name == "scipy" and
    (.command | startswith("expwalk-scipy ")) and
    (.sampled or .ranks | not) and (.targets | index("vector")))'

# What this build does not know is copied whole: from an answer, and from an earlier run's bandwidth.
with_peer <<<'echo "{\"status\":\"converged\",\"value\":1.6487,\"own\":{\"a\":[0.1,null]}}"'
sed -i 's/"bandwidth":{/&"later":[1],/' peer/records.jsonl
ini own.ini 'problem = pair.mtx' 'kernel = scipy' 'repeats = 1'
exits 0 expwalk run own.ini --out peer --strict
recorded peer measurement '.[2].result.own == {a: [0.1, null]}'
recorded peer run 'map(.bandwidth.later) == [[1], [1]]'

ini first.initial.ini 'problem = pair.mtx'
exits 0 expwalk run first.initial.ini --dry-run
grep -q '^first.initial:' err || die "the name was cut: $(cat err)"

#!/usr/bin/env bash
# Nothing is lost: kills, torn lines, changed inputs, full disks, other sweeps and other builds.
# shellcheck source=tests/sweep/lib.sh
. "$EXPWALK_SOURCE/tests/sweep/lib.sh"

# A stand-in peer that hangs, with a child, while the file hold-SEED exists.
with_peer <<'END'
seed=$(grep -o 'seed=[0-9]*' <<<"$*")
if [ -e "hold-${seed#*=}" ]; then
    sleep infinity &
    echo $! >child
    wait
fi
echo '{"status":"converged","kernel":"scipy","value":1.5}'
END
measurements() { recorded "$1" measurement "length == $2"; }

ini a.ini 'problem = smallworld:n=100' 'rtol = 0.05' 'seed = 1..3' 'kernel = mlmc scipy' \
    'repeats = 2' 'reference = none'
exits 0 expwalk run a.ini --out whole

for seed in 1 3; do
    touch "hold-$seed"
    "$EXPWALK" run a.ini --out broken 2>/dev/null &
    sweep=$!
    while_running $sweep test -s child
    refuses 'another sweep' expwalk run a.ini --out broken
    kill -KILL $sweep
    wait $sweep || true
    until has_ended "$(cat child)"; do sleep 0.01; done
    rm child "hold-$seed"
    printf '{"format":1,"kind":"measurement","id":"' >>broken/records.jsonl
done
exits 0 expwalk run a.ini --out broken
measurements broken 12
recorded broken measurement 'map(.run) | unique == [1, 2, 3]'
exits 0 expwalk compare whole broken --exact

# A finished sweep adds nothing; more repeats and new points add only themselves.
cp whole/records.jsonl before
exits 0 expwalk run a.ini --out whole
cmp before whole/records.jsonl
exits 0 expwalk run a.ini --out whole --repeats 3 --only seed=1
measurements whole 14
printf '%s\n' '[report]' 'caption = New' >>a.ini
exits 0 expwalk run a.ini --out whole
measurements whole 14
recorded whole experiment 'length == 2'

# A changed axis, file or size is not taken as done.
ini b.ini 'problem = pair.mtx' 'kernel = krylov' 'repeats = 1'
exits 0 expwalk run b.ini --out b
sed -i 's/-0.5/0/' pair.mtx
exits 0 expwalk run b.ini --out b
echo 'time = 2' >>b.ini
exits 0 expwalk run b.ini --out b
exits 0 expwalk run b.ini --out b --size paper
recorded b measurement 'map(.check.value | log * 2 | round) == [1, 2, 4, 4] and all(.check.wrong | not)'

# Another commit of the same code is the same build; other code is not.
sed -i 's/"commit":"[^"]*"/"commit":"older"/' b/records.jsonl
exits 0 expwalk run b.ini --out b
sed -i 's/"code":"[^"]*"/"code":"older"/' b/records.jsonl
cp -r b rotated
refuses 'another build.*build/code' expwalk run b.ini --out b
exits 0 expwalk run b.ini --out rotated --rotate
cmp b/records.jsonl rotated/records.1.jsonl
measurements rotated 1
exits 0 expwalk run b.ini --out b --mix-builds --repeats 2
measurements b 5

# A file that cannot grow keeps its whole lines, and the sweep resumes.
limited() { (ulimit -f 3 && expwalk "$@"); }
refuses 'cannot write.*intact' limited run a.ini --out full
recorded full run 'length == 1'
exits 0 expwalk run a.ini --out full
exits 0 expwalk compare broken full --exact

sed -i '2s/.*/{"format":/' full/records.jsonl
cp full/records.jsonl before
refuses 'records.jsonl:2: damaged' expwalk run a.ini --out full
cmp before full/records.jsonl

with_peer <<<'echo >>pair.mtx'
ini c.ini 'problem = pair.mtx' 'kernel = scipy'
refuses 'pair.mtx changed during the sweep' expwalk run c.ini --out c
measurements c 0

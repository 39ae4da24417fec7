# shellcheck shell=bash
# Folders, patterns, downloads, scaled times and groups of kernels in an experiment.
# shellcheck source=tests/sweep/lib.sh
. "$EXPWALK_SOURCE/tests/sweep/lib.sh"

# lists PROBLEM NAME...: with that `problem`, an experiment beside the files has these, in order.
lists() {
    ini 'a [b]/list.ini' "problem = $1" 'kernel = krylov' 'repeats = 1' 'reference = none'
    rm -rf listed
    exits 0 expwalk run 'a [b]/list.ini' --out listed
    recorded listed measurement "map(.point.problem) | join(\" \") == \"${*:2}\""
}

mkdir -p 'a [b]'/{set/below,empty}
for name in set/{b,a,Z,.hidden,below/c,'[a]'}.mtx wave; do cp pair.mtx "a [b]/$name"; done
printf '%%%%MatrixMarket matrix array real general\n1 2\n1\n2\n' >'a [b]/set/A-row.mtx'
lists 'set set/' set/{A-row,Z,'[a]',a,b}.mtx
recorded listed measurement 'map(.outcome) == ["refused"] + [range(4) | "measured"]'
recorded listed experiment '.[0].inputs | length == 5'
lists 'set/[ab].mtx */*/?.mtx' set/{a,b,below/c}.mtx
lists 'set/[a].mtx' 'set/[a].mtx'
lists 'wave w* wave:side=2' ./wave wave:side=2
for nothing in empty 'set/*.txt'; do
    ini 'a [b]/none.ini' "problem = $nothing"
    refuses 'none.ini:2: no file matches a \[b\]/' expwalk run 'a [b]/none.ini' --dry-run
done

# The pair has the norm 3/2 and heat:nx=4 the norm 3; each is checked at its own time.
ini scaled.ini 'problem = pair.mtx heat:nx=4' 'scaled-time = 6' 'kernel = krylov' 'rtol = 1e-8' \
    'repeats = 1'
exits 0 expwalk run scaled.ini --out scaled --strict
recorded scaled measurement 'map(.result.time) == [4, 2] and all(.check.wrong == false)'
recorded scaled reference '(.[0].value / (2 | exp) - 1 | fabs) < 1e-9 and .[1].method == "closed form"'

# kernels WORDS: those of an experiment with this `kernel`.
kernels() {
    ini group.ini 'problem = pair.mtx' "kernel = $1"
    expwalk run group.ini --dry-run | sed -n 's/.*\(--kernel=\|expwalk-\)\([a-z]*\).*/\2/p' | xargs
}
[[ $(kernels built-in) == auto*krylov* && $(kernels peers) == 'slepc scipy' &&
$(kernels 'all mc') == "$(kernels 'built-in peers')" ]] || die "all is: $(kernels all)"

# The suite stays offline on request, and its public matrices are then not run.
for size in quick standard paper; do exits 0 expwalk run suite --size $size --dry-run; done
EXPWALK_OFFLINE=1 exits 0 expwalk run suite --out suite --only grid=public --only kernel=auto --strict
recorded suite measurement 'length == 8 and all(.outcome == "not-run")'

# shellcheck source=tests/problems/server.sh
. "$EXPWALK_SOURCE/tests/problems/server.sh"
ini web.ini "problem = suitesparse:Tiny/pair $SITE/good/ring.txt?a=* suitesparse:Tiny/absent" \
    'kernel = krylov' 'repeats = 1'
exits 0 expwalk run web.ini --dry-run
[ ! -e site/asked ] || die "a dry run fetched $(cat site/asked)"
exits 0 env EXPWALK_SUITESPARSE_URL="$SITE/busy" "$EXPWALK" run web.ini --out web
grep -q "put a copy of" err || die "no advice in: $(cat err)"
recorded web measurement 'map(.outcome) == ["not-run", "measured", "refused"] and
    (.[0].reason | test("put a copy of .* at .*/suitesparse/Tiny/pair.tar.gz"))'
exits 0 expwalk run web.ini --out web
recorded web measurement '.[3:] | map(.outcome) == ["measured"] and
    (.[0].result.value / (2 | exp) - 1 | fabs) < 1e-3'
sum=$(sha256sum <site/Tiny/pair.tar.gz)
recorded web experiment ".[-1].inputs[\"suitesparse:Tiny/pair\"] == \"sha256:${sum%% *}\""

# Other bytes under the same name are another point.
cp pair.mtx pair/pair.mtx
tar -czf "$XDG_CACHE_HOME/expwalk/suitesparse/Tiny/pair.tar.gz" pair
exits 0 expwalk run web.ini --out web
recorded web measurement 'length == 5 and .[4].id != .[3].id and
    (.[4].result.value / (0.5 | exp) - 1 | fabs) < 1e-3'
ini bad.ini 'problem = suitesparse:../x'
refuses 'bad.ini:2: .*GROUP/NAME' expwalk run bad.ini --dry-run

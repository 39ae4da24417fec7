# shellcheck shell=bash
# Downloads are cached whole or not at all.
# shellcheck source=tests/support/lib.sh
source "$EXPWALK_SOURCE/tests/support/lib.sh"
# shellcheck source=tests/problems/server.sh
source "$EXPWALK_SOURCE/tests/problems/server.sh"
cached=$XDG_CACHE_HOME/expwalk/suitesparse/Tiny/pair.tar.gz

# Both matrices have row sums of 2.
solves() {
    exits 0 expwalk solve "$1" --kernel krylov --rtol 1e-10 --json "${@:2}"
    holds '(.value / (2 | exp) - 1 | fabs) < 1e-9'
}
kept() { find "$XDG_CACHE_HOME" -type f ! -name '*.lock'; }
has_draft() { [ -n "$(find "$XDG_CACHE_HOME" -name '*.part' -size +0)" ]; }

mkdir "$XDG_CACHE_HOME"
while IFS='|' read -r address cause message; do
    refuses "$message" expwalk solve "$SITE/$address" --json
    holds "(.cause == \"unavailable\") == $cause"
    [ -z "$(kept)" ] || die "$address left $(kept)"
done <<'END'
good/absent.mtx|false|cannot fetch .*status 404
busy/ring.txt|true|status 503
partial/ring.txt|true|status 206
cut/ring.txt|true|curl: \(18\)
unsized-cut/ring.txt|true|gives no length
unsized-cut/Tiny/pair.tar.gz|true|truncated
page/ring.txt|true|a web page
notice/pair.mtx|true|is no .mtx file
notice/Tiny/pair.tar.gz|true|is no .gz file
empty/ring.txt|true|sent nothing
local/ring.txt|true|curl: \(1\)
END

for name in '' Tiny Tiny/ /pair ../pair Tiny/.. Tiny/../../pair Tiny/a/b 'Tiny/a b' 'Tiny/a?b'; do
    refuses 'write suitesparse:GROUP/NAME' expwalk solve "suitesparse:$name"
done
EXPWALK_SUITESPARSE_URL=$PWD/site refuses 'must start with http' expwalk solve suitesparse:Tiny/pair
advice="put a copy of $SITE/good/Tiny/pair.tar.gz at $cached"
EXPWALK_OFFLINE=1 refuses "$advice.*EXPWALK_OFFLINE" expwalk solve suitesparse:Tiny/pair
refuses "$advice.*curl program" env PATH=/nowhere "$EXPWALK" solve suitesparse:Tiny/pair
! grep -q good/Tiny site/asked || die "a refused name reached the server"

# A run that is killed leaves no file in the cache, and the next one clears its draft away. Runs at
# the same time share one download.
head -c 100000 /dev/urandom >pair/padding
tar -czf site/Tiny/pair.tar.gz pair
EXPWALK_SUITESPARSE_URL=$SITE/held
"$EXPWALK" solve suitesparse:Tiny/pair &
while_running $! has_draft
kill -KILL $!
wait $! || true
[ ! -e "$cached" ] || die "half a download was cached"
runs=()
for i in 1 2 3; do
    "$EXPWALK" export suitesparse:Tiny/pair "copy$i.mtx" &
    runs+=($!)
done
asked_twice() { [ "$(grep -c held/ site/asked)" = 2 ]; }
while_running $! asked_twice
touch site/release
for run in "${runs[@]}"; do wait "$run"; done
asked_twice || die "runs did not share the download: $(cat site/asked)"
[ "$(kept)" = "$cached" ] || die "the cache holds $(kept)"
cmp "$cached" site/Tiny/pair.tar.gz
cmp copy3.mtx pair/pair.mtx

solves "$SITE/moved/pair.mtx"
solves "$SITE/unsized/Tiny/pair.tar.gz"
solves "$SITE/good/ring.txt?to=/../../../x" --undirected
exits 0 expwalk levels "$SITE/good/pair.mtx" --levels 1 --samples 10
[ "$(kept | grep -cE '/downloads/[0-9a-f]{16}/(pair.mtx|pair.tar.gz|ring.txt)$')" = 4 ] ||
    die "the cache holds $(kept)"

# Without the server the cache serves, and so does a file that is put where the message says.
kill $server
wait $server || true
solves suitesparse:Tiny/pair
refuses 'put a copy of .* at /.*curl: \(7\)' expwalk solve "$SITE/good/other.mtx"
cp pair/pair.mtx "$(sed -n 's/.*put a copy of [^ ]* at \([^;]*\);.*/\1/p' err)"
solves "$SITE/good/other.mtx"

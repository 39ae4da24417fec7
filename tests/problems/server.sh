# shellcheck shell=bash
# Sourced after lib.sh by tests that download. Serves ./site at $SITE; Tiny/pair is [0 2; 2 0].
need_program curl
need_program python3

mkdir -p site/Tiny pair
printf '%%%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 2\n' >pair/pair.mtx
tar -czf site/Tiny/pair.tar.gz pair
cp pair/pair.mtx site
printf '1 2\n2 3\n3 1\n' >site/ring.txt

(cd site && exec python3 "$EXPWALK_SOURCE/tests/problems/server.py") &
server=$!
trap 'kill $server 2>/dev/null || true; rm -rf "$SCRATCH"' EXIT
while_running $server test -e site/port
SITE=http://127.0.0.1:$(cat site/port)
unset EXPWALK_OFFLINE {http,https,all}_proxy {HTTP,HTTPS,ALL}_PROXY
export EXPWALK_SUITESPARSE_URL=$SITE/good no_proxy='*'

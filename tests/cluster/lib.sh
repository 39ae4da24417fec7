# shellcheck shell=bash
# What the tests on the cluster share. They call expwalk by its name, as users do.
# shellcheck source=tests/sweep/lib.sh
. "$EXPWALK_SOURCE/tests/sweep/lib.sh"
ln -s "$EXPWALK" bin/expwalk
ln -s "$EXPWALK_SOURCE/examples" examples

ini small.ini 'problem = smallworld:n=1000' 'kernel = mlmc' 'rtol = 1e-2' 'ranks = 1..all*2' \
    'repeats = 1'

await_jobs() { while [ "$(squeue --noheader)" ]; do sleep 0.1; done; }

# one_rank_bits ARGUMENT...: each answer in ./out is that of `expwalk solve ARGUMENT...` alone.
one_rank_bits() {
    local bits='[.value, .error, .levels[].mean]'
    [ "$(jq -c "$bits" out | sort -u)" = "$(expwalk solve "$@" | jq -c "$bits")" ] ||
        die "not the one-rank bits of $*: $(cat out)"
}

# swept DIR: each grid was measured on one rank and on two, with the same bits.
swept() {
    recorded "$1" measurement 'length > 0 and all(.result.status == "converged" and .check.wrong != true)
        and (group_by(.grid) | all((map(.result.ranks) | unique) == [1, 2] and
            (map([.result.value, .result.error]) | unique | length) == 1))'
}

#!/usr/bin/env bash
# Every command of docs/cluster.md, as it stands there, and with it the batch script.
# shellcheck source=tests/cluster/lib.sh
. "$EXPWALK_SOURCE/tests/cluster/lib.sh"
page=$EXPWALK_SOURCE/docs/cluster.md

# The page has one fenced block, ranks.ini. Its commands are the indented lines.
[ "$(grep -c '^```' "$page")" = 2 ] || die "the page has a block that is not run"
awk '/^```/ { inside = !inside; next } inside' "$page" >ranks.ini
mapfile -t commands < <(sed -n 's/^    //p' "$page")
[ ${#commands[@]} -gt 0 ] || die "the page has no commands"

for command in "${commands[@]}"; do
    exits 0 bash -c "$command"
    await_jobs
    if [[ $command == *'expwalk solve '* ]]; then
        if [[ $command == *EXPWALK_ALONE* ]]; then
            cat task-0.json task-1.json >out
        else
            holds '.ranks == 2'
        fi
        read -ra arguments <<<"${command#*expwalk solve }"
        one_rank_bits "${arguments[@]}"
    elif [[ $command =~ --out\ ([^ ]*) ]]; then
        swept "${BASH_REMATCH[1]}"
    fi
done

swept scaling-2-nodes
[ -s scaling-2-nodes/tables/scaling.md ] || die "the job made no report: $(cat slurm-*.out)"

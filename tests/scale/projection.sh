#!/usr/bin/env bash
# The projection's table: from a made-up record by hand, and from real ones.
# shellcheck source=tests/report/lib.sh
. "$EXPWALK_SOURCE/tests/report/lib.sh"

# row FILE NUMBER: a row of a CSV file, as a JSON object in ./out.
row() {
    jq -Rs --argjson row "$2" 'split("\n") | map(split(",")) | [.[0], .[$row]] | transpose
        | map({(.[0] | gsub("\""; "")): (.[1] | tonumber? // null)}) | add' "$1" >out
}

# A variance of 1 needs 4,096 samples for eps = 1/64, of 1 s each: rounds of 1,024, 3,072 and 56,
# in blocks of 256. Two threads walk 512, 1,536 and 56 of them, and 720 cores 256, 256 and 56. The
# serial time is 100 s, and 10 s a round.
# shellcheck disable=SC2016
records made 'def sampled($point; $seconds): timed({kernel: "unbiased"} + $point; $seconds)
    | .result += {kernel: "unbiased", target: "mean", eps: $point.eps, ranks: 1, rounds: 2, tasks: 9,
                  threads: ($point.threads // 1), message_bytes: 777,
                  levels: [{l: -1, samples: 50, variance: 1, cost: 4, seconds: 50, block_paths: 256}]}
    | .result.seconds += {setup: 100, serial: 120};
  [sampled({eps: 0.015625, threads: 2}; 2222), sampled({eps: 0.5}; 70), timed({kernel: "krylov"}; 1)]
  | experiment("p"; "quick"; {table: ["projection"], "projected-eps": ["0.015625"]})'
tables_of made
has 'No plan for krylov' made/tables/p.md
has '5 µs + bytes / 10 GB/s' made/tables/p.md
row made/tables/p.csv 2
holds '.cores == 2 and (."projected time (s)" - 2234 | fabs) < 0.01 and ."measured time (s)" == 2322
    and ."planned rounds" == 3 and ."counted rounds" == 2 and ."planned tasks" == 17
    and ."counted tasks" == 9 and ."planned message bytes" == 1800 and ."counted message bytes" == 777'
row made/tables/p.csv 3
holds '.cores == 720 and .ranks == 40 and (."projected time (s)" - 698 | fabs) < 0.01
    and (."projected efficiency" - 4282 / 698 / 720 | fabs) < 1e-6 and ."measured time (s)" == null
    and (."projected network time (s)" - 12 * (12 * 5e-6 + 1800 / 1e10) | fabs) < 1e-9'

printf '%s\n' '[experiment]' 'problem = heat:nx=8' 'kernel = mlmc' 'eps = 2e-3 5e-4' 'repeats = 1' \
    '[report]' 'table = projection' >real.ini
exits 0 expwalk run real.ini --out real
tables_of real
has 'from its run on one core at ε = 0.002' real/tables/real.md
row real/tables/real.csv 2
holds '."ε" == 5e-4 and (."planned rounds" - ."counted rounds" | fabs) <= 1
    and (."planned tasks" / ."counted tasks" - 1 | fabs) < 0.3'
row real/tables/real.csv 10
holds '.cores == 9600 and (."ε" * (9600 | sqrt) - 2e-3 | fabs) < 1e-9'

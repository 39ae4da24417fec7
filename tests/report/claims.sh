#!/bin/bash
# Each verdict rule, on made-up records that should pass it, fail it, or tell nothing.
# shellcheck source=tests/support/lib.sh
. "$EXPWALK_SOURCE/tests/support/lib.sh"
need_program jq

# The cases share one report: the stepped walker's points and the event walker's are judged apart.
judge() {
    mkdir -p folder
    jq -nc -L "$EXPWALK_SOURCE/tests/report" "include \"records\"; $(cat) run, ($1)" \
        >folder/records.jsonl
    exits 0 env PATH=/nonexistent "$EXPWALK" report folder
}

# verdicts CLAIM STEPPED EVENT: the verdict of every part that has records.
verdicts() {
    local claim=$1 walker got
    for walker in stepped event; do
        shift
        got=$(grep "^$claim,$walker," folder/tables/claims-evidence.csv | grep -v 'no records$' |
            grep -oE ',(holds|does not hold|cannot be told),' | sort -u | tr -d ,)
        [ "$got" = "$1" ] || die "claim $claim, $walker: '$got', not '$1'
$(grep "^$claim," folder/tables/claims-evidence.csv)"
    done
}

cat >cases.jq <<'END'
def levels($w; level): timed({command: "levels", walker: $w}; 1)
  | .result.levels = [range(9) | {l: ., samples: 1e12, difference: (. > 0)} + level];
def decay($w; $fall; $samples):
  levels($w; {mean: pow($fall; -.), variance: pow(4; -.), samples: $samples});
def cost($w; seconds): levels($w; {seconds: seconds}) | .point.problem = ("smallworld", "scalefree");
def coarsest($w; seconds): ("smallworld", "scalefree") as $p | (null, range(9)) as $l0
  | ($l0 // 4) as $l | timed({problem: $p, kernel: "mlmc", walker: $w, l0: $l0}; $l | seconds)
  | del(.point.l0 | nulls) | .result.levels = [{l: $l}];
def complexity($w; $mlmc; $mc; $count): range($count) as $i | ("mlmc", "mc") as $k
  | timed({kernel: $k, walker: $w, eps: pow(2; -$i)};
          pow(2; $i * (if $k == "mc" then $mc else $mlmc end)))
  | .result.levels = [{l: (4 + $i / 2 | floor)}];
def gain($w; $ratio; $eps): {walker: $w, eps: $eps}
  | timed(. + {kernel: "mlmc"}; 10), timed(. + {kernel: "mc"}; 10 * $ratio);
def sizes($k; $w; $slope; $most): ($most / (1, 10, 100)) as $n
  | timed({kernel: $k, walker: $w, "problem.n": $n}; pow($n; $slope) / 10);
def duel($w; $seconds; $bytes; $n):
  timed({kernel: "mlmc", walker: $w, eps: 2.5e-8, "problem.n": $n}; $seconds)
  | .result.peak_bytes = $bytes;
def krylov($n): timed({kernel: "krylov", "problem.n": $n}; 10);
def scaling($w; $cores; $efficiency): {kernel: "mlmc", walker: $w}
  | timed(.; 1000), timed(. + ({threads: $cores}, {ranks: $cores}); 1000 / $cores / $efficiency);
def times($w; $ratio; $seconds):
  timed({walker: $w, times: 1}; $seconds), timed({walker: $w, times: 16}; $seconds * $ratio);
END

judge '([decay("stepped"; 4; 1e12), decay("event"; 2; 1e12)] | experiment("figure-2")),
  ([cost("stepped"; 8 + pow(2; .)), cost("event"; 1)] | experiment("figure-3")),
  ([coarsest("stepped"; 1 + pow(. - 4; 2)), coarsest("event"; 1 + pow(. - 7; 2))]
   | experiment("figure-4")),
  ([complexity("stepped"; 2; 2.5; 5), complexity("event"; 3; 2; 5)] | experiment("figure-5")),
  ([gain("stepped"; 1.5; 5e-4), gain("event"; 0.9; 5e-4)] | experiment("table-1")),
  ([sizes("mlmc"; "stepped"; 0; 1e7), sizes("mlmc"; "event"; 0; 1e7), sizes("krylov"; "event"; 1; 1e7)]
   | experiment("table-7")),
  ([scaling("stepped"; 720; 0.95), scaling("event"; 2; 0.6)] | experiment("strong-scaling")),
  ([times("stepped"; 1.02; 1), times("event"; 1.4; 1)] | experiment("earlier-times"))' <cases.jq
for claim in 1 2 3 4 8 9; do verdicts $claim holds 'does not hold'; done
verdicts 6 holds holds
grep -q '^5,stepped,table-1,standard,holds' folder/tables/claims-evidence.csv || die "claim 5"
grep -q '^5,event,table-1,standard,does not hold' folder/tables/claims-evidence.csv || die "claim 5"
grep -q '^8,.*,cannot be told,does not hold$' folder/tables/claims.csv ||
    die "a claim with a part unmeasured cannot hold, but can fail"

# Too few samples, levels, points or cores, and too loose a tolerance, tell nothing.
judge '([decay("stepped"; 4; 100), (decay("event"; 4; 1e12) | .check.wrong = true)]
   | experiment("figure-2")),
  ([cost("stepped"; pow(2; .) / 1e4), cost("event"; 0.001)] | experiment("figure-3")),
  ([coarsest("stepped"; 0.001), (coarsest("event"; 1) | select(.point.l0))] | experiment("figure-4")),
  ([complexity("stepped"; 2; 2.5; 3), complexity("event"; 1; 1; 3)] | experiment("figure-5")),
  ([gain("stepped"; 0.9; 1e-2), gain("event"; 1.1; 5e-4)] | experiment("table-1")),
  ([sizes("mlmc"; "stepped"; 0; 1e5), sizes("mlmc"; "event"; 1; 1e5), sizes("krylov"; "event"; 1; 1e5)]
   | experiment("table-7")),
  ([scaling("stepped"; 2; 1), scaling("event"; 8; 1)] | experiment("strong-scaling")),
  ([times("stepped"; 1; 0.001), times("event"; 1.15; 1)] | experiment("earlier-times"))' <cases.jq
for claim in 1 2 3 4 5 6 7 8 9; do verdicts $claim 'cannot be told' 'cannot be told'; done

# The largest size that can tell decides; a flat curve has no best l0.
judge '([times("stepped"; 1; 1), times("event"; 1; 1)] | experiment("earlier-times")),
  ([times("stepped"; 2; 1), times("event"; 2; 0.001)] | experiment("earlier-times"; "paper"; {})),
  ([coarsest("stepped", "event"; 1)] | experiment("figure-4")),
  ([sizes("mlmc"; "stepped", "event"; 1; 1e7), sizes("krylov"; "event"; 0; 1e7)]
   | experiment("table-7"))' <cases.jq
verdicts 9 'does not hold' holds
verdicts 3 'does not hold' 'does not hold'
verdicts 6 'does not hold' 'does not hold'

# One run of each is too little for a small difference.
judge '[times("stepped"; 1; 1), times("event"; 1.3; 1)] | experiment("earlier-times"; "quick"; {})' <cases.jq
verdicts 9 'cannot be told' 'cannot be told'

# Fixed costs flatten the slope of short runs, and so refute nothing.
judge '[sizes("krylov"; "event"; 0.5; 1e7) | .result.seconds.solve /= 1e4] | experiment("table-7")' <cases.jq
verdicts 6 'cannot be told' 'cannot be told'

duel() { judge "[$1] | experiment(\"table-8\")" <cases.jq; }
duel 'duel("stepped"; 200; 5e7; 1e8), duel("event"; 5; 5e7; 1e8), krylov(1e8)'
verdicts 7 'does not hold' holds
# Twelve cores could undo a loss in time, but not one in memory.
duel 'duel("stepped"; 50; 5e7; 1e8), duel("event"; 5; 2e8; 1e8), krylov(1e8)'
verdicts 7 'cannot be told' 'does not hold'
duel 'duel("stepped"; 200; 5e7; 1e6), duel("event"; 5; 5e7; 1e6), krylov(1e6)'
verdicts 7 'cannot be told' 'cannot be told'
duel '(duel("stepped"; 5; 5e7; 1e8) | .result.status = "unreliable"), duel("event"; 500; 5e7; 1e8),
  failed(krylov(1e8).point; "no-memory")'
verdicts 7 'cannot be told' holds

# No win where krylov was only denied memory, or did fit once; none for an answer left unchecked.
no_room='failed(krylov(1e8).point; "no-memory")'
for krylov in "$no_room | .point.memory = 1000" "$no_room, krylov(1e8)" \
    "$no_room, failed(krylov(1e8).point + {restart: 5}; \"timeout\")"; do
    duel "duel(\"stepped\", \"event\"; 5; 5e7; 1e8), ($krylov)"
    verdicts 7 'cannot be told' 'cannot be told'
done
duel '(duel("stepped"; 5; 5e7; 1e8) | .check.missing = "the experiment asks for no reference"),
  (duel("event"; 5; 5e7; 1e8) | .check.missing = "the reference ended as timeout"), krylov(1e8)'
verdicts 7 'cannot be told' 'cannot be told'

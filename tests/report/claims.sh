#!/bin/bash
# Each verdict rule, on made-up records that should pass it, fail it, or tell nothing.
# shellcheck source=tests/report/lib.sh disable=SC2016
. "$EXPWALK_SOURCE/tests/report/lib.sh"

# Every point is the stepped walker's, at the paper's size and tolerance, unless it says otherwise.
cases='
def at($point; $seconds): timed({walker: "stepped", eps: 1e-8} + $point; $seconds) | .result.n = 2e8;
def small: .result.n /= 1e4;
def levels($point; level): at({command: "levels"} + $point; 100)
  | .result.levels = [range(9) | {l: ., samples: 1e9, cost: 1, difference: (. > 0)} + level];
def decay($fall; $samples): (1e4, 1e5, 1e6) as $n
  | levels({"problem.n": $n, walker: "event"}; {mean: pow($fall; -.), variance: pow(4; -.), samples: $samples});
def cost($p; seconds): levels({problem: $p}; {seconds: seconds});
def coarsest($p; seconds): (null, range(9)) as $l0 | ($l0 // 4) as $l
  | at({problem: $p, kernel: "mlmc", l0: $l0}; $l | seconds) | del(.point.l0 | nulls)
  | .result.levels = [{l: $l}];
def complexity($mlmc; $mc; $count): range($count) as $i | ({kernel: "mlmc"}, {kernel: "mc", level: "coarsest"})
  | (if .level then $mc else $mlmc end) as $power | at(. + {eps: pow(2; -$i)}; 1)
  | .result += {levels: [{l: 4, cost: 1, samples: pow(2; $i * $power)}], pilot_work: 1e6};
def mlmc($seconds; $bytes): (at({command: "levels"}; 1) | .result.solve_bytes = $bytes),
  (at({kernel: "mlmc"}; $seconds) | .result.solve_bytes = 1e10 | .result.seconds += {setup: 99, audit: 99});
def mc($level; $seconds; $pilot): at({kernel: "mc", level: $level}; $seconds + $pilot)
  | .result.seconds.bias = $pilot;
def krylov($seconds): at({kernel: "krylov", restart: 40, walker: "event"}; $seconds) | .result.solve_bytes = 1e8;
def sizes($point; $slope): (1e6, 1e7, 1e8) as $n | at($point + {"problem.n": $n}; pow($n; $slope) / 1e3)
  | .result.n = $n | .result.seconds.setup = $n;
def both_sizes($mlmc; $krylov): sizes({kernel: "mlmc"}; $mlmc), sizes({kernel: "krylov", restart: 40}; $krylov);
def scaling($cores; $efficiency): at({kernel: "mlmc"}; 1000),
  at({kernel: "mlmc"} + ({threads: $cores}, {ranks: $cores}); 1000 / $cores / $efficiency);
def times($paths): (1, 16) as $k | at({kernel: "mlmc", times: $k}; pow($k; 0.25)) | .grid = "together"
  | .result.levels = [{samples: (if $k == 1 then 1e6 else 1e6 * $paths end)}];
def everywhere($names): experiment($names[]);
def largest: everywhere(["table-1", "table-2", "table-3", "table-5", "table-8"]);
def by_cores: largest, everywhere(["table-6", "strong-scaling"]);
'
judge() { records r "$cases $1" && tables_of r; }

# verdict WORDS CLAIM...
verdict() {
    local claim
    for claim in "${@:2}"; do
        grep -Eq "^$claim,[^,]*,$1," r/tables/claims.csv ||
            die "claim $claim is not '$1': $(cat r/tables/claims.md "r/tables/claims.$claim.md")"
    done
}

good='([decay(4; 1e12)] | experiment("figure-2")),
  ([cost("smallworld"; 8 + pow(2; .)), cost("scalefree"; pow(2; .))] | experiment("figure-3")),
  ([coarsest("smallworld", "scalefree"; 1 + pow(. - 4; 2))] | experiment("figure-4")),
  ([complexity(2; 2.5; 5)] | experiment("figure-5")),
  ([mlmc(5; 5e7), mc("finest"; 40; 0), mc("coarsest"; 6; 0), krylov(10)] | largest),
  ([both_sizes(0; 1)] | everywhere(["table-4", "table-7"])),
  ([times(1.02)] | experiment("earlier-times"))'
judge "$good"
verdict reproduced 1 2 3 4 5 6 7 9
has 'a = 8 ns, b = 1.0 ns' r/tables/claims.2.md
has 'a = 0 ns, b = 1.0 ns' r/tables/claims.2.md
has 'MC at the finest level over MLMC,heat in Table 1,1.4,8,reproduced' r/tables/claims.5.csv
has 'slope of MLMC'\''s time,meshes,0.03,0.00,reproduced' r/tables/claims.6.csv
has 'heat in Table 2,Krylov does not fit,0.5,reproduced' r/tables/claims.7.csv
has '"time, 16 times over one",a mesh,1,2.00,–' r/tables/claims.9.csv
grep -A2 '<h1>' r/report.html | grep -q '<b>Reproduced:' || die "the verdicts do not open the page"

# The same below the paper's sizes; its Figure 2 has none.
judge "($good) | if .result then small else . end"
verdict reproduced 1
verdict 'supported by a smaller run' 2 3 4 5 6 7 9

bad='([cost("smallworld"; 1), cost("scalefree"; pow(4; .))] | experiment("figure-3")),
  ([coarsest("smallworld"; 1 + pow(. - 7; 2)), coarsest("scalefree"; 1)] | experiment("figure-4")),
  ([complexity(3; 2; 5)] | experiment("figure-5")),
  ([mlmc(200; 2e8), mc("finest", "coarsest"; 210; 999), krylov(10)] | largest),
  ([both_sizes(1; 0)] | everywhere(["table-4", "table-7"])),
  ([times(1.4)] | experiment("earlier-times"))'
judge "$bad"
verdict 'not reproduced' 2 3 4 5 6 7 9

# Nothing is refuted by a smaller problem, a looser tolerance, the event walker or an unchecked answer.
for change in small '.point.walker = "event"' '.check.wrong = true' \
    '.check.missing = "the experiment asks for no reference"'; do
    judge "($bad) | if .result then $change else . end"
    verdict 'not decided' 2 3 4 5 6 7 9
done
judge "($bad) | if .result then .point.eps = 1e-3 else . end"
verdict 'not decided' 3 5 6 7 9

# Nor by too few samples, levels or tolerances.
judge '([decay(4; 100)] | experiment("figure-2")),
  ([cost("smallworld", "scalefree"; pow(4; .) / 1e4)] | experiment("figure-3")),
  ([coarsest("smallworld"; 0.001), (coarsest("scalefree"; 1) | select(.point.l0))] | experiment("figure-4")),
  ([complexity(1; 1; 4)] | experiment("figure-5"))'
verdict 'not decided' 1 2 3 4

# The first screen says which part failed.
judge '([decay(2; 1e12)] | experiment("figure-2")),
  ([mlmc(5; 5e7), mc("finest"; 40; 0), mc("coarsest"; 4; 0), krylov(1)] | experiment("table-1")),
  ([mlmc(500; 5e7), krylov(1)] | experiment("table-3"))'
verdict 'reproduced in part' 1 5 7
has 'classical MC (5), but not against MC at its coarsest level on heat in Table 1;' r/report.html
has '(7), but not in time on the mesh.' r/report.html
has 'loop takes 100 to 600 times as long as the best deterministic kernel' r/report.html
# Twelve cores could undo a loss by 5 times.
grep -q '^"time, MLMC over Krylov",heat in Table 1,.*,5,needs more cores' r/tables/claims.7.csv || die "no cores"

# It gives the largest problem's crossover that was seen: on nx = 64, sampling always wins.
judge '([(16, 32, 64) as $nx | (1e-2, 1e-3, 1e-4) as $eps | {problem: "heat", "problem.nx": $nx, eps: $eps}
  | at(. + {kernel: "unbiased"}; 1e-6 / $eps / $eps), at(. + {kernel: "chebyshev"}; {"16": 1, "32": 4, "64": 999}["\($nx)"])
  | .result.n = $nx] | experiment("crossover")),
  ([times(1)] | experiment("earlier-times"))'
has 'On heat:nx=32, sampling wins only above ε = 5e-4.' r/report.html

# The largest size that can tell decides.
judge '([times(1)] | experiment("earlier-times")), ([times(2)] | experiment("earlier-times"; "paper"; {}))'
verdict 'not reproduced' 9
judge '([times(1)] | experiment("earlier-times")),
  ([times(2) | .result.status = "budget"] | experiment("earlier-times"; "paper"; {}))'
verdict reproduced 9

for each in '720; 0.95|reproduced' '2; 0.95|needs more cores' '2; 0.6|not reproduced'; do
    judge "[scaling(${each%|*})] | by_cores"
    verdict "${each#*|}" 8
done

# No win where Krylov was only denied memory, or did fit once.
no_room='failed(krylov(1).point; "no-memory")'
judge "[mlmc(500; 5e7), $no_room] | largest"
verdict reproduced 7
has 'and the scale-free network it wins unopposed, as its rival does not fit' r/report.html
for krylov in "$no_room | .point.memory = 1000" "$no_room, krylov(1)"; do
    judge "[mlmc(500; 5e7), ($krylov)] | largest"
    verdict 'not decided' 7
done

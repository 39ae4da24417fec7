#!/usr/bin/env bash
# Every kernel through the command line, against closed forms and dense Taylor series; both walkers
# against exact level moments.
# shellcheck source=tests/support/lib.sh
. "$EXPWALK_SOURCE/tests/support/lib.sh"

# matrix ROWS: writes a.mtx.
matrix() { truth "$1 | market" >a.mtx; }

# The series itself, on a rotation.
truth '[1, 0] | flow([[0, 3], [-3, 0]]; 2)' >out
holds '(.[0] - (6 | cos) | fabs) + (.[1] + (6 | sin) | fabs) < 1e-14'

# Entries of both signs, without symmetry; each target, a negative time, and a source.
a='[[-0.9, 0.6, 0, -0.3], [0.2, -0.4, 0.7, 0], [-0.5, 0, 0.3, 0.4], [0, 0.8, -0.1, -1.5]]'
u='[1, 2, 0.5, -0.25]' w='[2, 1, 0, -1]' f='[[0.5, 0, 1, -0.2], [1, 0.3, 0, 0]]'
matrix "$a"
truth "${u}[]" >u.txt
truth "${w}[]" >w.txt
truth "$f | transpose[] | @tsv" >f.txt
every_kernel_gives "$u | flow($a; 1)[0]" a.mtx --u u.txt --entry 1
every_kernel_gives "$u | flow($a; 1) | add / 4" a.mtx --u u.txt
every_kernel_gives "$u | flow($a; -0.5) | add" a.mtx --u u.txt --time -0.5 --sum
every_kernel_gives "$u | flow($a | transpose; 1) | dot(.; $w)" a.mtx --u u.txt \
    --weights w.txt --transpose
every_kernel_gives "$u | flow($a; 1) | dot(.; .) | sqrt" a.mtx --u u.txt --vector x
every_kernel_gives "$u | forced_flow($a; $f; 0.75)[1]" a.mtx --u u.txt --source f.txt \
    --time 0.75 --entry 2 --times 3

for l in 0 1 2 3 4 5; do truth "level_moments($a; $u; $l)"; done | jq -sc . >moments
for walker in event stepped; do
    exits 0 expwalk levels a.mtx --u u.txt --entry 1 --l0 0 --levels 6 --samples 5e4 \
        --walker $walker --json
    holds "[.levels, $(cat moments)] | transpose | all(.[1] as \$exact | .[0] |
        (.mean - \$exact.mean | fabs) < 4.5 * (\$exact.variance / .samples | sqrt) and
        (.mean_fine - \$exact.mean_fine | fabs) < 4.5 * (\$exact.variance_fine / .samples | sqrt) and
        (.variance / \$exact.variance - 1 | fabs) < 4.5 * (.kurtosis / .samples | sqrt) and
        (.variance_fine / \$exact.variance_fine - 1 | fabs) < 0.04)"
done

# Edge cases: one row, no entries, no time, underflow, a rotation, a nilpotent matrix, overflow.
matrix '[[2.5]]'
every_kernel_gives '2.5 | exp' a.mtx
every_kernel_gives '-10 | exp' a.mtx --time -4
every_kernel_gives 1 a.mtx --time 0
matrix '[[0, 0], [0, 0]]'
every_kernel_gives 1 a.mtx --entry 2
matrix '[[-3, 0], [0, -5]]'
for kernel in auto krylov unbiased mc mlmc; do
    exits 0 expwalk solve a.mtx --time 300 --entry 1 --kernel $kernel --json
    holds '.value == 0'
done
matrix '[[0, 1], [-1, 0]]'
every_kernel_gives '(0.5 | cos) - (0.5 | sin)' a.mtx --time 0.5 --entry 2
matrix '[[0, 1, 0], [0, 0, 1], [0, 0, 0]]'
every_kernel_gives 2.5 a.mtx --entry 1
matrix '[[500, 400], [400, 500]]'
for kernel in auto krylov unbiased mc mlmc; do
    refuses overflow expwalk solve a.mtx --kernel $kernel --json
    holds '.status == "error" and .cause == "overflow"'
done

# A long time: this chain has forgotten its start, and is in its first state a quarter of the time.
matrix '[[-3, 3], [1, -1]]'
printf '1\n0\n' >u.txt
every_kernel_gives 0.25 a.mtx --u u.txt --time 10 --entry 2

# A star of k leaves with scattered labels: its hub has cosh(t √k) + √k sinh(t √k).
for leaf in $(seq 16); do echo "$((leaf * 1000003)) 77"; done >star.txt
every_kernel_gives '(1 | cosh) + 4 * (1 | sinh)' star.txt --time 0.25 --entry 77

# With hubs at long times sampling may decline, but auto may not.
for kernel in unbiased mc mlmc auto; do
    expwalk solve star.txt --time 8 --entry 77 --kernel $kernel --rtol 0.05 --json >out || true
    holds '.status == "unreliable" or (.value / ((32 | cosh) + 4 * (32 | sinh)) - 1 | fabs) < 0.225'
done
holds '.status == "converged"'

# The heat problem is the product of three on a line, here with 7 points a unit apart.
line="[range(7) as \$i | [range(7) | [-2, 1][. - \$i | fabs] // 0]]"
every_kernel_gives "[range(-3; 4) | -. * . | exp] | pow(flow($line; 1)[3]; 3)" heat:nx=8

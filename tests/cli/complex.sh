#!/usr/bin/env bash
# Complex matrices, vectors and factors, against a dense Taylor series.
# shellcheck source=tests/support/lib.sh
. "$EXPWALK_SOURCE/tests/support/lib.sh"

write() { printf '%%%%MatrixMarket matrix %s\n%s\n' "$1" "${2//\//$'\n'}" >a.mtx; }
solve() { exits 0 expwalk solve "$@" --rtol 1e-10 --threads 1 --json; }
printf '%s\n' 1+2i '(0-1j)' 4 >u
u='[[1, 2], [0, -1], 4]'

# is_read_as ROWS FILE OPTION...
is_read_as() {
    solve "${@:2}" --u u --time 0.25 --vector x.mtx
    wrote_array x.mtx "$u | complex_flow($1; 1; 0.25)"
}

general='[[[1, 1], [0, 2], 0], [0, -3, [4, -1]], [5, 0, 0]]'
symmetric='[[[1, 1], [0, 2], 0], [[0, 2], -3, [4, -1]], [0, [4, -1], 0]]'
hermitian='[[1, [0, -2], 0], [[0, 2], -3, [4, 1]], [0, [4, -1], 0]]'
skew='[[0, [0, -2], 0], [[0, 2], 0, [-4, 1]], [0, [4, -1], 0]]'
while IFS='|' read -r banner lines rows; do
    write "$banner" "$lines"
    is_read_as "$rows" a.mtx
    exits 0 expwalk export a.mtx b.mtx --transpose
    is_read_as "$rows | transpose" b.mtx
done <<END
coordinate complex general|3 3 8/2 3 4 -3/3 1 5 0/1 2 0 2/1 1 1 1/2 2 -3 0/2 3 0 2/3 3 1 1/3 3 -1 -1|$general
array complex general|3 3/1 1/0 0/5 0/0 2/-3 0/0 0/0 0/4 -1/0 0|$general
coordinate complex symmetric|3 3 4/1 1 1 1/2 1 0 2/2 2 -3 0/3 2 4 -1|$symmetric
coordinate complex hermitian|3 3 4/1 1 1 0/2 1 0 2/2 2 -3 0/2 3 4 1|$hermitian
array complex hermitian|3 3/1 0/0 2/0 0/-3 0/4 -1/0 0|$hermitian
coordinate complex skew-symmetric|3 3 2/2 1 0 2/3 2 4 -1|$skew
array complex skew-symmetric|3 3/0 2/0 0/4 -1|$skew
END
printf '%s\n' '(1+1j) 2j 0' '0 -3 4-i' '5 0 0' >table.txt
is_read_as "$general" table.txt --format dense

while IFS='|' read -r banner lines message; do
    write "$banner" "$lines"
    refuses "a.mtx:$message" expwalk solve a.mtx
done <<'END'
coordinate complex hermitian|1 1 1/1 1 1 1|3: .* only real numbers on its diagonal
coordinate complex skew-symmetric|1 1 1/1 1 0 1|3: .* only zeros
coordinate complex hermitian|2 2 2/1 2 0 1/2 1 0 -1|4: both triangles
coordinate complex general|1 1 1/1 1 1 nan|3: .* not a finite
coordinate complex general|1 1 2/1 1 0 1e308/1 1 0 1e308| .* not finite
coordinate real general|1 1 1/1 1 1 2|3: .* has 3 fields
coordinate real general|1 1 1/1 1 1+2i|3: .* is complex
END
printf '%s\n' from,to,hopping a,b,1+2j b,c,3-1j >edges.csv
refuses 'edges.csv:2: .* is complex' expwalk solve edges.csv
printf '%s\n' '(0+0j) (0+1j)' '(0-1j) (1+0j)' >pair.txt
refuses 'format dense' expwalk solve pair.txt

# A factor, on a real matrix: the first entry of exp(ZA)e_1 is cosh Z.
write 'coordinate real symmetric' '2 2 1/2 1 1'
printf '1\n0\n' >first
while read -r factor a b; do
    solve a.mtx --u first --entry 1 --factor "$factor"
    agrees '.value, .value_imag // 0' "($a | cosh) * ($b | cos), ($a | sinh) * ($b | sin)"
    holds "has(\"value_imag\") == ($b != 0) and (.series[0] | has(\"value_imag\")) == ($b != 0)"
done <<'END'
2 2 0
-i 0 -1
0.5-3i 0.5 -3
1e-3j 0 1e-3
(-1+j) -1 1
END
exits 0 expwalk solve a.mtx --u first --entry 2 --factor=-i --rtol 1e-9
grep -Eq '^value .*-0\.84147098[0-9]*i$' out || die "the table: $(cat out)"
solve a.mtx --factor 3+4i --scaled-time 10
agrees .time 2
for factor in '' ii 1+ 2i+1 inf 1e999i 1,5; do
    refuses 'needs a finite number' expwalk solve a.mtx --factor "$factor"
done
refuses 'complex numbers; these kernels can: .*krylov' expwalk solve a.mtx --factor i --kernel mlmc

# Any one of u, the weights and the source makes the question complex. Weights are not conjugated.
printf '2i\n1\n' >complex
solve a.mtx --u first --weights complex
agrees '.value, .value_imag' '(1 | sinh), 2 * (1 | cosh)'
solve a.mtx --u complex --weights first
agrees '.value, .value_imag' '(1 | sinh), 2 * (1 | cosh)'
solve a.mtx --u first --weights first --source complex
agrees '.value, .value_imag' '2 * (1 | cosh) - 1, 2 * (1 | sinh)'
echo 2i >weight
for stored in '' --stored; do
    solve heat:nx=2,delta=1 --time 0.5 --weights weight $stored
    agrees '.value, .value_imag' '0, 2 * (-3 | exp)'
done
refuses 'one real column' expwalk levels a.mtx --u complex
refuses 'needs real weights' expwalk solve table.txt --format dense --laplacian

# What is written reads back, and time can be reversed.
printf 'ann bob\nbob eve\n' >path.txt
for out in x.txt x.mtx; do
    solve path.txt --u u --factor -i --time 3 --vector $out
    solve path.txt --u $out --factor i --time 3 --vector back.mtx
    wrote_array back.mtx "$u | map(parts)"
done

/usr/bin/python3 -c 'import scipy' 2>/dev/null || skip "SciPy is not installed"
solve table.txt --format dense --u u --times 2 --vector x.txt
solve table.txt --format dense --u u --times 2 --vector x.mtx
/usr/bin/python3 - <<'END'
import numpy
from scipy.io import mmread
x = numpy.loadtxt("x.txt", dtype=complex)
assert x.shape == (3, 2) and (x == mmread("x.mtx")).all() and x.imag.all()
numpy.savetxt("saved.txt", x)
END
solve table.txt --format dense --u saved.txt --time 0 --vector y.mtx
wrote_array y.mtx "$(tail -n +3 x.mtx | jq -sc .)"

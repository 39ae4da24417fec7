#!/usr/bin/env bash
# Each kind of question in a sweep: a right answer passes, one that is spoilt in any part is wrong,
# and a kernel that cannot be asked is not run.
# shellcheck source=tests/sweep/lib.sh
. "$EXPWALK_SOURCE/tests/sweep/lib.sh"
printf '%s\n' 'a b' 'b c' 'c d' 'b d' 'd e' 'f g' >net.txt
printf '%s\n' '1 0' '0 0' '0 2' '0 0' '3 1' '0 0' '0 0' >block

# The kernel `spoilt` passes expwalk's answer through a jq filter, and its vector through sed.
stand_in spoilt <<END
"$EXPWALK" solve "\${@:3}" | jq -c "\$1"
for word; do
    [[ \$word != --vector=* && \$word != --diagonal=* ]] || sed -i "\$2" "\${word#*=}"
done
END

# catches REASON FILTER EDIT LINE...
catches() {
    rm -rf r
    ini a.ini 'problem = net.txt' 'kernel = auto spoilt' 'rtol = 1e-6' 'repeats = 1' "${@:4}" \
        '[kernel spoilt]' "command = spoilt '$2' '$3' {arguments}"
    exits 1 expwalk run a.ini --out r --strict
    grep -q "$1" err || die "no '$1' in: $(cat err)"
    recorded r measurement 'map(.check.wrong) == [false, true]'
}
catches 'i is .* away' '(.value_imag, .series[0].value_imag) |= -.' n 'factor = -i'
catches 'away' 'del(.value_imag, .series[0].value_imag)' n 'factor = 1+i' 'target = trace'
catches 'away' . '3s/ -\?/ 1/' 'factor = -i' 'target = vector'
catches 'answer 2 of 3' '.series[1].value *= 1.0001' n 'at = 2,-1,0.5'
catches 'answer 1 of 2' '.series[0].value *= 1.0001' n 'u = block'
catches 'make 2 answers, and it has 1' 'del(.columns, .series[0])' n 'u = block'
catches 'row 1 is' . '3{h;d};4G' 'target = diagonal'
catches 'away' '(.value, .series[0].value) += 1e-4' n 'log = yes' 'time = 1000'
catches 'row 7 is' . '9s/.*/-700/' 'log = yes' 'time = 1000' 'target = vector' 'u = block'
catches 'its top' '.top[0] = .top[1]' n 'top = 2' 'target = trace' 'laplacian = yes'

# An entry that is too small to show in the trace.
catches 'row 6 is' . '8s/.*/1/' 'target = diagonal' 'time = 15'

# The heat problem's closed form is not taken for that of another question.
ini heat.ini 'problem = heat:nx=4' 'repeats = 1' 'rtol = 1e-8' '[grid a]' 'at = 2,1 0.5' \
    '[grid b]' 'factor = 2' '[grid c]' 'laplacian = yes' '[grid d]' 'log = yes'
exits 0 expwalk run heat.ini --out heat --strict
recorded heat measurement 'map(.point.at)[:2] == ["2,1", 0.5] and all(.check.wrong == false)'

# Records, reports and comparisons keep the imaginary part: exp(iA)1 is exp(i/2)1.
ini z.ini 'problem = pair.mtx' 'factor = i' 'rtol = 1e-9' 'repeats = 1' 'keep = answer' \
    'reference = 0.87758256189+0.4794255386i' 'times = 2' '[report]' 'show = value' \
    '[report times]' 'table = series'
exits 0 expwalk run z.ini --out z --strict
exits 0 env PATH=/nonexistent "$EXPWALK" report z
grep -q 0.4794255 z/tables/z.csv || die "the table: $(cat z/tables/z.csv)"
grep -q 0.2474039 z/tables/z*times.csv || die "the series: $(cat z/tables/z*times.csv)"
mkdir y
jq -c '(.result.series[0].value_imag | numbers) |= -.' z/records.jsonl >y/records.jsonl
exits 0 expwalk compare z z --exact
exits 1 expwalk compare z y
grep -q 'different value: .*+0.247.*i, then .*-0.247.*i' out || die "compare: $(cat out)"

# A program that is told a matrix and u gets the factor and the Laplacian in the matrix.
need_program cc
cc "$EXPWALK_SOURCE/examples/own_kernel.c" -o own_kernel
ini own.ini 'problem = net.txt' 'kernel = mine' 'rtol = 1e-9' 'repeats = 1' \
    '[kernel mine]' 'command = own_kernel {matrix} {u} {time} {out} 8' \
    '[grid a]' 'problem = heat:nx=4' 'at = 1,-0.5,0' 'factor = -2' 'laplacian = yes' 'top = 2' \
    '[grid b]' 'factor = i' '[grid c]' 'u = block' '[grid d]' 'log = yes' \
    '[grid e]' 'target = trace' '[grid f]' 'kernel = scipy' 'at = 1,3' \
    '[grid g]' 'kernel = quadrature'
exits 0 expwalk run own.ini --out own --strict
recorded own measurement '.[0].check.wrong == false and length == 7 and
    (.[1:] | all(.outcome == "not-run" and (.reason | test("kernels.*auto.*krylov"))))'

stand_in complex <<'END'
printf '%s\n' 1.6487212707+1j 1.6487212707 >"$1"
END
ini own.ini 'problem = pair.mtx' 'kernel = mine' '[kernel mine]' 'command = complex {out}'
exits 1 expwalk run own.ini --out own --strict --repeats 1
grep -q 'holds complex numbers' err || die "$(cat err)"

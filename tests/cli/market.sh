#!/usr/bin/env bash
# Each variant of Matrix Market through the command line, against a dense Taylor series of the matrix
# that it stands for; and each kind of faulty file, refused at its line.
# shellcheck source=tests/support/lib.sh
. "$EXPWALK_SOURCE/tests/support/lib.sh"

# write BANNER LINES: a.mtx, from lines that are separated by slashes.
write() { printf '%%%%MatrixMarket %s\n%s\n' "$1" "${2//\//$'\n'}" >a.mtx; }

# is_read_as ROWS: the whole of exp(A / 4)u is right.
is_read_as() {
    exits 0 expwalk solve a.mtx --u u --time 0.25 --kernel krylov --rtol 1e-11 --vector x
    jq -s . x >numbers
    holds "[., $(truth "[1, -2, 4] | flow($1; 0.25)")] | transpose | all(.[0] - .[1] | fabs < 1e-9)" \
        numbers
}
printf '%s\n' 1 -2 4 >u

general='[[1, 2, 0], [0, -3, 4], [5, 0, 0]]'
symmetric='[[1, 2, 0], [2, -3, 4], [0, 4, 0]]'
skew='[[0, -2, 1], [2, 0, -4], [-1, 4, 0]]'
while IFS='|' read -r banner lines rows; do
    write "matrix $banner" "$lines"
    is_read_as "$rows"
done <<END
coordinate real general|3 3 5/1 1 1.0/1 2 .2e1/2 2 -3./2 3 +4E0/3 1 5|$general
coordinate integer general|% remark/%//  3  3 5/3 1 5//2 3 4/ 2 2 -3/1 2 2 /1 1 1|$general
coordinate real general|3 3 7/1 1 1/1 2 0.5/2 2 -3/2 3 4/3 1 5/1 2 1.5/3 3 0|$general
COORDINATE Double General|3 3 5/1 1 1/1 2 2/2 2 -3/2 3 4/3 1 5|$general
array real general|3 3/1/0/5/2/-3/0/0/4/0|$general
coordinate real symmetric|3 3 4/1 1 1/2 1 2/2 2 -3/3 2 4|$symmetric
coordinate real symmetric|3 3 4/1 1 1/1 2 2/2 2 -3/2 3 4|$symmetric
coordinate real hermitian|3 3 4/1 1 1/2 1 2/2 2 -3/3 2 4|$symmetric
array integer symmetric|3 3/1/2/0/-3/4/0|$symmetric
coordinate real skew-symmetric|3 3 3/2 1 2/3 1 -1/3 2 4|$skew
array real skew-symmetric|3 3/2/-1/4|$skew
coordinate pattern general|3 3 3/1 2/2 2/3 1|[[0, 1, 0], [0, 1, 0], [1, 0, 0]]
coordinate pattern symmetric|3 3 2/2 1/3 3|[[0, 1, 0], [1, 0, 0], [0, 0, 1]]
END

# Windows' line ends, one percent sign, and blanks before the banner.
for edit in 's/$/\r/' '1s/%%/%/' '1s/^/  /'; do
    truth "$general | market" | sed "$edit" >a.mtx
    is_read_as "$general"
done

for vector in 'matrix array real general|3 1/1/-2/4' 'vector array real general|3/1/-2/4' \
    'matrix coordinate real general|3 1 3/3 1 4/1 1 1/2 1 -2' \
    'vector coordinate real general|3 4/1 1/3 1.5/2 -2/3 2.5'; do
    write "${vector%|*}" "${vector#*|}"
    mv a.mtx u
    truth "$general | market" >a.mtx
    is_read_as "$general"
done

while IFS='|' read -r banner lines message; do
    write "$banner" "$lines"
    refuses "a.mtx:$message" expwalk solve a.mtx
done <<'END'
matrix coordinate complex general|1 1 1/1 1 0|3: .* has 4 fields
matrix coordinate real general|2 2 1/1 1 one|3: .* not a number
matrix coordinate real general|2 2 1/1 1 inf|3: .* not a finite
matrix coordinate real general|2 2 2/1 1 1/3 1 1|4: the row index
matrix coordinate real general|2 2 1/1 1 1/2 2 1|4: there are more entries
matrix coordinate real general|2 2 3/1 1 1.25/2 2 1.25|4: the file is truncated
matrix coordinate real general|2 3 1/1 1 1|2: a square matrix
matrix coordinate real symmetric|2 3 1/1 1 1|2: .* must be square
matrix coordinate real general|% no size|[23]: .*size line
vector array real general|2/1/2|2: a square matrix
END

#!/usr/bin/env bash
# Lists of times, several columns, diagonals, rankings, logarithms and the Laplacian, against a dense
# Taylor series and closed forms.
# shellcheck source=tests/support/lib.sh
. "$EXPWALK_SOURCE/tests/support/lib.sh"

solve() { exits 0 expwalk solve "$@" --rtol 1e-10 --threads 1 --json; }
a='[[1, 2, 0], [0, -3, 4], [0.5, 0, 0]]'
truth "$a | market" >a.mtx
printf '%s\n' '1 0' '-2 1' '4 0' >u
columns='([1, -2, 4], [0, 1, 0])'

# ---- Times and columns ----
solve a.mtx --u u --at 0.5,-0.25,0,0.5,0.125 --entry 2
agrees '.series[] | .time, .column, .value' \
    "(0.5, -0.25, 0, 0.5, 0.125) as \$t | [$columns] | keys[] as \$c
     | \$t, \$c + 1, (.[\$c] | flow($a; \$t)[1])"
holds '.columns == 2 and .time == 0.125 and .value == .series[-1].value'
solve a.mtx --u u --times 2 --vector x.mtx
wrote_array x.mtx "(0.5, 1) as \$t | $columns | flow($a; \$t)"
solve a.mtx --at=-1
agrees .value "[1, 1, 1] | flow($a; -1) | add / 3"
holds '[., .series[0] | has("columns", "column", "value_imag", "factor", "log", "top")] | any | not'
for option in time times scaled-time; do
    refuses "give no --$option with" expwalk solve a.mtx --at 1,2 --$option 2
done
for list in '' 1,,2 '1,' 1,x '1 2' inf; do
    refuses 'finite numbers between commas' expwalk solve a.mtx --at "$list"
done
refuses 'at most 4096' expwalk solve a.mtx --at "$(seq -s , 4097)"
printf '%s\n' '1 5' '2 6' '3 7' >numbered
solve a.mtx --u numbered --time 0 --sum
holds '.value == 18 and (.reading | contains("u as one column after row numbers"))'

# ---- A star with 4 leaves, whose eigenvalues are 2, -2 and 0 ----
printf 'hub %s\n' a b c d >star.txt
hub='(2 | cosh)' leaf='(3 + (2 | cosh)) / 4'
solve star.txt --trace --diagonal d.mtx --top 3
wrote_array d.mtx "$hub, (range(4) | $leaf)"
agrees '.value, .top[].value' "3 + 2 * $hub, $hub, $leaf, $leaf"
holds '.target == "diagonal" and .top[0].node == "hub" and (.top | map(.tied)) == [false, true, true]'
solve star.txt --trace --factor i
agrees '.value, .value_imag' '3 + 2 * (2 | cos), 0'
exits 0 expwalk solve star.txt --trace --top 1
grep -Eq '^ +1 +hub +3\.76' out || die "the table: $(cat out)"
solve a.mtx --diagonal d.mtx
wrote_array d.mtx "range(3) as \$i | [0, 0, 0] | .[\$i] = 1 | flow($a; 1)[\$i]"
refuses 'give no --u' expwalk solve a.mtx --trace --u u
refuses 'different things' expwalk solve a.mtx --diagonal d --vector x
refuses 'share standard output' expwalk solve a.mtx --diagonal - --json

# ---- Rankings ----
solve a.mtx --u u --top 9 --at 0
holds '.top | map([.column, .rank, .node, .row, .value])[:4] ==
       [[1, 1, "3", 3, 4], [1, 2, "1", 1, 1], [1, 3, "2", 2, -2], [2, 1, "2", 2, 1]]'
printf '%s\n' 1 -3i -2 >complex
solve a.mtx --u complex --top 2 --time 0
holds '.top | map([.row, .value, .value_imag]) == [[2, 0, -3], [3, -2, 0]]'
exits 0 expwalk solve smallworld:n=1e4 --top 1 --json --threads 1
holds '.target == "vector" and .top[0].error < 1e-4'
refuses 'ranks a vector or a diagonal' expwalk solve a.mtx --top 2 --mean
refuses 'whole number from 1' expwalk solve a.mtx --top 0

# ---- Logarithms ----
refuses 'overflow.*--log' expwalk solve star.txt --time 1000 --trace
solve star.txt --time 1000 --diagonal d.mtx --log --top 1
agrees '.value, .top[0].value' '2000, 2000 - (2 | log)'
wrote_array d.mtx '2000 - (2 | log), (range(4) | 2000 - (8 | log))'
solve star.txt --time 1000 --entry hub --log
agrees .value '2000 + (1.5 | log)'
refuses 'real matrix' expwalk solve star.txt --log --factor i

# ---- The Laplacian is that of the transpose, and loops cancel ----
solve a.mtx --laplacian --transpose --u u --vector x.mtx
laplacian='[[-0.5, 0, 0.5], [2, -2, 0], [0, 4, -4]]'
wrote_array x.mtx "$columns | flow($laplacian; 1)"
exits 0 expwalk export a.mtx l.mtx --laplacian --transpose
truth "$laplacian | market" | cmp - l.mtx
solve star.txt --laplacian --trace
agrees .value '1 + 3 * (-1 | exp) + (-5 | exp)'
solve star.txt --laplacian --scaled-time 4 --entry hub
agrees '.time, .value' '0.5, 1'
solve heat:nx=4 --laplacian --sum
agrees .value 'pow(1 + 2 * (-4 | exp); 3)'

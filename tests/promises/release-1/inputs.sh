# shellcheck shell=bash
# The small files that the release's commands and experiments read.
printf '%s\n' '%%MatrixMarket matrix coordinate real general' '3 3 6' \
    '1 1 -0.5' '1 2 0.75' '1 3 -0.25' '2 1 0.5' '2 2 -1' '3 2 1.5' >signed.mtx
gzip -n <signed.mtx >signed.mtx.gz
printf '%s\n' 1 0.5 2 >u.txt
printf '%s\n' 3 -1 0.5 >weights.txt
printf '%s\n' '1 0' '0 2' '0.5 -1' >source.txt
printf '%s\n' 'ann bob' 'bob eve' 'eve ann' 'eve joe' >'my friends.txt'
printf '%s\n' '# Directed graph' '10 20 0.5' '20 30 2' '30 10 1' '30 40 0.25' >arcs.txt

# Six tetrahedra around node 1, and two more outside them. Nodes 1 and 8 are free.
cat >solid.msh <<'END'
$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
2
2 1 "outer"
2 2 "inner"
$EndPhysicalNames
$Nodes
8
1 0.2 0.1 0.3
2 3 0 -1
3 -2 3 -1
4 -2 -3 -1
5 0 0 4
6 0 0 -4
7 3 4 2
8 3 -4 2
$EndNodes
$Elements
10
1 2 2 1 1 3 4 6
2 2 2 2 2 2 5 7
3 4 2 3 1 1 2 3 5
4 4 2 3 1 1 3 4 5
5 4 2 3 1 1 4 2 5
6 4 2 3 1 1 2 3 6
7 4 2 3 1 1 3 4 6
8 4 2 3 1 1 4 2 6
9 4 2 3 1 2 3 5 7
10 4 2 3 1 4 2 5 8
$EndElements
END

# The forms of an INI file that every-key.ini cannot show: a byte-order mark, a first line of
# title, CRLF, colons, tabs, and no grid.
printf '\xef\xbb\xbf' >syntax.ini
printf '%s\r\n' 'A line of title' '[experiment] ; a comment' $'\tproblem: heat' \
    $'  problem.nx\t=\t4\t6' 'threads = all 1..all*2' 'ranks = 1 2..all*2' \
    'time=-1..1 +2.5 0x1p-3' 'stored : true' 'transpose = false' 'l0 = 1e1' >>syntax.ini

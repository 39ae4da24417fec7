# shellcheck shell=bash
# Mesh files, on an octahedron with one free node at its centre.
# shellcheck source=tests/support/lib.sh
source "$EXPWALK_SOURCE/tests/support/lib.sh"

# Tags are sparse and unordered, node 99 is unused, and element 9 repeats 8 for a second group.
cat >two.msh <<'END'
$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
2
2 1 "outer"
2 2 "hot tip"
$EndPhysicalNames
$Nodes
8
50 0 0 0
1 1 0 0
2 -1 0 0
3 0 1 0
4 0 -1 0
5 0 0 1
99 7 7 7
6 0 0 -1
$EndNodes
$Elements
13
1 4 2 7 1 50 1 3 5
2 4 2 7 1 50 1 3 6
3 4 2 7 1 50 1 4 5
4 4 2 7 1 50 1 4 6
5 4 2 7 1 50 2 3 5
6 4 2 7 1 50 2 3 6
7 4 2 7 1 50 2 4 5
8 4 2 7 1 50 2 4 6
9 4 2 8 1 50 2 4 6
10 2 2 1 1 1 3 5
11 2 2 2 1 1 3 5
12 2 2 1 2 2 4 6
13 15 2 0 1 99
$EndElements
END
{
    sed -n '1,8{2s/2.2/4.1/;p}' two.msh
    cat <<'END'
$Entities
0 0 2 1
1 0 0 0 1 1 1 2 1 -2 0
2 -1 -1 -1 0 0 0 1 1 0
1 -1 -1 -1 1 1 1 1 7 0
$EndEntities
$Comments
passed over
$EndComments
$Nodes
1 8 1 99
3 1 0 8
END
    sed -n 11,18p two.msh | cut -d' ' -f1
    sed -n 11,18p two.msh | cut -d' ' -f2-
    printf '%s\n' "\$EndNodes" "\$Elements" '3 10 1 12' '3 1 4 8'
    sed -n 22,29p two.msh | cut -d' ' -f1,6-
    printf '%s\n' '2 1 2 1' '10 1 3 5' '2 2 2 1' '12 2 4 6' "\$EndElements"
} >four,1.msh

# Comments first, with a line that would end another section; parametric coordinates.
comments=$'$Comments\n$EndNodes\n$MeshFormat\n$EndComments'
{ echo "$comments" && sed 's/Nodes$/Parametric&/; 11,18s/$/ 2 1 0.5 0.5/' two.msh; } >extras2.msh
{ echo "$comments" && sed 's/^3 1 0 8$/3 1 1 8/; 29,36s/$/ 0.5 0.5 0.5/' four,1.msh; } >extras4.msh

# As -save_all writes version 2, with group 0 throughout; -save_topology adds the surfaces' groups.
sed -E '22,34s/^([0-9]+ [0-9]+ 2) [0-9]+/\1 0/' two.msh >all.msh
printf '%s\n' "\$Entities" '0 0 2 1' '2 1 -7 1 1' '1 3 4 5 6 2 1 2' '1 2 1 2 1 7' "\$EndEntities" |
    sed '8r /dev/stdin' all.msh >topology.msh

# Here x' = -12x + f, with f = (2 + bx/2) + (2 + by/2) + (2 + bz/2) from the three hot nodes.
values='boundary.outer=0,boundary.hot tip=1'
for mesh in two.msh four,,1.msh extras2.msh extras4.msh topology.msh; do
    exits 0 expwalk solve "convdiff:mesh=$mesh,$values,bx=4" --time 0.1 --kernel krylov \
        --rtol 1e-10 --json
    holds '.n == 1 and (.value - (7 + 5 * (-1.2 | exp)) / 12 | fabs) < 1e-9'
done

# Without values on the lower three nodes they are unknowns, and the point picks one.
exits 0 expwalk mesh convdiff:mesh=two.msh,boundary.2=1,y=-3 --points points --json
holds '.n == 4 and (.reading | test("row 2 is node 4 "))'
jq -s . points >numbers
holds '.[3:6] == [0, -1, 0]' numbers

exits 0 expwalk mesh "convdiff:mesh=two.msh,$values" --json
holds '.nodes == 8 and .tetrahedra == 8 and (.second_moment / (-24 | exp) - 1 | fabs) < 1e-6'
holds '[.segments[][4]] == [1, 1, 1, 1, 0, 0, 0, 0]'
exits 0 expwalk mesh "convdiff:mesh=two.msh,$values"
grep -q 'second moment' out || die "no summary"

refuses "two.msh: .*group 'inner'.*'outer' 'hot tip'" expwalk solve convdiff:mesh=two.msh
refuses "all.msh: none of the triangles .*-save_all.*msh41" expwalk solve convdiff:mesh=all.msh
sed '/^11 2/s/2 2 1/2 1 1/' two.msh >empty.msh
refuses "group 'hot tip' has no triangles$" expwalk solve "convdiff:mesh=empty.msh,$values"
refuses 'absent.msh' expwalk solve convdiff:mesh=absent.msh
refuses 'mesh needs convdiff' expwalk mesh heat:nx=4
while IFS='|' read -r edit message; do
    sed "$edit" two.msh >bad.msh
    refuses "bad.msh:$message" expwalk solve "convdiff:mesh=bad.msh,$values"
done <<'END'
s/^5 0 0 1/5 0.3 0.7 0/|22: tetrahedron 1 is flat
s/50 1 3 6/50 1 3 3/|23: tetrahedron 2 is flat
s/50 1 4 5/50 1 4 77/|24: node 77 is not defined
s/50 1 4 5/50 1 4/|24: the line ends
s/50 1 4 5/50 1 4 5 6/|24: the element has more than 4
s/^1 4 2/1 11 2/|22: element type 11
s/^99 7/5 7/|19: node 5 is defined twice
s/^99 7/99 nan/|17: expected a finite number
s/^8$/999999999999/|19: expected a whole number
s/^13$/12/|34: expected \$EndElements
26,$d|25: the mesh is truncated
20,$d|19: the mesh has no tetrahedra
1d|1: expected \$MeshFormat
1i$Comments|36: the mesh is truncated: \$EndComments is missing
2s/2.2 0/4.0 0/|2: MSH version 4 is not read
2s/2.2 0 8/4.1 1 8\n\x01\x00\x00\x00/|2: binary MSH
END

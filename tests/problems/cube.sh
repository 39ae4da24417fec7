# shellcheck shell=bash
# A mesh with many unknowns, in both versions of MSH, by every kernel. On the unit cube, cut into
# cells of six tetrahedra, the elements give the 7-point Laplacian, whose sine modes are known.
# shellcheck source=tests/support/lib.sh
source "$EXPWALK_SOURCE/tests/support/lib.sh"

cat >cube.jq <<'END'
def line: map(tostring) | join(" ");
def tags: map(1 + .[0] + 5 * .[1] + 25 * .[2]);
def grid($n): range($n) as $z | range($n) as $y | range($n) | [., $y, $z];
def section($name; lines): "$\($name)", lines, "$End\($name)";
def numbered($first): to_entries[] | [.key + $first] + .value;

[grid(5)] as $nodes
| [grid(4) | range(3) as $i | range(3) as $j | select($i != $j)
   | [., (.[$i] += 1 | ., (.[$j] += 1)), map(. + 1)]] as $cells
| [$cells[] | range(4) as $k | del(.[$k]) | select(transpose | any(unique | . == [0] or . == [4]))
   | tags] as $triangles
| ($cells | map(tags)) as $tetrahedra
| section("MeshFormat"; "\($version) 0 8"), section("PhysicalNames"; 1, "2 7 \"wall\""),
  if $version == "2.2" then
    section("Nodes"; 125, ($nodes | map(map(. / 4)) | numbered(1) | line)),
    section("Elements"; 576,
      ([($triangles[] | [2, 2, 7, 1] + .), ($tetrahedra[] | [4, 2, 8, 1] + .)] | numbered(1) | line))
  else
    section("Entities"; "0 0 1 1", "1 0 0 0 1 1 1 1 7 0", "1 0 0 0 1 1 1 1 8 1 1"),
    section("Nodes"; "1 125 1 125", "3 1 0 125", range(1; 126), ($nodes[] | map(. / 4) | line)),
    section("Elements"; "2 576 1 576", "2 1 2 192", ($triangles | numbered(1) | line),
      "3 1 4 384", ($tetrahedra | numbered(193) | line))
  end
END

# The wall's value, 2, plus the slowest mode, which decays at the rate 3 (8 sin(π/8))².
truth '[1, 2, 3 | . * (1 | atan) | sin] | combinations(3) | 2 + .[0] * .[1] * .[2]' >u
centre='2 + (-0.03 * 3 * pow(8 * ((1 | atan) / 2 | sin); 2) | exp)'
for version in 2.2 4.1; do
    jq -nr --arg version $version -f cube.jq >cube.msh
    every_kernel_gives "$centre" --u u --time 0.03 \
        convdiff:mesh=cube.msh,boundary.wall=2,bx=0,by=0,bz=0,x=0.5,y=0.5,z=0.5
done

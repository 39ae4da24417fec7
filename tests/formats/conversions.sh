#!/bin/bash
# A refused format comes with a command that converts it. Run each on a file from its own writer.
# shellcheck source=tests/support/lib.sh
source "$EXPWALK_SOURCE/tests/support/lib.sh"

PATH=/usr/bin:$PATH # the Python that has the system's packages

# converts FILE TITLE D OPTION...: the result has 4 nodes, one alone and three with rows that sum to D.
converts() {
    refuses "is $2.* convert it: " expwalk solve "$1"
    rm -f A.*
    bash -c "$(sed "s/.* convert it: //; s/FILE/$1/" err)"
    exits 0 expwalk solve A.* "${@:4}" --kernel krylov --rtol 1e-10 --json
    holds ".n == 4 and (.value / (3 * ($3 | exp) + 1) * 4 - 1 | fabs) < 1e-9"
}

printf '# a\nb 2\nc 2\n# b\nc 2\n# d\n' >a.lgl
converts a.lgl LGL 4
printf '# a\nb\nc\n# b\nc\n# d\n' >plain.lgl
converts plain.lgl LGL 2
printf '1 a\n2 b\n3 c\n4 d\n#\n1 2\n2 3 x\n3 1\n' >a.tgf
converts a.tgf 'the Trivial' 1 --directed
echo '[[0, 2, 0, 0], [0, 0, 2, 0], [2, 0, 0, 0], [0, 0, 0, 0]]' >lists
converts lists 'an array' 2 --format dense

if python3 -c 'import igraph' 2>/dev/null; then
    printf 'DL n=4\nformat = edgelist1\ndata:\n1 2 0.5\n2 3 0.5\n3 1 0.5\n' >a.dl
    converts a.dl UCINET 0.5
fi
if command -v octave >/dev/null; then
    octave --eval 'A = sparse(1:3, [2 3 1], 0.5, 4, 4); save -binary a.bin A'
    converts a.bin Octave 0.5
fi

python3 -c 'import networkx, scipy' 2>/dev/null || skip "NetworkX or SciPy is not installed"
python3 - <<'END'
import json
import networkx as nx, numpy, scipy.io, scipy.sparse

g = nx.DiGraph()
g.add_weighted_edges_from([("a", "b", 1 / 3), ("b", "c", 1 / 3), ("c", "a", 1 / 3)])
g.add_node("d")
nx.write_gml(g, "a.gml")
nx.write_graphml(g, "a.graphml")
nx.write_gexf(g, "a.gexf")
nx.write_multiline_adjlist(g, "a.adjlist")
json.dump(nx.node_link_data(g), open("a.json", "w"))
a = scipy.sparse.csr_matrix(nx.to_numpy_array(g))
scipy.sparse.save_npz("a.npz", a)
numpy.save("a.npy", a.toarray())
scipy.io.savemat("a.mat", {"A": a})
scipy.io.savemat("v4.mat", {"A": a}, format="4")
scipy.io.savemat("collection.mat", {"Problem": {"A": a, "name": "x"}})
with open("a.petsc", "wb") as out:
    numpy.r_[1211216, 4, 4, a.nnz, numpy.diff(a.indptr), a.indices].astype(">i4").tofile(out)
    a.data.astype(">f8").tofile(out)
END
sed 's/weight/value/' a.gml >value.gml
mv a.npz unnamed
while read -r file title; do
    converts "$file" "$title" 1/3
done <<'END'
a.gml GML
value.gml GML
a.graphml GraphML
a.gexf GEXF
a.json JSON
unnamed SciPy
a.npy NumPy
a.mat MATLAB
v4.mat MATLAB
collection.mat MATLAB
END
converts a.adjlist NetworkX 1/3 --directed

export PETSC_DIR=${PETSC_DIR:-/usr/lib/petsc}
[ ! -d "$PETSC_DIR/lib/petsc/bin" ] || converts a.petsc PETSc 1/3

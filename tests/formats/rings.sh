#!/bin/bash
# One ring in every format, longer than any look-ahead. Its rows sum to d, so exp(A) 1 = e^d 1.
# shellcheck source=tests/support/lib.sh
source "$EXPWALK_SOURCE/tests/support/lib.sh"

n=9000

# ring HEAD ROW [TAIL]: awk statements; ROW runs for each node i, with neighbours p and q.
ring() {
    awk -v n="$n" "BEGIN { $1; for (i = 1; i <= n; i++) { p = (i + n - 2) % n + 1; q = i % n + 1; $2 }
                           ${3:-} }"
}

# gives D FILE OPTION...
gives() {
    exits 0 expwalk solve "${@:2}" --kernel krylov --rtol 1e-9 --threads 1 --json
    holds ".n == $n and (.value / ($1 | exp) - 1 | fabs) < 1e-8"
}

# whole D FILE: read from its content alone, however it arrives.
whole() {
    gives "$1" "$2"
    gzip <"$2" | gives "$1" -
    sed 's/$/\r/' "$2" | iconv -t UTF-16 | gives "$1" -
}

# either D FILE FORMAT: refused with both readings, and read with the option.
either() {
    refuses "--format edges only if.*--format $3" expwalk solve - <"$2"
    gives "$1" - --format "$3" <"$2"
}

ring 'print "Ring\n 1 1 1 1 0\nRUA", n, n, n, 0; print "(1I5) (2I4) (1P,2D9.2)"
      for (i = 0; i <= n; i++) printf "%5d\n", i + 1' 'printf "%4d%s", q, i % 2 ? "" : "\n"' \
    'for (i = 1; i <= n / 2; i++) print "-1.50D+00-1.50D+00"' >ring.rua
whole -1.5 ring.rua
ring 'print "*Vertices", n + 0; print "*Arcs"' 'print i, q, 0.5' >ring.net
whole 0.5 ring.net
ring 'print "p edge", n, n' 'print "e", i, q' >ring.col
whole 2 ring.col
ring 'print "# name: A\n# type: sparse matrix\n# nnz: " n "\n# rows: " n "\n# columns: " n' \
    'print p, i, -3' >ring.mat
whole -3 ring.mat
ring 'print n, n, 1' 'print p, 2, q, 2 "\n% note"' >weighted
whole 4 weighted
ring 'print "% sym positive"' 'print i, q "\n" q, i' >out.ring
whole 4 out.ring
gives 2 out.ring --duplicates merge

ring 'print n, n' 'print p, q' >ring.graph
either 2 ring.graph metis
gives 2 ring.graph
gzip -k ring.graph
gives 2 ring.graph.gz
head -n -1 ring.graph >short.graph
refuses 'truncated.*METIS' expwalk solve short.graph
ring 'print n, n' 'print i, q' >counted
either 2 counted counted
ring 'print n, n, n' 'print i, q, 0.5' >triplets
either 0.5 triplets triplets
ring '' 'print i, q, q % n + 1' >ring.adjlist
either 4 ring.adjlist adjacency
gives 4 ring.adjlist
ring '' 'print (i == 5000 ? "#" : "n") i, (q == 5000 ? "#" : "n") q' >tags
either 2 tags tags

# An edge list stays one, whatever it is called.
ring '' 'print q - 1, i - 1' >edges
for ending in graph net rua adjlist lgl mat mtx gml npz; do
    cp edges edges.$ending
    gives 2 edges.$ending
done

n=70
ring '' 'for (j = 1; j <= n; j++) printf "%s%s", j == q ? 3 : -(j == i), j < n ? "," : "\n"' >dense
either 2 dense dense

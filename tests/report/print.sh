#!/bin/bash
# The report as a PDF: the paper's chapter, a long table, and names that look like LaTeX.
# shellcheck source=tests/report/lib.sh disable=SC2016
. "$EXPWALK_SOURCE/tests/report/lib.sh"

records r '([timed({kernel: ("krylov", "mlmc"), walker: "stepped"}; 1)] | experiment("table-1")),
  ([range(80) as $i | timed({problem: "row\($i)"}; 1)] | experiment("long"; "quick"; {plot: ["none"]})),
  ([range(30) as $i | timed({kernel: "wide\($i)", threads: 7}; 1000 + $i)] + [timed({kernel: "wide0", threads: 9}; 1)]
   | experiment("wide"; "quick"; {rows: ["cores"], plot: ["none"]})),
  ([range(46) as $i | ended({problem: "failed\($i)"}; "wrong")] | experiment("failed"; "quick"; {plot: ["none"]})),
  ([timed({problem: ("w" * 44, "short")}; 1)] | experiment("word"; "quick"; {plot: ["none"]})),
  ([ended({problem: $name, kernel: "mc"}; 1), ended({problem: $name, kernel: "krylov"}; "wrong")]
   | experiment($name; "quick"; {caption: [$name]}))' '\input{absent}#%&_^~[<|>"ε😀é}'
refuses 'texlive-latex-base' env PATH=/nonexistent "$EXPWALK" report r --pdf
has '\input{tables/claims.7.tex}' r/report.tex

# A wide table is set in parts. Each names its row, and each column stands once.
parts=$(grep -c 'fitted{.begin' r/tables/wide.tex)
[ "$parts" -gt 1 ] || die "the wide table is whole"
[ "$(grep -c '^[^&]*{7}' r/tables/wide.tex)" = "$parts" ] || die "$(cat r/tables/wide.tex)"
[ "$(grep -o '{10[0-9][0-9]}' r/tables/wide.tex | tr -d '{}' | sort)" = "$(seq 1000 1029)" ] || die "$(cat r/tables/wide.tex)"
[ "$(grep -c '^[^&]*{9}' r/tables/wide.tex)" = 1 ] || die "a part has an empty row"

# A cell is as wide as its longest word, at half an em for a letter.
has '{22em}{\raggedright{wwww' r/tables/word.tex

# Only the page lists why each of very many points failed; a short list is printed.
[ "$(grep -c 'too long for print' r/report.tex)" = 1 ] || die "not one list is left out"
has '{reason}' r/report.tex
has 'failed45' r/report.html

need_program pdflatex
echo '\undefined' >r/article.cls
exits 0 expwalk report r --pdf
has 'r/report.pdf' out
[ "$(head -c 4 r/report.pdf)" = %PDF ] || die "no PDF"

need_program pdftotext
pdftotext r/report.pdf text
for words in 'Wrong answers in' 'Claim 7' Appendix row79 'input{absent}#%&'; do has "$words" text; done

dist_doc_DATA = README.md
manualdir = $(docdir)/docs
dist_manual_DATA = docs/architecture.md docs/auto.md docs/centrality.md docs/chebyshev.md \
	docs/cli.md docs/cluster.md docs/dense.md docs/dependencies.md docs/experiments.md \
	docs/findings.md docs/formats.md docs/krylov.md docs/library.md docs/method.md \
	docs/own-kernel.md docs/performance.md docs/problems.md docs/python.md docs/questions.md \
	docs/rational.md docs/records.md docs/report.md
examplesdir = $(docdir)/examples
dist_examples_DATA = examples/own_kernel.c examples/own_kernel.py examples/own_matrix.c \
	examples/own_product.c examples/scaling.sbatch

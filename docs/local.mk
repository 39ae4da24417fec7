dist_man_MANS = docs/expwalk.1
dist_doc_DATA = README.md
manualdir = $(docdir)/docs
dist_manual_DATA = docs/cluster.md docs/experiments.md docs/records.md
examplesdir = $(docdir)/examples
dist_examples_DATA = examples/own_matrix.c examples/scaling.sbatch

libharness_la_SOURCES += \
	harness/formats/adjacency.c \
	harness/formats/bare.c \
	harness/formats/bytes.c harness/formats/bytes.h \
	harness/formats/cells.c harness/formats/cells.h \
	harness/formats/clues.c harness/formats/clues.h \
	harness/formats/complex.c harness/formats/complex.h \
	harness/formats/dense.c \
	harness/formats/dimacs.c \
	harness/formats/edge_checks.c harness/formats/edge_checks.h \
	harness/formats/edge_comments.c \
	harness/formats/edge_layout.c harness/formats/edge_layout.h \
	harness/formats/edges.c \
	harness/formats/formats.c harness/formats/formats.h \
	harness/formats/fortran.c harness/formats/fortran.h \
	harness/formats/gunzip.c harness/formats/gunzip.h \
	harness/formats/harwell.c \
	harness/formats/labels.c harness/formats/labels.h \
	harness/formats/lookalikes.c \
	harness/formats/market.c harness/formats/market.h \
	harness/formats/marks.c \
	harness/formats/matrix.c harness/formats/matrix.h \
	harness/formats/matrix_read.c \
	harness/formats/metis.c \
	harness/formats/number.c harness/formats/number.h \
	harness/formats/octave.c \
	harness/formats/pajek.c \
	harness/formats/reader.c harness/formats/reader.h \
	harness/formats/readers.h \
	harness/formats/row_sort.c harness/formats/row_sort.h \
	harness/formats/table.c harness/formats/table.h \
	harness/formats/table_number.c \
	harness/formats/tags.c \
	harness/formats/text.c harness/formats/text.h \
	harness/formats/triplets.c harness/formats/triplets.h \
	harness/formats/vector.h \
	harness/formats/vector_read.c \
	harness/formats/vector_write.c

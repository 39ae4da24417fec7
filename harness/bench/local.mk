.PHONY: bench roofline
EXTRA_DIST += plots/roofline.gp
if HAVE_BENCHMARK
check_PROGRAMS += expwalk-bench
expwalk_bench_SOURCES = harness/bench/main.c harness/bench/cases.h harness/bench/limits.c \
	harness/bench/matrices.c harness/bench/products.c harness/bench/walks.c \
	harness/bench/blocks.c harness/bench/recurrences.c \
	harness/bench/roofline.c harness/bench/roofline.h \
	harness/bench/shim.cc harness/bench/shim.h
expwalk_bench_CXXFLAGS = -std=c++17 $(OPENMP_CFLAGS) $(BENCHMARK_CFLAGS) \
	$(WARNING_FLAGS)
expwalk_bench_LDADD = libharness.la $(BENCHMARK_LIBS)
CLEANFILES += bench.json roofline.gp roofline.svg roofline.pdf

bench: expwalk-bench$(EXEEXT)
	OPENBLAS_NUM_THREADS=1 ./expwalk-bench --benchmark_out=bench.json $(BENCH_FLAGS)
	@echo "Google Benchmark's JSON is in $(abs_builddir)/bench.json"

roofline: expwalk-bench$(EXEEXT)
	OPENBLAS_NUM_THREADS=1 ./expwalk-bench --roofline $(BENCH_FLAGS)
	@echo "The figure is $(abs_builddir)/roofline.svg, and .pdf"
else
bench roofline:
	@echo 'Google Benchmark is missing: install libbenchmark-dev and configure again.' >&2; exit 1
endif

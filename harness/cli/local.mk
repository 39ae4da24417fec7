bin_PROGRAMS += expwalk
expwalk_SOURCES = harness/cli/main.c harness/cli/one_blas_thread.c
expwalk_LDADD = libharness.la

libharness_la_SOURCES += \
	harness/cli/commands.h \
	harness/cli/compare.c \
	harness/cli/export.c \
	harness/cli/load.c harness/cli/load.h \
	harness/cli/markers.c harness/cli/markers.h \
	harness/cli/mesh.c \
	harness/cli/placement.c \
	harness/cli/ranking.c harness/cli/ranking.h \
	harness/cli/report.c \
	harness/cli/run.c \
	harness/cli/solution.c harness/cli/solution.h \
	harness/cli/solve.c \
	harness/cli/watch.c harness/cli/watch.h \
	harness/cli/world.c harness/cli/world.h

# The man page and the completion are templates, which a built program fills from the tables of
# options and kernels. A cross build cannot run it: it takes the copies that `make dist` ships, or
# from a checkout the templates without their marked lines.
DESCRIBED = docs/expwalk.1 harness/cli/completion/expwalk
nodist_man_MANS = docs/expwalk.1
completiondir = $(datadir)/bash-completion/completions
nodist_completion_DATA = harness/cli/completion/expwalk
EXTRA_DIST += docs/expwalk.1.in harness/cli/completion/expwalk.in
CLEANFILES += $(DESCRIBED)

if CROSS_COMPILING
describer =
describe = cat $(srcdir)/$@.shipped 2>/dev/null || grep -v '%[A-Z][A-Z]*%'
else
noinst_PROGRAMS += describe-options
describer = describe-options$(EXEEXT)
describe = OPENBLAS_NUM_THREADS=1 ./$(describer)
endif
describe_options_SOURCES = harness/cli/describe.c
describe_options_LDADD = libharness.la

$(DESCRIBED): %: %.in $(describer)
	$(AM_V_GEN)$(MKDIR_P) $(@D) && { $(describe); } <$< >$@.new && mv $@.new $@

dist-hook: $(DESCRIBED)
	for file in $(DESCRIBED); do cp $$file $(distdir)/$$file.shipped || exit; done

bin_PROGRAMS += expwalk
expwalk_SOURCES = harness/cli/main.c harness/cli/one_blas_thread.c
expwalk_LDADD = libharness.la

libharness_la_SOURCES += \
	harness/cli/answer.h harness/cli/answer_json.c harness/cli/answer_table.c \
	harness/cli/commands.h harness/cli/export.c harness/cli/solve.c \
	harness/cli/load.c harness/cli/load.h \
	harness/cli/markers.c harness/cli/markers.h \
	harness/cli/options.c harness/cli/options.h \
	harness/cli/placement.c harness/cli/placement.h \
	harness/cli/watch.c harness/cli/watch.h \
	harness/cli/world.c harness/cli/world.h

completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = harness/cli/completion/expwalk

libharness_la_SOURCES += \
	harness/cli/compare.c harness/cli/run.c \
	harness/common/build.h \
	harness/common/folders.c harness/common/folders.h \
	harness/common/process.c harness/common/process.h \
	harness/sweep/arguments.c harness/sweep/arguments.h \
	harness/sweep/check.c harness/sweep/check.h \
	harness/sweep/comparison.c harness/sweep/comparison.h \
	harness/sweep/experiment.c harness/sweep/experiment.h \
	harness/sweep/filter.c \
	harness/sweep/heat.c harness/sweep/heat.h \
	harness/sweep/ini.c harness/sweep/ini.h \
	harness/sweep/inputs.c harness/sweep/inputs.h \
	harness/sweep/journal.c harness/sweep/journal.h \
	harness/sweep/keys.c harness/sweep/keys.h \
	harness/sweep/launch.c harness/sweep/launch.h \
	harness/sweep/likwid.c harness/sweep/likwid.h \
	harness/sweep/machine.c harness/sweep/machine.h \
	harness/sweep/outcome.c \
	harness/sweep/points.c \
	harness/sweep/progress.c harness/sweep/progress.h \
	harness/sweep/records.c harness/sweep/records.h \
	harness/sweep/reference.c \
	harness/sweep/start.c \
	harness/sweep/summary.c harness/sweep/summary.h \
	harness/sweep/sweep.c harness/sweep/sweep.h \
	harness/sweep/trim.c \
	harness/sweep/words.c harness/sweep/words.h

# Written at every make, but replaced only when it changes, so that nothing is relinked in vain.
nodist_libharness_la_SOURCES = build-info.c
CLEANFILES += build-info.c
EXTRA_DIST += harness/common/build-info.sh
recorded_packages = sleef lapacke openblas jansson inih libarchive
if HAVE_MPI
recorded_packages += ompi-c
endif
if HAVE_SLEPC
recorded_packages += SLEPc PETSc
endif
.PHONY: build-info-check
build-info.c: build-info-check
	@PKG_CONFIG='$(PKG_CONFIG)' $(SHELL) $(srcdir)/harness/common/build-info.sh '$(srcdir)' \
		'$(pkgdatadir)' '$(CC)' '$(LANGUAGE_CFLAGS) $(CPPFLAGS) $(CFLAGS)' \
		$(recorded_packages) >$@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

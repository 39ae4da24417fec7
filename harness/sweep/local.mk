libharness_la_SOURCES += \
	harness/common/build.h \
	harness/common/folders.c harness/common/folders.h \
	harness/common/process.c harness/common/process.h \
	harness/sweep/records.c harness/sweep/records.h \
	harness/sweep/summary.c harness/sweep/summary.h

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

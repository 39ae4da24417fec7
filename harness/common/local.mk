libharness_la_SOURCES += \
	harness/common/build.h \
	harness/common/fail.c harness/common/fail.h \
	harness/common/folders.c harness/common/folders.h \
	harness/common/hash.h \
	harness/common/memory.c harness/common/memory.h \
	harness/common/output.c harness/common/output.h \
	harness/common/pool.c harness/common/pool.h \
	harness/common/process.c harness/common/process.h \
	harness/common/words.c harness/common/words.h

# Written at every make, but replaced only when it changes, so that nothing is relinked in vain.
nodist_libharness_la_SOURCES = build-info.c
CLEANFILES += build-info.c
EXTRA_DIST += harness/common/build-info.sh harness/common/commit.sh
recorded_packages = sleef lapacke openblas jansson inih libarchive
if HAVE_MPI
recorded_packages += ompi-c
endif
if HAVE_SLEPC
recorded_packages += $(SLEPC_PACKAGES)
endif
.PHONY: build-info-check
build-info.c: build-info-check
	@PKG_CONFIG='$(PKG_CONFIG)' $(SHELL) $(srcdir)/harness/common/build-info.sh '$(srcdir)' \
		'$(pkgdatadir)' '$(CC)' '$(LANGUAGE_CFLAGS) $(CPPFLAGS) $(CFLAGS)' \
		$(recorded_packages) >$@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

.PHONY: dist-commit
dist-hook: dist-commit
dist-commit:
	$(SHELL) $(srcdir)/harness/common/commit.sh '$(srcdir)' >'$(distdir)/.commit'

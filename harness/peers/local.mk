noinst_LTLIBRARIES += libpeer.la
libpeer_la_SOURCES = harness/peers/peer.c harness/peers/peer.h harness/peers/task.c

# Built in, so that a report knows the peers and a copied expwalk finds them.
nodist_libharness_la_SOURCES += shipped-kernels.c
CLEANFILES += shipped-kernels.c
EXTRA_DIST += harness/peers/kernels.ini
shipped-kernels.c: harness/peers/kernels.ini
	$(AM_V_GEN)sed -e 's/[\"]/\\&/g; s/.*/"&\\n"/; 1s/^/const char shipped_kernels[] = /' \
		-e '$$s/$$/;/' $< >$@.new && mv $@.new $@

bin_PROGRAMS += expwalk-outside
expwalk_outside_SOURCES = harness/peers/outside.c harness/peers/cached.c harness/peers/cached.h \
	harness/peers/placeholders.c harness/peers/placeholders.h
expwalk_outside_LDADD = libpeer.la libharness.la

bin_PROGRAMS += expwalk-scipy
expwalk_scipy_SOURCES = harness/peers/scipy.c
expwalk_scipy_LDADD = libpeer.la libharness.la
nobase_dist_pkgdata_DATA += harness/peers/expm_multiply.py

if HAVE_SLEPC
bin_PROGRAMS += expwalk-slepc
expwalk_slepc_SOURCES = harness/peers/block.c harness/peers/block.h harness/peers/mfn.c \
	harness/peers/mfn.h harness/peers/ranks.c harness/peers/ranks.h harness/peers/slepc.c \
	harness/cli/one_blas_thread.c
expwalk_slepc_CPPFLAGS = $(AM_CPPFLAGS) $(SLEPC_INCLUDES)
expwalk_slepc_LDADD = libpeer.la libharness.la $(SLEPC_LIBS)
endif

noinst_LTLIBRARIES += libpeer.la
libpeer_la_SOURCES = harness/peers/peer.c harness/peers/peer.h harness/peers/task.c

bin_PROGRAMS += expwalk-scipy
expwalk_scipy_SOURCES = harness/peers/scipy.c
expwalk_scipy_LDADD = libpeer.la libharness.la
nobase_dist_pkgdata_DATA += harness/peers/expm_multiply.py

if HAVE_SLEPC
bin_PROGRAMS += expwalk-slepc
expwalk_slepc_SOURCES = harness/peers/mfn.c harness/peers/mfn.h harness/peers/slepc.c \
	harness/cli/one_blas_thread.c
expwalk_slepc_CPPFLAGS = $(AM_CPPFLAGS) $(SLEPC_INCLUDES)
expwalk_slepc_LDADD = libpeer.la libharness.la $(SLEPC_LIBS)
endif

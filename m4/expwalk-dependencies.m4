# EXPWALK_REQUIRED: the libraries that every build needs.
AC_DEFUN([EXPWALK_REQUIRED], [
AC_CHECK_HEADER([Random123/philox.h], [], [AC_MSG_ERROR([Random123 is missing (librandom123-dev)])])
EXPWALK_SLEEF
PKG_CHECK_MODULES([LAPACKE], [lapacke], [], [AC_MSG_ERROR([LAPACKE is missing (liblapacke-dev)])])
PKG_CHECK_MODULES([BLAS], [blas], [], [AC_MSG_ERROR([BLAS is missing (libblas-dev)])])
dnl SuiteSparse 5 has no pkg-config files.
AC_CHECK_HEADER([suitesparse/klu.h], [], [AC_MSG_ERROR([KLU is missing (libsuitesparse-dev)])])
AC_CHECK_LIB([klu], [klu_factor], [:], [AC_MSG_ERROR([KLU is missing (libsuitesparse-dev)])])
AC_SUBST([KLU_LIBS], ['-lklu -lbtf -lamd -lcolamd -lsuitesparseconfig'])
PKG_CHECK_MODULES([HARNESS], [jansson inih libarchive zlib], [],
  [AC_MSG_ERROR([Jansson, inih, libarchive or zlib is missing
(libjansson-dev libinih-dev libarchive-dev zlib1g-dev)])])
])

# EXPWALK_WITH(name, NAME, what, test): --with-name; the test sets have_name=yes on success.
AC_DEFUN([EXPWALK_WITH], [
AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [build without $3])])
have_$1=no
AS_IF([test "$with_$1" != no], [$4])
AS_IF([test "$with_$1$have_$1" = yesno], [AC_MSG_ERROR([--with-$1 was given, but $3 is missing])])
AS_IF([test $have_$1 = yes], [AC_DEFINE([HAVE_$2], [1], [$3 is there.])])
AM_CONDITIONAL([HAVE_$2], [test $have_$1 = yes])
])

# EXPWALK_OPTIONAL: what a build can do without.
AC_DEFUN([EXPWALK_OPTIONAL], [
EXPWALK_WITH([mpi], [MPI], [Open MPI], [PKG_CHECK_MODULES([MPI], [ompi-c], [have_mpi=yes], [:])])
likwid_library=
EXPWALK_WITH([likwid], [LIKWID], [likwid],
  [AC_CHECK_LIB([likwid], [likwid_markerInit], [have_likwid=yes likwid_library=liblikwid.so])])
AC_DEFINE_UNQUOTED([LIKWID_LIBRARY], ["$likwid_library"], [Loaded when markers are wanted.])
AC_SEARCH_LIBS([dlopen], [dl])
EXPWALK_WITH([benchmark], [BENCHMARK], [Google Benchmark],
  [PKG_CHECK_MODULES([BENCHMARK], [benchmark], [have_benchmark=yes], [:])])
EXPWALK_WITH([cmocka], [CMOCKA], [cmocka],
  [PKG_CHECK_MODULES([CMOCKA], [cmocka], [have_cmocka=yes], [:])])
])

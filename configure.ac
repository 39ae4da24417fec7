AC_PREREQ([2.69])
AC_INIT([expwalk], [1.0.0])
AC_CONFIG_SRCDIR([kernels/expwalk.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

: "${CFLAGS=-O2 -g}"
AC_PROG_CC
AC_PROG_CXX
AM_PROG_AR
LT_INIT([disable-static])
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR
AM_CONDITIONAL([CROSS_COMPILING], [test "$cross_compiling" = yes])

EXPWALK_COMPILER
EXPWALK_REQUIRED
EXPWALK_OPTIONAL
EXPWALK_PEERS
EXPWALK_PYTHON

AC_CONFIG_FILES([Makefile kernels/expwalk.pc])
AC_OUTPUT

AC_MSG_NOTICE([optional parts:
  Open MPI (ranks)                $have_mpi
  likwid (markers, counters)      $have_likwid
  Google Benchmark (make bench)   $have_benchmark
  SLEPc (make peers)              $have_slepc
  cmocka (make check)             $have_cmocka
  Python package (make install)   $have_python
  AVX2 and AVX-512 walkers        $have_x86])

# EXPWALK_COMPILER: C11, OpenMP, warnings and the instruction-set builds.
AC_DEFUN([EXPWALK_COMPILER], [
AC_OPENMP
AS_IF([test "$ac_cv_prog_c_openmp" = unsupported], [AC_MSG_ERROR([the C compiler has no OpenMP])])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
WARNING_FLAGS="-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wformat=2 \
-Wvla -Wundef"
# clang warns of each `omp simd` loop that it leaves scalar, which depends on CFLAGS and is no fault.
AX_CHECK_COMPILE_FLAG([-Wpass-failed], [WARNING_FLAGS="$WARNING_FLAGS -Wno-pass-failed"])
AS_IF([test "$enable_werror" = yes], [WARNING_FLAGS="$WARNING_FLAGS -Werror"])
AC_SUBST([WARNING_FLAGS])
AC_SUBST([WARNING_CFLAGS], ["$WARNING_FLAGS -Wstrict-prototypes -Wmissing-prototypes"])

# Fused multiply-adds would make the bits depend on the instruction set.
AC_SUBST([LANGUAGE_CFLAGS], ["-std=c11 -ffp-contract=off -fno-math-errno $OPENMP_CFLAGS"])

AX_CHECK_COMPILE_FLAG([-fno-semantic-interposition],
  [LANGUAGE_CFLAGS="$LANGUAGE_CFLAGS -fno-semantic-interposition"])

AH_BOTTOM([/* glibc's complex.h hides this part of C11 from clang. */
#ifdef __clang__
#define CMPLX(x, y) __builtin_complex((double)(x), (double)(y))
#endif])

have_x86=no
AS_CASE([$host_cpu], [x86_64], [AX_CHECK_COMPILE_FLAG([-mavx512dq], [have_x86=yes])])
AS_IF([test $have_x86 = yes], [AC_DEFINE([HAVE_X86], [1], [AVX2 and AVX-512 builds exist.])])
AM_CONDITIONAL([HAVE_X86], [test $have_x86 = yes])
])

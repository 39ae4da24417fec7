# EXPWALK_SLEEF: an exp for each vector width, all with the same bits. After EXPWALK_COMPILER.
# SLEEF 3 promises that of its cinz functions alone. SLEEF 4 drops them, and promises it of all.
AC_DEFUN([EXPWALK_SLEEF], [
PKG_CHECK_MODULES([SLEEF], [sleef], [], [AC_MSG_ERROR([SLEEF is missing (libsleef-dev)])])
saved_CPPFLAGS=$CPPFLAGS saved_LIBS=$LIBS
CPPFLAGS="$CPPFLAGS $SLEEF_CFLAGS" LIBS="$SLEEF_LIBS $LIBS"
AC_MSG_CHECKING([whether all of SLEEF is deterministic])
AC_COMPILE_IFELSE([AC_LANG_SOURCE([[#include <sleef.h>
  _Static_assert(SLEEF_VERSION_MAJOR >= 4, "");]])],
  [AC_MSG_RESULT([yes])
   exp_1=Sleef_exp_u10 exp_4=Sleef_expd4_u10avx2 exp_8=Sleef_expd8_u10avx512f],
  [AC_MSG_RESULT([no])
   exp_1=Sleef_cinz_expd1_u10purec exp_4=Sleef_cinz_expd4_u10avx
   exp_8=Sleef_cinz_expd8_u10avx512fnofma])
exp_needed=$exp_1
test $have_x86 = no || exp_needed="$exp_1 $exp_4 $exp_8"
for exp_name in $exp_needed; do
  AC_CHECK_FUNC([$exp_name], [], [AC_MSG_ERROR([this SLEEF lacks $exp_name.
Sampling needs an exp with the same bits on each instruction set: install SLEEF 3 with its
cinz functions (libsleef-dev) or SLEEF 4, on x86-64 built for AVX, AVX2 and AVX-512.])])
done
CPPFLAGS=$saved_CPPFLAGS LIBS=$saved_LIBS
AC_DEFINE_UNQUOTED([SLEEF_EXP_1], [$exp_1], [The deterministic exp of one double.])
AC_DEFINE_UNQUOTED([SLEEF_EXP_4], [$exp_4], [That of four, under AVX2.])
AC_DEFINE_UNQUOTED([SLEEF_EXP_8], [$exp_8], [That of eight, under AVX-512.])
])

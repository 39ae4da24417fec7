# EXPWALK_PEERS: other codes that `make peers` compares against.
AC_DEFUN([EXPWALK_PEERS], [
# Installations spell the pkg-config files either way. Debian has both spellings.
slepc_package=slepc petsc_package=petsc
PKG_CHECK_EXISTS([slepc], [], [slepc_package=SLEPc])
PKG_CHECK_EXISTS([petsc], [], [petsc_package=PETSc])
AC_SUBST([SLEPC_PACKAGES], ["$slepc_package $petsc_package"])
EXPWALK_WITH([slepc], [SLEPC], [SLEPc], [PKG_CHECK_MODULES([SLEPC], [$SLEPC_PACKAGES ompi-c], [
  SLEPC_INCLUDES=$($PKG_CONFIG --cflags-only-I $SLEPC_PACKAGES ompi-c |
    sed 's/\(^\| \)-I/ -isystem /g')
  saved_CPPFLAGS=$CPPFLAGS
  CPPFLAGS="$CPPFLAGS $SLEPC_INCLUDES"
  AC_MSG_CHECKING([for SLEPc 3.17 or later with real doubles and 32-bit indices])
  AC_COMPILE_IFELSE([AC_LANG_SOURCE([[#include <slepc/private/mfnimpl.h>
    _Static_assert(SLEPC_VERSION_GE(3, 17, 0) && sizeof(PetscInt) == 4 &&
                   _Generic((PetscScalar)0, double: 1, default: 0), "");]])], [have_slepc=yes])
  AC_MSG_RESULT([$have_slepc])
  CPPFLAGS=$saved_CPPFLAGS], [:])])
AC_SUBST([SLEPC_INCLUDES])

# The system's Python comes first: its SciPy is the one that the packages install.
AC_ARG_VAR([SCIPY_PYTHON], [the Python that expwalk-scipy runs])
AC_CACHE_CHECK([for a Python with SciPy], [ac_cv_path_SCIPY_PYTHON],
  [AC_PATH_PROGS_FEATURE_CHECK([SCIPY_PYTHON], [python3],
    [AS_IF(["$ac_path_SCIPY_PYTHON" -c 'import scipy' 2>/dev/null],
      [ac_cv_path_SCIPY_PYTHON=$ac_path_SCIPY_PYTHON ac_path_SCIPY_PYTHON_found=:])],
    [ac_cv_path_SCIPY_PYTHON=python3], [/usr/bin$PATH_SEPARATOR$PATH])])
AC_DEFINE_UNQUOTED([SCIPY_PYTHON], ["$ac_cv_path_SCIPY_PYTHON"], [What expwalk-scipy runs.])
])

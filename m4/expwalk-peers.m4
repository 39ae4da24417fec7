# EXPWALK_PEERS: other codes that `make peers` compares against.
AC_DEFUN([EXPWALK_PEERS], [
EXPWALK_WITH([slepc], [SLEPC], [SLEPc],
  [PKG_CHECK_MODULES([SLEPC], [SLEPc PETSc ompi-c], [have_slepc=yes], [:])])
])

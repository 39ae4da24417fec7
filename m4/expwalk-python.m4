# EXPWALK_PYTHON: the Python that the package is installed for, and where. After EXPWALK_PEERS.
AC_DEFUN([EXPWALK_PYTHON], [
AC_ARG_VAR([PYTHON], [the Python for the package and its tests; by default the one with SciPy])
AC_ARG_VAR([pythondir], [where the Python package is installed])
: "${PYTHON:=$ac_cv_path_SCIPY_PYTHON}"
EXPWALK_WITH([python], [PYTHON], [Python 3.10 or later],
  [AS_IF(["$PYTHON" -c 'import sys; sys.exit(sys.version_info < (3, 10))' 2>/dev/null],
    [have_python=yes])])

# A folder in the prefix that this Python searches, such as Debian's dist-packages; else the usual.
AS_IF([test $have_python = yes && test -z "$pythondir"], [
  python_prefix=$prefix
  test "$prefix" != NONE || python_prefix=$ac_default_prefix
  pythondir='${prefix}'/$("$PYTHON" -c '[
import os, site, sys
folders = [os.path.relpath(folder, sys.argv[1]) for folder in site.getsitepackages()]
usual = "lib/python%d.%d/site-packages" % sys.version_info[:2]
print(next((folder for folder in folders if folder.startswith("lib")), usual))]' "$python_prefix")])
])

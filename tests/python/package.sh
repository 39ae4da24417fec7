#!/usr/bin/env bash
# The Python package of the build folder. Arguments go to unittest, as in: -k sparse
# shellcheck source=tests/support/lib.sh
. "$EXPWALK_SOURCE/tests/support/lib.sh"
export PYTHONPATH=${EXPWALK%/*}/python PYTHONDONTWRITEBYTECODE=1

"$EXPWALK_PYTHON" -c 'import networkx, scipy' 2>/dev/null || skip "NetworkX or SciPy is missing"
nm -D "$PYTHONPATH/expwalk/libexpwalk.so" >names
! grep -q '__[amt]san_' names || skip "Python cannot load a library with a sanitizer"
"$EXPWALK_PYTHON" -m unittest discover -s "$EXPWALK_SOURCE/tests/python" "$@"

#!/usr/bin/env bash
# installed.sh PYTHON FOLDER: the package there finds its library, and runs the README's example.
# shellcheck source=tests/support/lib.sh
. "$EXPWALK_SOURCE/tests/support/lib.sh"
python=$1 folder=$2
unset LD_LIBRARY_PATH

if ! "$python" -c 'import networkx, scipy' 2>/dev/null; then
    echo "skipped: NetworkX or SciPy is missing"
    exit
fi
exits 0 "$python" -Bc 'import expwalk; print(expwalk.__path__[0])'
[[ $(<out) = "$folder"/* && -f $(<out)/py.typed ]] || die "the package is at $(<out)"
exits 0 "$python" -B "$EXPWALK_SOURCE/tests/python/test_library.py" Manual

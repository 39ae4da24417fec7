#!/usr/bin/env bash
# From the checkout to a source package, and by pip to a wheel and into a virtual environment.
# shellcheck source=tests/support/lib.sh
. "$EXPWALK_SOURCE/tests/support/lib.sh"
unset PYTHONPATH
export PIP_NO_INDEX=1 PIP_NO_CACHE_DIR=1 CFLAGS=-O0

"$EXPWALK_PYTHON" -m venv --system-site-packages --without-pip venv
python=$PWD/venv/bin/python
PYTHONPATH=$EXPWALK_SOURCE/python "$python" -Bc 'import backend; backend.build_sdist(".")'
exits 0 "$python" -m pip wheel --no-deps expwalk-*.tar.gz
exits 0 "$python" -m pip install expwalk-*.whl
bash "$EXPWALK_SOURCE/tests/python/installed.sh" "$python" "$PWD/venv"

readelf -d venv/lib/*/site-packages/expwalk/libexpwalk.so >needs
! grep -E 'libmpi|libjansson|RUNPATH' needs || die "the wheel's library needs too much"
exits 0 "$python" -m pip uninstall --yes expwalk
none=$(find venv -iname '*expwalk*')
[ -z "$none" ] || die "pip left $none"
echo "pip built, installed and removed the package"

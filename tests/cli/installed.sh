#!/usr/bin/env bash
# An installation, used from outside the source tree. `make installcheck` gives the folders.
# shellcheck source=tests/support/lib.sh
. "$EXPWALK_SOURCE/tests/support/lib.sh"
libdir=$1 docdir=$2

cat >mine.ini <<'INI'
[experiment]
problem = smallworld:n=1000
kernel = mlmc krylov
rtol = 1e-2
repeats = 1
INI
exits 0 expwalk solve heat:nx=16 --rtol 1e-8 --json
holds '(.value - 0.0922717885053 | fabs) < 1e-8'
exits 0 expwalk run mine.ini figure-2 --out results --strict
exits 0 expwalk report results
grep -q 'mine' results/report.html || die "the report lacks the experiment"
! command -v gnuplot >/dev/null || ls results/figures/figure-2*.svg

read -ra flags < <(PKG_CONFIG_PATH=$libdir/pkgconfig pkg-config --cflags --libs expwalk)
cc -Wall -Wextra -Werror "$docdir/examples/own_matrix.c" "${flags[@]}" -o own_matrix
LD_LIBRARY_PATH=$libdir exits 0 ./own_matrix
grep -q '^0.465088 .* converged' out || die "the example: $(cat out)"

"$EXPWALK_SOURCE/tests/build/dead-links" "$docdir" || die "the manual has dead links"

nm -D --defined-only "$libdir/libexpwalk.so" >names
! grep -v ' expwalk_' names || die "the library exports private names"

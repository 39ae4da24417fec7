#!/usr/bin/env bash
# The manual's links, in the source tree and once installed.
# shellcheck source=tests/build/lib.sh
. "$EXPWALK_SOURCE/tests/build/lib.sh"
dead_links=$EXPWALK_SOURCE/tests/build/dead-links

mkdir sample
touch outside.md
cat >sample/a.md <<'PAGE'
# The `auto` kernel, 2
[a](#the-auto-kernel-2), [b](a.md#none), [c](b.md), [d](../outside.md), `x[1](2)`
PAGE
exits 1 "$dead_links" sample
[ "$(xargs <out)" = 'a.md: ../outside.md a.md: a.md#none a.md: b.md' ] || die "found $(cat out)"

mapfile -t pages < <(cd "$EXPWALK_SOURCE" && ls README.md docs/*.md)
exits 0 "$dead_links" "$EXPWALK_SOURCE" "${pages[@]}"

exits 0 make_in_build install-nobase_dist_docDATA DESTDIR="$PWD" docdir=/manual
(cd manual && exits 0 ls "${pages[@]}" results/reference/report.html)
exits 0 "$dead_links" manual

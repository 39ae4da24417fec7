#!/bin/sh
# commit.sh SOURCE: prints the commit of a checkout or an unpacked tarball, or "unknown".
# `git archive` and `make dist` leave it in .commit.
set -eu
commit=$(sed -En 's/^([0-9a-f]{12})[0-9a-f]*(-dirty)?$/\1\2/p' "$1/.commit" 2>/dev/null) || commit=

# A tree inside another project's checkout must not take that project's commit.
if [ -z "$commit" ] && [ -e "$1/.git" ]; then
    commit=$(git -C "$1" describe --always --dirty --abbrev=12 --exclude='*' 2>/dev/null) || commit=
fi
echo "${commit:-unknown}"

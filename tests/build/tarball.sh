#!/usr/bin/env bash
# A tarball is whole, and knows its commit, whether `make dist` or `git archive` made it.
# shellcheck source=tests/build/lib.sh
. "$EXPWALK_SOURCE/tests/build/lib.sh"
need_program git

# describes SOURCE COMMIT: as --version and the records of its build will.
describes() {
    exits 0 sh "$1/harness/common/build-info.sh" "$1" /data cc -O2
    grep -qF ".commit = \"$2\"," out || die "$1 is not at $2: $(grep commit out)"
}

want=$(sh "$EXPWALK_SOURCE/harness/common/commit.sh" "$EXPWALK_SOURCE")
exits 0 make_in_build distdir distdir="$PWD/dist" top_distdir="$PWD/dist"
describes dist "$want"

# The rest needs a checkout.
[ -e "$EXPWALK_SOURCE/.git" ] || exit 0
mapfile -t files < <(git -C "$EXPWALK_SOURCE" ls-files ':!.*')
(cd dist && ls -- "${files[@]}" >/dev/null) || die "the tarball lacks these files"

mkdir -p project/{kernels,harness/common}
cp "$EXPWALK_SOURCE"/{.commit,.gitattributes} project
cp "$EXPWALK_SOURCE"/harness/common/*.sh project/harness/common
touch project/kernels/a.c
describes project unknown

export GIT_CONFIG_GLOBAL=/dev/null
git() { command git -C project -c user.name=test -c user.email=test@localhost "$@"; }
git init -q
git add .
git commit -qm first
first=$(git rev-parse HEAD | cut -c1-12)
describes project "$first"

git archive --prefix=unpacked/ HEAD | tar -xC project
git commit -qm second --allow-empty
describes project/unpacked "$first"
rm project/unpacked/.commit
describes project/unpacked unknown

echo >>project/kernels/a.c
second=$(git rev-parse HEAD | cut -c1-12)
describes project "$second-dirty"
echo "$second-dirty" >project/unpacked/.commit
describes project/unpacked "$second-dirty"

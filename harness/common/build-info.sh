#!/bin/sh
# build-info.sh SOURCE DATA COMPILER FLAGS PACKAGE...: prints the C definition of this_build.
set -eu
export LC_ALL=C
source=$1 data=$2 compiler=$3 flags=$4
shift 4

field() {
    printf '    .%s = "%s",\n' "$1" "$(printf '%s' "$2" | sed 's/[\\"?]/\\&/g')"
}

# A tarball unpacked inside another project's checkout must not take that project's commit.
commit=unknown
if [ -e "$source/.git" ]; then
    commit=$(git -C "$source" describe --always --dirty --abbrev=12 --exclude='*' 2>/dev/null) ||
        commit=unknown
fi

# Documents, experiments, tests, benchmarks and the report change no measurement.
code=$(cd "$source" &&
    find kernels harness \( -path harness/report -o -path harness/paper -o -path harness/bench \) \
        -prune -o \( -name '*.[ch]' -o -name '*.py' -o -name '*.ini' \) -print | sort | xargs cat |
    sha256sum | cut -c1-12)

libraries=
for package; do
    if version=$(${PKG_CONFIG:-pkg-config} --modversion "$package" 2>/dev/null); then
        libraries="$libraries $package=$version"
    fi
done

echo '#include "harness/common/build.h"'
echo 'const build_description this_build = {'
field commit "$commit"
field code "$code"
field compiler "$($compiler --version | sed 1q)"
field flags "$(printf '%s' "$flags" | tr -s ' ' | sed 's/^ //; s/ $//')"
field libraries "${libraries# }"
field source_folder "$source"
field data_folder "$data"
echo '};'

#!/bin/sh
# build-info.sh SOURCE DATA COMPILER FLAGS PACKAGE...: prints the C definition of this_build.
set -eu
export LC_ALL=C
source=$1 data=$2 compiler=$3 flags=$4
shift 4

field() {
    printf '    .%s = "%s",\n' "$1" "$(printf '%s' "$2" | sed 's/[\\"?]/\\&/g')"
}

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
# Records name these two alike, however their pkg-config files are spelt.
libraries=$(echo "$libraries" | sed 's/ slepc=/ SLEPc=/; s/ petsc=/ PETSc=/')

echo '#include "harness/common/build.h"'
echo 'const build_description this_build = {'
field commit "$(sh "$source/harness/common/commit.sh" "$source")"
field code "$code"
field compiler "$($compiler --version | sed 1q)"
field flags "$(printf '%s' "$flags" | tr -s ' ' | sed 's/^ //; s/ $//')"
field libraries "${libraries# }"
field source_folder "$source"
field data_folder "$data"
echo '};'

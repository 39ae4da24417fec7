#!/usr/bin/env bash
# freeze.sh FOLDER SOURCE BUILD: makes FOLDER/frozen.tar.xz from a release's sources and its build,
# which needs every optional part and two cores. See README.md.
set -euo pipefail
[ $# = 3 ] || { echo "usage: $0 tests/promises/release-N SOURCE BUILD" >&2 && exit 2; }
release=$(realpath "$1") source=$(realpath "$2")
EXPWALK=$(realpath "$3")/expwalk EXPWALK_SOURCE=$(realpath "$(dirname "$0")/../..")
export OPENBLAS_NUM_THREADS=1
# shellcheck source=tests/promises/lib.sh
. "$EXPWALK_SOURCE/tests/promises/lib.sh"
enter "$release"

copy_sources() {
    mkdir -p frozen/{include,inputs,reference}
    cp "$source/kernels/expwalk.h" frozen/include
    cp -R "$source"/{examples/own_matrix.c,experiments,plots} frozen
    # style.gp is always the running program's own.
    rm frozen/experiments/local.mk frozen/plots/style.gp
    (cd frozen/inputs && bash -e ../../inputs.sh)
    cp frozen/inputs/* .
    # Thinned: the calibration keeps 3 of its seeds.
    grep -vE '"experiment":"calibration".*"point":[^}]*"seed":([4-9]|[0-9]{2,})[,}]' \
        "$source/results/reference/records.jsonl" >frozen/reference/records.jsonl
}

freeze_build() {
    exported_names >frozen/exports
    objdump -p "$BUILD/.libs/libexpwalk.so" | awk '$1 == "SONAME" {print $2}' >frozen/soname
    # Each target that runs experiments, with their names.
    dry_make -C "$BUILD" -p all |
        awk '/^[a-z]/ {target = $1} /^\t.*call measure/ {print target}' | tr -d : | sort >measuring
    while read -r target; do
        dry_make -C "$BUILD" "$target" | grep -Po '[^/]+(?=\.ini)' | xargs echo "$target"
    done <measuring >frozen/experiment-targets
    printf '%s\n' all bench bench-read check clean dist distcheck distclean fuzz install \
        installcheck uninstall | sort - measuring >frozen/targets
}

freeze_commands() {
    for command in solve levels export mesh run report compare; do
        for flag in $(expwalk $command --help | grep -Eo '^ +--[a-z0-9-]+'); do
            grep -qE -- "$flag([ =]|\$)" uses.sh || die "uses.sh never gives $command's $flag"
        done
    done
    # shellcheck source=tests/promises/release-1/uses.sh
    . ./uses.sh
    mv answers.jsonl frozen
}

freeze_records() {
    list_points >frozen/points
    start_points frozen/started
    measure_every_key frozen/every-key --strict
    ! grep '"not-run"' frozen/every-key/records.jsonl || die "some points cannot run here"
    # shellcheck source=tests/promises/release-1/outcomes.sh
    (. ./outcomes.sh)
    for folder in every-key outcomes unchecked reference; do
        mkdir -p drawn/$folder frozen/$folder/tables
        cp frozen/$folder/records.jsonl drawn/$folder
        draw drawn/$folder
        ls drawn/$folder/figures >frozen/$folder/drawn
        cp drawn/$folder/tables/*.csv frozen/$folder/tables
        rm frozen/$folder/tables/claims*
        compare_with_itself frozen/$folder >frozen/$folder/compared
    done
    mv names.csv frozen
    rm frozen/plots/names.gp
}

copy_sources
freeze_build
freeze_commands
freeze_records
! grep -rlF -e "$SCRATCH" -e "$source" -e "$BUILD" frozen || die "these name a path of this machine"
tar -c --sort=name --owner=0 --group=0 --numeric-owner --mtime=@0 frozen |
    xz -9e >"$release/frozen.tar.xz"

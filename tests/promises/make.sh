#!/usr/bin/env bash
# A release's make targets and variables, and its options of configure and quickstart.
# shellcheck source=tests/promises/lib.sh
. "$EXPWALK_SOURCE/tests/promises/lib.sh"

# mentions WORD...: the dry run in ./out has each.
mentions() {
    local word text
    text=" $(<out) "
    for word; do
        [[ $text =~ [^a-z0-9]"$word"[^a-z0-9] ]] || die "no $word in: $text"
    done
}

check() {
    none_of "lost targets" comm -23 frozen/targets <(make_targets)
    read -ra targets < <(cut -d' ' -f1 frozen/experiment-targets | xargs)
    dry_make -C "$BUILD" --trace "${targets[@]}" SIZE=paper OUT=/elsewhere RUN_FLAGS=--strict |
        awk -F"'" '/^[^ ]*: (update )?target / {file = "recipe-" $2; next} file {print >file}'
    while read -ra words; do
        mv "recipe-${words[0]}" out
        mentions "${words[@]:1}" run report paper /elsewhere --strict
    done <frozen/experiment-targets
    exits 0 dry_make -C "$BUILD" table-1
    mentions results/quick
    exits 0 dry_make -C "$BUILD" fuzz FUZZ_SECONDS=17 FUZZ_PARSERS=spec
    mentions 17 spec
    exits 0 dry_make -C "$BUILD" bench-read READ_ENTRIES=17 READ_INTERPRETER=pypy
    mentions 17 pypy
    exits 0 dry_make -C "$BUILD" bench BENCH_FLAGS=--benchmark_list_tests
    grep -q 'is missing' out || mentions --benchmark_list_tests

    ln -s "$BUILD" build
    exits 0 dry_make -f "$EXPWALK_SOURCE/GNUmakefile" table-1 OUT=here
    mentions "$(pwd -P)/here"

    exits 0 "$EXPWALK_SOURCE/configure" --help
    mentions --enable-werror --without-{mpi,likwid,benchmark,cmocka,slepc} SCIPY_PYTHON
    exits 0 "$EXPWALK_SOURCE/quickstart" --help
    mentions check build
}
for_each_release check

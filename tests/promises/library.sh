#!/usr/bin/env bash
# Programs written against a release's header, with this build's library.
# shellcheck source=tests/promises/lib.sh
. "$EXPWALK_SOURCE/tests/promises/lib.sh"
need_program nm
[ -e "$BUILD/.libs/libexpwalk.so" ] || skip "this build has no shared library"
read -ra compiler <<<"${EXPWALK_CC:-cc}"

# build_and_run HEADER_FOLDER SOURCE
build_and_run() {
    exits 0 "${compiler[@]}" -O0 -std=c11 -D_GNU_SOURCE -Wall -Werror -I"$1" "$2" -o program \
        -L"$BUILD/.libs" -lexpwalk -lm
    LD_LIBRARY_PATH=$BUILD/.libs:${LD_LIBRARY_PATH:-} exits 0 ./program
}

check() {
    none_of "functions that are not exported" comm -23 frozen/exports <(exported_names)
    [ -e "$BUILD/.libs/$(<frozen/soname)" ] || die "compiled callers look for $(<frozen/soname)"

    sed -E -e ':join; /\\$/ {N; s/\\\n//; b join}' frozen/include/expwalk.h |
        sed -Ez 's,/\*([^*]|\*+[^*/])*\*+/,,g' | awk -f "$PROMISES/layout.awk" >layout.c
    build_and_run frozen/include layout.c
    mv out old-layout
    build_and_run "$EXPWALK_SOURCE/kernels" layout.c
    none_of "changes to the header" diff old-layout out

    for header in frozen/include "$EXPWALK_SOURCE/kernels"; do
        build_and_run "$header" frozen/own_matrix.c
        # 2 (1/e - 1/e^2)
        grep -q '^0.465088 by .*: converged$' out || die "the example printed $(cat out)"
        build_and_run "$header" caller.c
    done
}
for_each_release check

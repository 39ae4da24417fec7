#!/usr/bin/env bash
# A release's plot scripts still draw, and get the same data under the same names.
# shellcheck source=tests/promises/lib.sh
. "$EXPWALK_SOURCE/tests/promises/lib.sh"
need_program gnuplot

check() {
    for folder in frozen/every-key frozen/reference; do
        draw $folder
        none_of "lost figures" comm -23 $folder/drawn <(ls $folder/figures)
    done
    none_of "changed data" awk -f "$PROMISES/table.awk" frozen/names.csv names.csv
}
for_each_release check

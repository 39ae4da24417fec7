#!/usr/bin/env bash
# A release's records open whole: their tables hold the same points and numbers.
# shellcheck source=tests/promises/lib.sh
. "$EXPWALK_SOURCE/tests/promises/lib.sh"

check() {
    for folder in every-key outcomes reference; do
        write_tables $folder
        none_of "changed tables" table_changes $folder
        none_of "a changed comparison" diff frozen/$folder/compared <(compare_with_itself $folder)
    done
}
for_each_release check

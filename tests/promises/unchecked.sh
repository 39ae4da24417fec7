#!/usr/bin/env bash
# An answer whose reference failed keeps its numbers in the tables. Its state may read `unchecked`.
# shellcheck source=tests/promises/lib.sh
. "$EXPWALK_SOURCE/tests/promises/lib.sh"

check() {
    write_tables unchecked
    sed -Ei 's/,unchecked(,|$)/,converged\1/g' unchecked/tables/*.csv
    none_of "changed tables" table_changes unchecked
}
for_each_release check

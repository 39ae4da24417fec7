#!/usr/bin/env bash
# A release's command lines keep their exit statuses, JSON keys, values and files.
# shellcheck source=tests/promises/lib.sh
. "$EXPWALK_SOURCE/tests/promises/lib.sh"

check() {
    # shellcheck source=tests/promises/release-1/uses.sh
    . ./uses.sh
    none_of "changed answers" compare_json case_faults frozen/answers.jsonl answers.jsonl
}
for_each_release check

# shellcheck shell=bash
# shellcheck source=tests/support/lib.sh
. "$EXPWALK_SOURCE/tests/support/lib.sh"

# records DIR FILTER [TEXT]: the filter makes them with records.jq, and has the text as $name.
records() {
    mkdir -p "$1"
    jq -nc -L "$EXPWALK_SOURCE/tests/report" --arg name "${3:-}" "include \"records\"; run, ($2)" \
        >"$1/records.jsonl"
}
has() { grep -qF -- "$1" "$2" || die "no '$1' in $2: $(head -c 3000 "$2")"; }
lacks() { ! grep -qF -- "$1" "$2" || die "'$1' in $2"; }

# tables_of DIR: its report without figures.
tables_of() { exits 0 env PATH=/nonexistent "$EXPWALK" report "$1"; }

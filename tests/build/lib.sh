# shellcheck shell=bash
# shellcheck source=tests/support/lib.sh
. "$EXPWALK_SOURCE/tests/support/lib.sh"

# Other tests are using the programs, so these are left as they are.
make_in_build() {
    env -u MAKEFLAGS -u MAKELEVEL "${EXPWALK_MAKE:-make}" -C "${EXPWALK%/*}" -o build-info.c "$@"
}

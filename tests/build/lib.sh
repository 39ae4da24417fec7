# shellcheck shell=bash
# shellcheck source=tests/support/lib.sh
. "$EXPWALK_SOURCE/tests/support/lib.sh"

# Other tests are using the programs, so nothing here may depend on one.
make_in_build() {
    env -u MAKEFLAGS -u MAKELEVEL "${EXPWALK_MAKE:-make}" -C "${EXPWALK%/*}" describer= "$@"
}

#!/usr/bin/env bash
# configure's checks of SLEEF and SLEPc, on stand-ins for other versions and installations.
# shellcheck source=tests/build/lib.sh
. "$EXPWALK_SOURCE/tests/build/lib.sh"
need_program aclocal

cat >configure.ac <<'END'
AC_INIT([checks], [1])
AC_PROG_CC
PKG_PROG_PKG_CONFIG
have_x86=yes
EXPWALK_SLEEF
EXPWALK_PEERS
echo "SLEPc: $have_slepc, from $SLEPC_PACKAGES"
END
exits 0 aclocal -I "$EXPWALK_SOURCE/m4"
exits 0 autoconf
export PKG_CONFIG_LIBDIR=$PWD PKG_CONFIG_PATH='' ac_cv_path_SCIPY_PYTHON=python3

package() {
    printf '%s\n' "Name: $1" 'Description:' 'Version: 3' "Cflags: -I$PWD" "Libs: ${2-}" >"$1.pc"
}

# sleef MAJOR FUNCTION...
sleef() {
    echo "#define SLEEF_VERSION_MAJOR $1" >sleef.h
    printf 'void Sleef_%s(void) {}\n' "${@:2}" | cc -c -xc - -o sleef.o
    package sleef "$PWD/sleef.o"
}

# chose FUNCTION...: for 1, 4 and 8 doubles.
chose() {
    [ "$(sed -n 's/^#define SLEEF_EXP_. Sleef_//p' config.log | xargs)" = "$*" ] ||
        die "chose $(grep SLEEF_EXP_ config.log)"
}

plain=(exp_u10 expd4_u10avx2 expd8_u10avx512f)
cinz=(cinz_expd1_u10purec cinz_expd4_u10avx cinz_expd8_u10avx512fnofma)
mkdir -p slepc/private
cat >slepc/private/mfnimpl.h <<'END'
#define SLEPC_VERSION_GE(major, minor, patch) 1
typedef int PetscInt;
typedef double PetscScalar;
END
package ompi-c

sleef 3 "${plain[@]}" "${cinz[@]}"
package SLEPc && package PETSc
exits 0 ./configure
chose "${cinz[@]}"
grep -q '^SLEPc: yes, from SLEPc PETSc' out || die "$(cat out)"

sleef 4 "${plain[@]}"
rm SLEPc.pc PETSc.pc
package slepc && package petsc
exits 0 ./configure
chose "${plain[@]}"
grep -q '^SLEPc: yes, from slepc petsc' out || die "$(cat out)"
exits 0 sh "$EXPWALK_SOURCE/harness/common/build-info.sh" "$EXPWALK_SOURCE" /data cc -O2 slepc petsc
grep -qF '"SLEPc=3 PETSc=3"' out || die "records would name them otherwise: $(cat out)"

# Before version 4, the plain functions round differently on each instruction set.
sleef 3 "${plain[@]}" "${cinz[@]:0:2}"
exits 1 ./configure
grep -q "this SLEEF lacks Sleef_${cinz[2]}" err || die "$(cat err)"

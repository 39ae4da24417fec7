#!/usr/bin/env bash
# The arguments of ./quickstart, with stand-ins for all that it runs.
# shellcheck source=tests/build/lib.sh
. "$EXPWALK_SOURCE/tests/build/lib.sh"

mkdir bin
cp "$EXPWALK_SOURCE/quickstart" .
for program in bin/{make,apt-get,sudo} configure; do
    printf '#!/bin/sh\necho "%s $*"\n' "${program#bin/}" >"$program"
done
printf '#!/bin/sh\necho installed\n' >bin/dpkg-query
chmod +x bin/* configure
PATH=$PWD/bin:$PATH

ran() { grep -qx -- "$1" out || die "no '$1' in: $(cat out)"; }

for words in 'check -j 7' 'check -j7' 'check --jobs 7' 'check --jobs=7' '-j 7 check'; do
    read -ra arguments <<<"$words"
    exits 0 ./quickstart "${arguments[@]}" --prefix build 'CFLAGS=-O1 -j2'
    ran 'configure --prefix build CFLAGS=-O1 -j2'
    ran 'make .* -j 7'
    ran 'make .* -j 7 check .*'
done

touch build/Makefile
exits 0 ./quickstart -j3
ran 'make .* -j 3'
ran 'make .* report .*'
! grep -q ^configure out || die "a job count made it configure again"
exits 0 ./quickstart build
ran "make .* -j $(getconf _NPROCESSORS_ONLN)"

refuses "job count .* not ''" ./quickstart build -j
refuses "job count .* not '0'" ./quickstart -j0
refuses "job count .* not 'check'" ./quickstart --jobs check
refuses "unexpected 'test'" ./quickstart test

#!/usr/bin/env bash
# A matrix from a user's shared object, on the command line and in an experiment.
# shellcheck source=tests/sweep/lib.sh
. "$EXPWALK_SOURCE/tests/sweep/lib.sh"
need_program cc

# build OUT EDIT: the example, changed by a sed script.
build() {
    sed "$2" "$EXPWALK_SOURCE/examples/own_product.c" |
        cc -Wall -shared -fPIC -I "$EXPWALK_SOURCE/kernels" -x c - -o "$1"
}
build libring.so ''
ring=product:library=libring.so,argument=8
rates='(range(8) | 2 * (. * (1 | atan) | cos) - 2)'
printf '%s\n' 1 0 0 0 0 0 0 0 >u

exits 0 expwalk solve $ring --u u --entry 1 --at 2,0.5 --rtol 1e-10 --json
agrees '.series[].value' "(2, 0.5) as \$t | [$rates * \$t | exp] | add / 8"
exits 0 expwalk solve $ring --trace --factor -i --rtol 1e-10 --json
agrees '.value, .value_imag' "([$rates | cos] | add), -([$rates | sin] | add)"

for option in --stored --transpose --laplacian --scaled-time=1; do
    refuses "${option%=*} needs the matrix's entries" expwalk solve $ring $option
done
refuses "export needs the matrix's entries" expwalk export $ring a.mtx
refuses 'by its product; these kernels can: krylov' expwalk solve $ring --kernel mlmc
refuses 'libring.so: give the number of nodes' expwalk solve product:library=libring.so
refuses "'library' is missing" expwalk solve product
refuses 'absent.so: cannot open' expwalk solve product:library=absent.so
refuses 'pair.mtx' expwalk solve product:library=pair.mtx
while IFS='|' read -r edit message; do
    build bad.so "$edit"
    refuses "$message" expwalk solve product:library=bad.so,argument=8 --u u
done <<'END'
s/expwalk_own_product/other/|exports no function expwalk_own_product
s/product->n = .*//|must set n
s/return 0;/return 7;/|product
END

# The library lies beside the INI file, and its content is part of a point.
mkdir mine
mv libring.so u mine
ini mine/a.ini 'problem = product' 'problem.library = libring.so' 'problem.argument = 8' 'u = u' \
    'kernel = chebyshev scipy' 'entry = 1' 'repeats = 1'
exits 0 expwalk run mine/a.ini --out r --strict
recorded r measurement '.[0].check.wrong == false and (.[1].reason | contains("by its product"))'
build mine/libring.so 's/2 \* x/3 * x/; s/-4;/-5;/'
exits 0 expwalk run mine/a.ini --out r --strict
recorded r measurement '.[0].id != .[2].id and (.[0].check.value / .[2].check.value | log | round) == 1'

# Each rank loads it.
if [ -x "${EXPWALK%/*}/tests/cli/communicator" ] && command -v mpirun >/dev/null; then
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    exits 0 mpirun --oversubscribe --bind-to none --mca btl self,vader -np 2 "$EXPWALK" solve \
        product:library=mine/libring.so,argument=8 --rtol 1e-10 --threads 1 --json
    agrees '.value, .ranks' '(-1 | exp), 2'
fi

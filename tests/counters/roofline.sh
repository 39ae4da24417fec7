#!/usr/bin/env bash
# The roofline's numbers, from stand-ins for likwid's tools. No time is judged.
# shellcheck source=tests/counters/lib.sh
. "$EXPWALK_SOURCE/tests/counters/lib.sh"
need_program gnuplot

stand_in likwid-bench <<'END'
case "$2 ${*: -1}" in
peakflops*fma*) rates='9000 64000' ;;
peakflops*) rates='9000 32000' ;;
load*kB:1) rates='100000 0' ;;
*kB:1) rates='80000 0' ;;
update*) rates='20000 0' ;;
*) rates='10000 0' ;;
esac
printf 'Time: 1\nMFlops/s:\t\t%s\nMByte/s:\t\t%s\n' "${rates#* }" "${rates% *}"
END
draw() { "$EXPWALK-bench" --roofline --benchmark_min_time=0.001 --benchmark_filter="$1"; }

# drawn EXPRESSION: it is true of the figure's numbers.
drawn() {
    [ "$(gnuplot -d roofline.gp -e "print $1" 2>&1)" = 1 ] || die "$1 is false of $(cat roofline.gp)"
}

# Four products with 255^3 rows move 24 bytes a row, where 16 are stated, for 10 flops.
stand_in likwid-perfctr <<'END'
[[ $* == '-C N:0 -g MEM -O -m /'*'=^(product/stencil_byte)/ '* ]] || exit 1
mem_tables product/stencil_byte 4 1.5918
END
exits 0 draw product/stencil
drawn 'memory == 2e10 && cache == 1e11 && flops == 3.2e10 && fused == 6.4e10'
drawn 'loops == 1 && loop_intensity[1] == 0.625 && abs(loop_counted[1] - 10 / 24.) < 1e-4'
grep -Eq '^product/stencil_byte .* 0.625 +0.417 .*% +memory' out || die "no row: $(cat out)"
grep -q 'counted bytes' roofline.svg || die "the counted bytes are not drawn"
[ "$(head -c 4 roofline.pdf)" = %PDF ] || die "no PDF"

stand_in likwid-perfctr <<<"echo 'Unsupported Processor' >&2 && exit 1"
exits 0 draw chebyshev/stencil/wavefront
drawn 'abs(loop_intensity[1] - 9 / 64.) < 1e-9 && loop_cached[1] && loop_flops[1] > 0'
grep -q 'No traffic was counted.*Unsupported Processor' out || die "no reason: $(cat out)"
grep -q 'no traffic was counted' roofline.svg || die "the figure does not say so"

refuses 'no loop whose flops are stated' draw limit/cache
stand_in likwid-bench <<<"echo 'Unknown test case' >&2 && exit 1"
refuses 'likwid-bench failed: Unknown test case' draw product/stencil

#!/usr/bin/env bash
# The benchmarks run, check their results and write Google Benchmark's JSON. No time is judged.
# shellcheck source=tests/support/lib.sh
. "$EXPWALK_SOURCE/tests/support/lib.sh"

exits 0 "$EXPWALK-bench" --benchmark_min_time=0.001 --benchmark_out=bench.json \
    --benchmark_filter='limit|random/bits|jump/.*/event|product/stencil|chebyshev/s.*/wavefront'
holds '[.benchmarks[].items_per_second] | length == 10 and all(. > 0)' bench.json
grep -Eq '^jump/table/event .*% +2 x limit/random_read' out || die "no fraction: $(cat out)"
grep -Eq '^chebyshev/stencil/wavefront .*% +64 x limit/cache_byte' out || die "no row: $(cat out)"

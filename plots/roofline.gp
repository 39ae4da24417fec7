# The roofline of one core, for `make roofline`; docs/counters.md has its variables. A loop whose
# stated bytes are its loads and stores stands under the cache's roof, and any other under memory's.
eval canvas(1, 1, 9.5, 5.6)
set logscale xy
set xlabel 'flops for each byte'
set ylabel 'Gflop/s'
set key outside right top vertical maxcols 1
set samples 1000

top = (known(fused) ? most(fused, flops) : flops) / 1e9
extreme(i, sign) = most(sign * log(loop_intensity[i]), \
                        known(loop_counted[i]) ? sign * log(loop_counted[i]) : -1e9)
left = flops / cache
right = top * 1e9 / memory
bottom = top
do for [i = 1:loops] {
    left = least(left, exp(-extreme(i, -1)))
    right = most(right, exp(extreme(i, 1)))
    bottom = least(bottom, loop_flops[i] / 1e9)
}
set xrange [left / 1.5:right * 2]
set yrange [bottom / 1.5:top * 1.5]

roof(bandwidth, x) = x * bandwidth < top * 1e9 ? x * bandwidth / 1e9 : NaN
ceiling(peak, x) = x * cache > peak ? peak / 1e9 : NaN
named(text, rate, unit) = sprintf('%s, %.3g G%s/s', text, rate / 1e9, unit)
set style line 103 linecolor rgb '#333333' linewidth 2
set style line 104 linecolor rgb '#999999' linewidth 2

# A line leads from a loop's stated bytes to a ring at those that were counted.
counted = 0
do for [i = 1:loops] {
    if (known(loop_counted[i])) {
        counted = counted + 1
        set arrow from loop_intensity[i], loop_flops[i] / 1e9 \
            to loop_counted[i], loop_flops[i] / 1e9 nohead linecolor rgb colour(i) dashtype 3
    }
}

plot roof(memory, x) linestyle 103 title named('memory', memory, 'B'), \
    roof(cache, x) linestyle 104 title named('first-level cache (c)', cache, 'B'), \
    ceiling(flops, x) linestyle 101 title named('without FMA', flops, 'flop'), \
    for [i = 1:known(fused)] ceiling(fused, x) linestyle 102 title named('with FMA', fused, 'flop'), \
    for [i = 1:loops] loop_flops using (loop_intensity[i]):($1 == i ? $2 / 1e9 : NaN) \
        with points linetype i pointsize 1.1 title loop_name[i] . (loop_cached[i] ? ' (c)' : ''), \
    for [i = 1:(counted > 0)] loop_flops using (loop_counted[$1]):($2 / 1e9) \
        with points pointtype 6 pointsize 1.7 linecolor rgb '#555555' title 'counted bytes of memory'

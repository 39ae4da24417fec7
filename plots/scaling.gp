# Time, speed-up and efficiency against the cores, each beside the ideal. Under weak scaling the
# tolerance falls, and the ideal time is constant.
key_lines = 1 + most(4, curves / panels)
eval canvas(panels, 3, 3.7, 3 + 0.2 * key_lines)
stats $points using CORES:EPS name 'all' nooutput
set xlabel 'cores'
set format y '%.3g'
set key maxcols 1
set bmargin 3 + key_lines
set lmargin 11

do for [p = 1:panels] {
    set title panel_name[p]
    set logscale xy 2
    set xrange [all_min_x / 1.15:all_max_x * 1.15]
    set yrange [*:*]
    first = panel_first[p]
    last = panel_last[p]
    spread(bound) = column(Y) / column(bound)

    set ylabel y_label noenhanced
    plot for [c = first:last] $points index c - 1 using CORES:Y:LOW:HIGH \
            with yerrorlines linetype look(c) title curve_name[c], \
        for [c = first:last] $points index c - 1 using CORES:(column(Y) * column(EFFICIENCY)) \
            with lines linestyle 101 title (c == first ? 'ideal' : '')

    set ylabel 'speed-up'
    plot for [c = first:last] $points index c - 1 \
            using CORES:SPEEDUP:(column(SPEEDUP) * spread(HIGH)):(column(SPEEDUP) * spread(LOW)) \
            with yerrorlines linetype look(c) notitle, \
        x with lines linestyle 101 notitle

    unset logscale y
    set yrange [0:1.2 < *]
    set ylabel 'efficiency'
    plot for [c = first:last] $points index c - 1 using CORES:EFFICIENCY: \
                (column(EFFICIENCY) * spread(HIGH)):(column(EFFICIENCY) * spread(LOW)) \
            with yerrorlines linetype look(c) notitle, \
        1 with lines linestyle 101 notitle
}

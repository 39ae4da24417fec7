# Any result against any setting, with power laws fitted where both axes are logarithmic.
eval panel_canvas(2, panels > 1 ? 5 : 6.4, 4.4)
stats [*:*][*:*] $points using X name 'xs' nooutput
stats [*:*][*:*] $points using Y name 'ys' nooutput
log_x = ticks == 0 && xs_min > 0 && xs_max >= 4 * xs_min && x_label ne 'l0'
log_y = ys_min > 0 && (log_x || ys_max >= 10 * ys_min)
set xlabel x_label noenhanced
set ylabel y_label noenhanced
if (log_y) { set logscale y } else { set yrange [(ys_min < 0 ? 1.1 * ys_min : 0):*] }
if (log_x) {
    set logscale x
    set xrange [xs_min / 1.3:xs_max * 1.3]
    unset mxtics
    if (xs_max < 20 * xs_min) {
        set xtics xs_min, 2, 1.01 * xs_max logscale
    } else {
        set format x '10^{%T}'
    }
} else {
    margin = ticks || xs_min == xs_max ? 0.5 : 0.05 * (xs_max - xs_min)
    set xrange [xs_min - margin:xs_max + margin]
}
if (ticks > 2) { set xtics rotate by 20 right }
if (ticks) { set xtics noenhanced }
name(c) = log_x && log_y ? with_slope(c, curve_slope[c]) : curve_name[c]

do for [p = 1:panels] {
    set title panel_name[p]
    if (ticks) {
        plot for [c = panel_first[p]:panel_last[p]] $points index c - 1 \
            using X:Y:LOW:HIGH:xticlabels(tick_name[int(column(X))]) \
            with yerrorbars linetype look(c) title name(c)
    } else {
        plot for [c = panel_first[p]:panel_last[p]] $points index c - 1 using X:Y:LOW:HIGH \
            with yerrorlines linetype look(c) title name(c)
    }
}

# The time of one sample against the level. The slopes are those of the three finest levels.
eval panel_canvas(2, 4.8, 4.2)
set xlabel 'level l'
set ylabel 'time a sample (ns)'
set logscale y 2
set xtics 1
set offsets 0.3, 0.3, 0, 0
set autoscale xfix
set key maxcols 1

do for [p = 1:panels] {
    set title panel_name[p]
    stats [*:*][*:*] $levels index panel_first[p] - 1:panel_last[p] - 1 \
        using LEVEL_L:LEVEL_NANOSECONDS name 'all' nooutput
    guide(l) = l >= all_max_x - 4 ? 0.5 * all_max_y * 2.0**(l - all_max_x) : NaN
    plot for [c = panel_first[p]:panel_last[p]] $levels index c - 1 \
            using LEVEL_L:LEVEL_NANOSECONDS:LEVEL_NANOSECONDS_LOW:LEVEL_NANOSECONDS_HIGH \
            with yerrorlines linetype look(c) title with_slope(c, curve_cost_slope[c]), \
        $levels index panel_first[p] - 1 using LEVEL_L:(guide(column(LEVEL_L))) \
            with lines linestyle 101 title 'slope 1'
}

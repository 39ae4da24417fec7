# How many samples each level got.
eval panel_canvas(2, 4.8, 4)
set xlabel 'level l'
set ylabel 'samples M_l'
set logscale y
set format y '10^{%T}'
set xtics 1
set offsets 0.3, 0.3, 0, 0
set autoscale xfix

do for [p = 1:panels] {
    set title panel_name[p]
    plot for [c = panel_first[p]:panel_last[p]] $levels index c - 1 using LEVEL_L:LEVEL_SAMPLES \
        with linespoints linetype look(c) title curve_name[c]
}

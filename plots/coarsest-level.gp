# Time against the coarsest level. The point without an l0 shows where the formula puts it.
eval panel_canvas(2, 4.8, 4.2)
set xlabel 'coarsest level l_0'
set ylabel y_label noenhanced
set logscale y 2
set xtics 1
set offsets 0.3, 0.3, 0, 0
set autoscale xfix
set format y '%.3g'
set key maxcols 1
formula(dummy) = valid(L0) ? NaN : column(FIRST_LEVEL)

do for [p = 1:panels] {
    set title panel_name[p]
    plot for [c = panel_first[p]:panel_last[p]] $points index c - 1 using L0:Y:LOW:HIGH \
            with yerrorlines linetype position(curve_walker[c], 'event stepped') \
            title curve_name[c], \
        $points index panel_first[p] - 1:panel_last[p] - 1 using (formula(0)):Y \
            with points pointtype 6 pointsize 2 linecolor rgb 'black' \
            title 'l_0 = ⌈log_2(2βd_{max})⌉' enhanced
}

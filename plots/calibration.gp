# The RMS error over many seeds, as a share of the tolerance. The error bars are two standard
# errors, for errors that are normal.
eval canvas(1, 1, 6.4, 4.2)
set xrange [0.5:(ticks ? ticks : 1) + 0.5]
set yrange [0:1.3 < *]
set ylabel 'RMS error / ε'
set xtics noenhanced
unset grid
shift(c) = 0.5 * (c - (curves + 1) / 2.0) / curves

plot for [c = 1:curves] $points index c - 1 \
        using (column(X) + shift(c)):RMS:(column(RMS) * sqrt(2 / column(RUNS))) \
        with yerrorbars linetype look(c) title curve_name[c], \
    $points using X:(-1):xticlabels(tick_name[int(column(X))]) with dots notitle, \
    1 with lines linestyle 102 title 'the tolerance', \
    1.15 with lines linestyle 101 title 'the limit, 1.15'

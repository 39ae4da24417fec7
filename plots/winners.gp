# Which method is fastest, over the number of unknowns and the tolerance. Beside each marker
# stands its time in seconds.
eval panel_canvas(2, 5, 4.4)
set xlabel 'unknowns n'
set ylabel 'tolerance ε'
set format xy '10^{%T}'
won(dummy) = column(FASTEST) == 1 ? column(EPS) : NaN

do for [p = 1:panels] {
    set title panel_name[p]
    unset logscale
    stats [*:*][*:*] $points index panel_first[p] - 1:panel_last[p] - 1 using N:EPS \
        name 'all' nooutput
    set logscale xy
    set xrange [all_min_x / 3:all_max_x * 3]
    set yrange [all_min_y / 3:all_max_y * 3]
    plot for [c = panel_first[p]:panel_last[p]] $points index c - 1 using N:(won(0)) \
            with points linetype look(c) pointsize 1.6 title curve_name[c], \
        $points index panel_first[p] - 1:panel_last[p] - 1 \
            using N:(won(0)):(sprintf('%.2g s', column(SECONDS))) \
            with labels offset 0, -1 font ',10' notitle
}

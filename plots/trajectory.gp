# The solution against time, and below it each curve's distance from a deterministic one.
eval canvas(2, 1, 6.4, 3)
exact = 1
do for [c = 1:curves] { if (!curve_sampled[c]) { exact = c } }
stats $series index exact - 1 using SERIES_TIME name 'times' nooutput
array reference[times_records]
stats $series index exact - 1 using (reference[int($0) + 1] = column(SERIES_VALUE)) nooutput
# Curves stand a little apart in the lower panel; the reference itself has no markers.
place(c, apart) = c == exact ? NaN : column(SERIES_TIME) + apart * times_max * (c - 1 - curves / 2.0)
set xrange [0:1.03 * times_max]
set lmargin 12
set key inside top right

set ylabel 'solution at the point'
plot for [c = 1:curves] $series index c - 1 \
        using (place(c, 0)):SERIES_VALUE:(2 * column(SERIES_ERROR)) \
        with yerrorbars linetype look(c) title (c == exact ? '' : curve_name[c]), \
    $series index exact - 1 using SERIES_TIME:SERIES_VALUE \
        with lines linetype look(exact) title curve_name[exact]

set xlabel 'time t'
set ylabel 'difference, ± 2 errors'
unset key
plot 0 with lines linetype look(exact), \
    for [c = 1:curves] $series index c - 1 \
        using (place(c, 0.012)): \
              (column(SERIES_VALUE) - reference[int($0) + 1]):(2 * column(SERIES_ERROR)) \
        with yerrorbars linetype look(c)

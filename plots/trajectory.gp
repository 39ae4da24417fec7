# The solution against time, and below it each curve's distance from the last one, the reference.
eval canvas(2, 1, 6.4, 3)
stats $series index curves - 1 using SERIES_TIME name 'times' nooutput
array reference[times_records]
stats $series index curves - 1 using (reference[int($0) + 1] = column(SERIES_VALUE)) nooutput
shift(c) = 0.006 * times_max * (c - curves / 2.0)
set xrange [0:1.03 * times_max]
set lmargin 12
set key inside top right

set ylabel 'solution at the point'
plot for [c = 1:curves - 1] $series index c - 1 \
        using SERIES_TIME:SERIES_VALUE:(2 * column(SERIES_ERROR)) \
        with yerrorbars linetype look(c) title curve_name[c], \
    $series index curves - 1 using SERIES_TIME:SERIES_VALUE \
        with lines linetype look(curves) title curve_name[curves]

set xlabel 'time {/:Italic t}'
set ylabel 'difference, ± 2 errors'
unset key
plot 0 with lines linetype look(curves), \
    for [c = 1:curves - 1] $series index c - 1 \
        using (column(SERIES_TIME) + shift(c)): \
              (column(SERIES_VALUE) - reference[int($0) + 1]):(2 * column(SERIES_ERROR)) \
        with yerrorbars linetype look(c)

# Giles's diagnostics by level. Dashed lines are the fine path alone, solid ones the difference.
eval canvas(2, 3, 3.7, 3.3)
level(dummy) = column(LEVEL_DIFFERENCE) == 1 ? column(LEVEL_L) : NaN
set xlabel 'level l'
set offsets 0.3, 0.3, 0, 0
set autoscale xfix
set lmargin 10
set logscale y
unset key

set ylabel '|mean|'
plot for [c = 1:curves] $levels index c - 1 using (level(0)):(abs(column(LEVEL_MEAN))) \
        with linespoints linetype look(c), \
    for [c = 1:curves] $levels index c - 1 using LEVEL_L:(abs(column(LEVEL_MEAN_FINE))) \
        with lines linetype look(c) dashtype 2

set ylabel 'variance'
plot for [c = 1:curves] $levels index c - 1 using (level(0)):LEVEL_VARIANCE \
        with linespoints linetype look(c), \
    for [c = 1:curves] $levels index c - 1 using LEVEL_L:LEVEL_VARIANCE_FINE \
        with lines linetype look(c) dashtype 2

set ylabel 'counted cost of a sample'
plot for [c = 1:curves] $levels index c - 1 using LEVEL_L:LEVEL_COST \
    with linespoints linetype look(c)

set ylabel 'kurtosis of the difference'
plot for [c = 1:curves] $levels index c - 1 using (level(0)):LEVEL_KURTOSIS \
    with linespoints linetype look(c)

unset logscale y
set yrange [0:1.2 < *]
set ylabel 'telescoping check (should be below 1)'
plot for [c = 1:curves] $levels index c - 1 using (level(0)):LEVEL_CHECK \
    with linespoints linetype look(c), 1 with lines linestyle 101

# The last panel is the key.
unset border
unset tics
unset grid
unset xlabel
unset ylabel
set lmargin 1
set key inside center center vertical
plot [0:1][0:1] for [c = 1:curves] -1 with linespoints linetype look(c) \
        title with_slope(c, curve_variance_slope[c]), \
    -1 with lines linestyle 101 title 'fine path alone'

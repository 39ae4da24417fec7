# The mean and the variance of the level differences, in log2, against the level.
eval canvas(panels, 2, 4.8, 4.2)
log2(v) = log(v) / log(2)
level(dummy) = column(LEVEL_DIFFERENCE) == 1 ? column(LEVEL_L) : NaN
mean(errors) = log2(abs(column(LEVEL_MEAN)) + errors * column(LEVEL_MEAN_ERROR))
variance(errors) = log2(column(LEVEL_VARIANCE) * \
    (1 + errors * sqrt(abs(column(LEVEL_KURTOSIS) - 1) / column(LEVEL_SAMPLES))))
or_below(bound, value) = imag(bound) == 0 && known(bound) ? bound : value - 3
set xlabel 'level l'
set xtics 1
set offsets 0.3, 0.3, 0, 0
set autoscale xfix
set key maxcols 1

do for [p = 1:panels] {
    first = panel_first[p]
    set title panel_name[p]

    stats $levels index first - 1 using (level(0)):(mean(0) + 2 * level(0)) name 'guide' nooutput
    set ylabel 'log_2 |m_l|, ± 2 standard errors'
    plot for [c = first:panel_last[p]] $levels index c - 1 \
            using (level(0)):(mean(0)):(or_below(mean(-2), mean(0))):(mean(2)) \
            with yerrorlines linetype look(c) title with_slope(c, curve_mean_slope[c]), \
        $levels index first - 1 using (level(0)):(guide_median_y + 1.5 - 2 * level(0)) \
            with lines linestyle 101 title 'slope −2'

    stats $levels index first - 1 using (level(0)):(variance(0) + 2 * level(0)) name 'guide' nooutput
    set ylabel 'log_2 V_l, ± 2 standard errors'
    plot for [c = first:panel_last[p]] $levels index c - 1 \
            using (level(0)):(variance(0)):(or_below(variance(-2), variance(0))):(variance(2)) \
            with yerrorlines linetype look(c) title with_slope(c, curve_variance_slope[c]), \
        $levels index first - 1 using (level(0)):(guide_median_y + 1.5 - 2 * level(0)) \
            with lines linestyle 101 title 'slope −2'
}

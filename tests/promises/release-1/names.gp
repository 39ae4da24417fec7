# Uses every name that a plot script is given, and prints each with its values as a line of CSV.
eval panel_canvas(2, 4, 3)
plot for [c = 1:curves] $points index c - 1 using X:Y:LOW:HIGH with yerrorlines \
    linetype look(c) title with_slope(c, curve_slope[c]), 0 linestyle 101, 1 linestyle 102

text(name, value) = sprintf('%s,"%s"', name, value)
cell(x) = known(x) ? sprintf(',%.9e', x) : ','
at(name, i) = sprintf('%s[%d]', name, i)

# What to `eval` to print a block's column. Column -2 is the curve.
column_of(block, name) = sprintf("line = '%s %s'; stats [*:*][*:*] $%s using \
    (line = line . cell(column(%s)), 0) nooutput; print line", block, name, block, name)

if (figure_format eq 'svg') {
    line = 'name'
    do for [i = 1:200] { line = line . ',value' }
    print line
    print text('labels', x_label . ' and ' . y_label . footnote)
    print 'helpers' . cell(least(2, 3)) . cell(position('krylov', methods) > 0) . \
        cell(markers[1] > 0) . cell(strlen(colours[1]) > 0)
    do for [i = 1:ticks] { print text(at('tick', i), tick_name[i]) }
    do for [p = 1:panels] {
        print text(at('panel', p), panel_name[p]) . cell(panel_first[p]) . cell(panel_last[p])
    }
    do for [c = 1:curves] {
        print text(at('curve', c), curve_name[c]) . cell(curve_style[c] > 0) . \
            cell(curve_slope[c]) . cell(curve_mean_slope[c]) . cell(curve_variance_slope[c]) . \
            cell(curve_cost_slope[c])
        if (ticks == 0) {
            print text(at('method', c), curve_method[c] . '/' . \
                curve_kernel[c] . '/' . curve_walker[c])
        }
    }
    do for [name in '-2 X Y LOW HIGH FASTEST EPS RTOL L0 CORES THREADS RANKS TIME TIMES RESTART \
        DEFLATE SAMPLES LEVELS ENTRY SEED MAX_SECONDS MEMORY STORED DIRECTED UNDIRECTED TRANSPOSE \
        SECONDS SOLVE_SECONDS SETUP_SECONDS LOAD_SECONDS SERIAL_SECONDS N NNZ VALUE ERROR \
        REFERENCE DISTANCE RMS RUNS MEGABYTES PRODUCTS ROUNDS MESSAGE_BYTES FIRST_LEVEL LAST_LEVEL \
        WORK SCALED_WORK SPEEDUP EFFICIENCY MEAN_SLOPE VARIANCE_SLOPE COST_SLOPE NODES TETRAHEDRA \
        NEGATIVE_SHARE VARIANCE'] { eval column_of('points', name) }
    do for [name in 'L SAMPLES DIFFERENCE MEAN MEAN_ERROR VARIANCE MEAN_FINE VARIANCE_FINE \
        KURTOSIS COST CHECK NANOSECONDS NANOSECONDS_LOW NANOSECONDS_HIGH'] {
        eval column_of('levels', 'LEVEL_' . name)
    }
    do for [name in 'TIME VALUE ERROR'] { eval column_of('series', 'SERIES_' . name) }
    if (ticks) { do for [name in '1 2 3 4 5'] { eval column_of('segments', name) } }
}

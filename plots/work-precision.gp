# Work-precision diagrams: the achieved error against time or other work, in a panel for each
# problem, under one legend. Lengths are in inches.
if (problems == 0) { exit error 'there is no point of the command solve' }
clamped(error) = most(1e-16, least(error, 10))
error(dummy) = clamped(column(PRECISION_ERROR))

# All panels share the range of errors.
lowest = 10
highest = 1e-16
any_wrong = any_tolerance = any_noise = 0
do for [p = 1:problems] {
    if (problem_points[p]) {
        stats [*:*][*:*] $precision index p - 1 using (error(0)):PRECISION_WRONG name 'all' nooutput
        lowest = least(lowest, all_min_x)
        highest = most(highest, all_max_x)
        any_wrong = any_wrong || all_max_y > 0
    }
    if (known(problem_tolerance[p])) {
        any_tolerance = 1
        highest = most(highest, clamped(problem_tolerance[p]))
        lowest = least(lowest, clamped(problem_tolerance[p]))
    }
}
decades = abs(log10(highest / lowest))
room = 10**most(0.5, decades / 14)
bottom = least(lowest, highest) / room
top = most(lowest, highest) * room
noisy(p) = known(problem_noise[p]) && problem_noise[p] > bottom
do for [p = 1:problems] { any_noise = any_noise || noisy(p) }

across = problems <= 3 ? problems : problems == 4 ? 2 : least(ceil(sqrt(problems)), 5)
down = (problems + across - 1) / across
panel_width = across == 1 ? 6.4 : across == 2 ? 4.2 : 10.4 / across
panel_height = across <= 2 ? 3.6 : down == 1 ? 3.2 : across == 3 ? 2.5 : 2.1
title_of(p) = wrapped(problem_name[p], floor((panel_width - 0.15) / 0.075))
title_height = 0
do for [p = 1:problems] { title_height = most(title_height, 0.13 + 0.17 * line_count(title_of(p))) }
width = 0.7 + across * panel_width

entries = any_wrong + any_tolerance + any_noise
longest = any_noise ? 20 : 12
do for [s = 1:solvers] {
    entries = entries + (solver_points[s] > 0)
    longest = most(longest, strlen(solver_name[s]))
}
entry_width = 0.4 + 0.075 * longest
legend_across = most(1, floor((width - 0.9) / entry_width))
notes = wrapped(precision_footnote, floor(width / 0.08))
notes_height = notes eq '' ? 0 : 0.2 * line_count(notes)
head = 0.15 + 0.24 * ((entries + legend_across - 1) / legend_across)
row_height = title_height + panel_height
height = head + down * row_height + 0.3 + notes_height
footnote = ''
eval canvas(1, 1, width, height)

# The legend and the axes' names are labels of the first panel. `entry` counts from 0.
entry_x(entry) = (0.95 + entry % legend_across * entry_width) / width
entry_y(entry) = 1 - (0.2 + entry / legend_across * 0.24) / height
entry = 0
legend(name) = "set label " . name . " at screen entry_x(entry), entry_y(entry) left \
    offset 1, -0.2 noenhanced font ',11' \
    point pointtype shape pointsize size linecolor rgb ink linewidth 1.5; entry = entry + 1"
ring = '#e00020'
band = '#ebebeb'
do for [s = 1:solvers] {
    shape = marker(solver_look[s]); size = 0.9; ink = colour(solver_look[s])
    if (solver_points[s]) { eval legend('solver_name[s]') }
}
shape = 6; size = 1.9; ink = ring
if (any_wrong) { eval legend("'wrong answer'") }
shape = 5; size = 1.5; ink = band
if (any_noise) { eval legend('"reference''s own error"') }
if (any_tolerance) {
    set arrow from screen entry_x(entry) - 0.16 / width, entry_y(entry) \
        rto screen 0.24 / width, 0 nohead linestyle 101
    size = 0
    eval legend("'tolerance'")
}
foot = 0.3 + notes_height
set label work_label at screen 0.5 + 0.35 / width, (foot - 0.12) / height center noenhanced
set label 'relative error' at screen 0.17 / width, (foot + down * row_height / 2) / height \
    center rotate by 90
set label notes at screen 0.5, (notes_height - 0.06) / height center noenhanced font ',10'

unset key
set logscale xy
set yrange [bottom:top]
set tics font ',11'
set format x '10^{%T}'
set xtics offset 0, 0.2
crowding = decades / panel_height
set ytics 1e-16, 10**(crowding > 4.5 ? 4 : crowding > 2 ? 2 : 1) logscale
unset mytics
of(s) = column(PRECISION_SOLVER) == s ? column(PRECISION_WORK) : NaN
if_wrong(dummy) = column(PRECISION_WRONG) > 0 ? column(PRECISION_WORK) : NaN

do for [p = 1:problems] {
    left = 0.85 + (p - 1) % across * panel_width
    upper = height - head - (p - 1) / across * row_height - title_height
    set lmargin at screen left / width
    set rmargin at screen (left + panel_width - 0.4) / width
    set tmargin at screen upper / height
    set bmargin at screen (upper - panel_height + 0.35) / height
    set format y ((p - 1) % across ? '' : '10^{%T}')
    set label title_of(p) noenhanced font ',11' \
        at graph 0.5, screen (upper + title_height - 0.17) / height center
    if (problem_points[p]) {
        unset logscale
        stats [*:*][*:*] $precision index p - 1 using PRECISION_WORK name 'work' nooutput
        set logscale xy
        first_decade = floor(log10(work_min / 1.15))
        last_decade = ceil(log10(work_max * 1.15))
        step = ceil((last_decade - first_decade) * 0.45 / panel_width)
        set xrange [0.999 * 10.**first_decade:1.001 * 10.**last_decade]
        set xtics 10.**first_decade, 10.**step logscale
        if (step > 1) { unset mxtics } else { set mxtics default }
    } else {
        set label 'nothing to draw' at graph 0.5, 0.5 center font ',11' textcolor rgb '#777777'
        set xrange [1:10]
        set xtics ('' 1)
    }
    if (noisy(p)) {
        set object 1 rectangle from graph 0, 0 to graph 1, first least(problem_noise[p], top) \
            behind fillcolor rgb band fillstyle solid noborder
    }
    if (known(problem_tolerance[p])) {
        set arrow from graph 0, first clamped(problem_tolerance[p]) \
            to graph 1, first clamped(problem_tolerance[p]) nohead linestyle 101
    }
    plot bottom / 10, \
        for [s = solvers:1:-1] $precision index p - 1 using (of(s)):(error(0)) \
            with linespoints linetype solver_look[s] pointsize (across > 3 ? 0.7 : 1), \
        $precision index p - 1 using (if_wrong(0)):(error(0)) \
            with points pointtype 6 pointsize (across > 3 ? 1.4 : 1.9) linecolor rgb ring
    unset label
    unset arrow
    unset object
}

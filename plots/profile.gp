# Dolan and Moré's performance profile: the share of the instances that a solver solved within a
# factor of the best time.
if (instances == 0) { exit error 'there is no point of the command solve' }
longest = 0
do for [s = 1:solvers] { longest = most(longest, strlen(solver_name[s])) }
width = 7.2 + 0.085 * longest
footnote = wrapped(profile_footnote, floor(width / 0.08))
eval canvas(1, 1, width, most(4.4, 1 + 0.22 * solvers))

stats [*:*][*:*] $profile using PROFILE_RATIO name 'ratio' nooutput
last = most(2, ratio_max**1.08)

# Curves that coincide are told apart by markers, which each solver has at factors of its own.
array mark_x[5 * solvers]
array mark_y[5 * solvers]
do for [s = 1:solvers] {
    do for [k = 0:4] {
        tau = last**(((k + (s - 0.5) / solvers) / 5)**1.6)
        stats [*:*][*:*] $profile index s - 1 \
            using (column(PROFILE_RATIO) <= tau ? column(PROFILE_SHARE) : 0) name 'share' nooutput
        mark_x[5 * s - k] = tau
        mark_y[5 * s - k] = share_max
    }
}

# Each curve goes on from its last step to the edge.
do for [s = solvers:1:-1] {
    stats [*:*][*:*] $profile index s - 1 using PROFILE_RATIO:PROFILE_SHARE name 'end' nooutput
    if (solver_runs[s]) {
        set arrow from end_max_x, end_max_y to last, end_max_y nohead linewidth 1.5 \
            linecolor rgb colour(solver_look[s])
    }
}

set xlabel 'within this factor of the best time'
set ylabel sprintf('share of instances solved (of %d)', instances)
set logscale x
set xrange [1 / last**0.01:last]
set yrange [-0.03:1.03]
set xtics 1, (last > 200 ? 10 : 2) logscale
if (last < 4) { set xtics add (1.25, 1.5, 3) }
unset mxtics
set ytics 0, 0.2, 1
set key outside right top vertical
if_run(s, share) = solver_runs[s] ? share : NaN
mark_of(s, k) = (k + 4) / 5 == s ? if_run(s, mark_y[k]) : NaN

plot for [s = solvers:1:-1] $profile index s - 1 \
        using PROFILE_RATIO:(if_run(s, column(PROFILE_SHARE))) \
        with steps linetype solver_look[s] notitle, \
    for [s = 1:solvers] mark_x using 2:(mark_of(s, int($1))) \
        with points linetype solver_look[s] title (solver_runs[s] ? solver_name[s] : '')

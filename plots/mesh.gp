# The mesh in the plane z = 0, whole and around the origin, with its boundaries stressed.
eval canvas(1, 2, 4.6, 4.6)
stats $segments index 0 using (abs($1) > abs($2) ? abs($1) : abs($2)) name 'reach' nooutput
set size ratio -1
set xlabel 'x'
set ylabel 'y'
set border 15
unset grid
unset key
array zoom[2] = [1.05, 0.5]

do for [i = 1:2] {
    set title word("'the plane z = 0' 'around the origin'", i)
    set xrange [-zoom[i] * reach_max:zoom[i] * reach_max]
    set yrange [-zoom[i] * reach_max:zoom[i] * reach_max]
    plot for [kind = 0:1] $segments index 0 using 1:($5 == kind ? $2 : NaN):($3 - $1):($4 - $2) \
            with vectors nohead linetype kind + 1 linewidth 0.4 + 1.6 * kind, \
        '+' every ::0::0 using (0):(0) with points linetype 5 pointtype 7
}

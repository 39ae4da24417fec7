# shellcheck shell=bash
# Each peer that is installed, against the closed form of a 2 x 2 system.
# shellcheck source=tests/support/lib.sh
source "$EXPWALK_SOURCE/tests/support/lib.sh"

# x1' = x2, x2' = -x1 + 2 + s and x(0) = (1, 1) give x1 = 2 + t - cos t, x2 = 1 + sin t.
printf '%s\n' '%%MatrixMarket matrix coordinate real general' '2 2 2' '1 2 1' '2 1 -1' >a.mtx
printf '%s\n' '0 0' '2 1' >f
printf '%s\n' 3 -1 >w
truth='def x1(t): 2 + t - (t | cos); def x2(t): 1 + (t | sin); def near(y): (. - y | fabs) < 1e-8;'

tested=
for name in slepc scipy; do
    peer=$EXPWALK-$name
    [ -x "$peer" ] || continue
    status=0
    "$peer" heat:nx=16 --rtol 1e-8 --json >out || status=$?
    [ "$status" != 3 ] || continue
    tested=yes
    holds "$truth .kernel == \"$name\" and .status == \"converged\" and .seconds.solve >= 0
           and (.value | near(0.0922717885053))"

    ask=("$peer" a.mtx --source f --eps 1e-9 --json)
    exits 0 "${ask[@]}" --weights w --time -2 --times 2
    holds "$truth .n == 2 and .nnz == 2 and (.series[0].value | near(3 * x1(-1) - x2(-1)))
           and (.value | near(3 * x1(-2) - x2(-2)))"
    exits 0 "${ask[@]}" --vector x
    holds "$truth .value | near(hypot(x1(1); x2(1)))"
    jq -s . x >numbers
    holds "$truth length == 2 and (.[0] | near(x1(1))) and (.[1] | near(x2(1)))" numbers
    refuses overflow "$peer" smallworld:n=10 --time 1000
    refuses 'nx must be even' "$peer" heat:nx=3
    if [ $name = slepc ]; then
        exits 1 "$peer" heat:nx=8 --rtol 1e-17 --json
        holds '.status == "unreliable"'
        # An entry that starts at 0. Each molecule is X, Y or Z by itself, and 10 are to be each.
        exits 0 "$peer" master:molecules=30,stiffness=10 --rtol 1e-10 --max-seconds 60 --json
        agrees .value '[1, 0, 0] | flow([[-10, 10, 0], [10, -11, 0], [0, 1, 0]]; 0.8) |
            pow(.[0] * .[1] * .[2]; 10) * 5550996791340'
    fi
done
[ "$tested" ] || skip "no peer is installed"

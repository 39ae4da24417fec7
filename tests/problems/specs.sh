# shellcheck shell=bash
# Specs, their refusals, and the options that change a problem's question.
# shellcheck source=tests/support/lib.sh
source "$EXPWALK_SOURCE/tests/support/lib.sh"

while IFS='|' read -r spec message; do
    refuses "$message" expwalk solve "$spec"
done <<'END'
smallworld|parameter 'n' is missing
smallworld:n=10,pp=1|unknown parameter 'pp'; it takes n, k, p, seed
smallworld:n=10,n=20|'n' is given twice
smallworld:n|not of the form key=value
smallworld:n=|not of the form key=value
smallworld:n=10.5|n must be a whole number
smallworld:n=1e6x|n must be a whole number
smallworld:n=3e9|n must be a whole number
smallworld:n=10,k=5|k must be a whole number from 0 to 4
smallworld:n=10,p=nan|p must be a number from 0 to 1
smallworld:n=10,seed=-1|seed must be
smallworld:n=10,seed=18446744073709551616|seed must be
smallworld:n=2e9|the limit is 2\^31 - 1
scalefree:n=1e9|the limit is 2\^31 - 1
scalefree:n=10,d=0|d must be a whole number
heat:nx=15|nx must be even
heat:nx=1292|nx must be a whole number from 2 to 1290
heat:nx=8,delta=0|delta must be a number
laplace|parameter 'side' is missing
laplace:side=4,dim=4|dim must be a whole number from 1 to 3
laplace:side=1291,dim=3|side must be a whole number from 1 to 1290
advection:side=4,peclet=0|peclet must be a number
wave:side=1290,dim=3|the limit is 2\^31 - 1
master:molecules=0|molecules must be a whole number
master:molecules=65000|the limit is 2\^31 - 1
convdiff|either mesh=FILE or scale=S
convdiff:mesh=a,scale=1|either mesh=FILE or scale=S
convdiff:scale=0|scale must be a number
convdiff:scale=1,boundary.=1|unknown parameter
convdiff:scale=1,boundary.inner=hot|boundary.inner must be a number
smalworld:n=10|no such file or problem; the problems are smallworld
END
refuses 'for edge lists' expwalk solve smallworld:n=10 --directed
refuses 'the limit is 2\^31 - 1' expwalk export heat:nx=1000 out.mtx

# answers VALUE ARGUMENT...
answers() {
    local value=$1
    shift
    exits 0 expwalk solve --kernel krylov --rtol 1e-10 --json "$@"
    holds "(.value / ($value) - 1 | fabs) < 1e-9"
}

# A plain ring is regular, so exp(tA)1 = exp(2kt)1.
answers '4 | exp' smallworld:n=1e2,k=2,p=0
answers '10 * (-1 | exp)' smallworld:n=10,p=0 --sum --time -0.5

# One unknown, with x' = -6x + f.
echo 3 >three
answers '-6 | exp' heat:nx=2,delta=1
holds '.target == "entry" and .entry == "1"'
answers '3 * (-6 | exp)' heat:nx=2,delta=1 --u three
answers '3 * (-6 | exp)' heat:nx=2,delta=1 --weights three --stored
answers '0.5 + 0.5 * (-6 | exp)' heat:nx=2,delta=1 --source three --times 2
holds '.series | length == 2'

# A file wins over a spec, and its nodes go by their labels.
echo '70 5' >heat:nx=2
answers 2 heat:nx=2 --directed --entry 70
answers 1 heat:nx=2 --directed --entry 70 --transpose

# The norm of --scaled-time is the largest sum of absolute values in a row, after any transposing.
printf '%%%%MatrixMarket matrix array real general\n2 2\n-1\n0\n3\n-2\n' >upper.mtx
answers '-4 | exp' upper.mtx --scaled-time 8 --entry 2
holds '.time == 2'
answers '2 | exp' upper.mtx --scaled-time -10 --entry 1 --transpose
answers '3 | exp' smallworld:n=10,k=2,p=0 --scaled-time 3
answers '-3 | exp' heat:nx=2,delta=2 --scaled-time 3
refuses 'give one' expwalk solve upper.mtx --time 1 --scaled-time 1
printf '%%%%MatrixMarket matrix coordinate real general\n2 2 0\n' >zero.mtx
refuses 'no time for a matrix of norm 0' expwalk solve zero.mtx --scaled-time 1

# shellcheck shell=bash
# Every command and flag of the release, in each form that it took. freeze.sh runs this with the
# release, and commands.sh with this build.
tight=(--kernel krylov --rtol 1e-10 --json)
loose=(--rtol 2e-2 --json)

says() { grep -Eq -- "$1" out || die "no '$1' in: $(cat out)"; }

# ---- The program ----
exits 0 expwalk --version
says '^expwalk [0-9]'
for line in commit compiler flags libraries walker; do says "^$line "; done
for word in --help -h help; do
    exits 0 expwalk $word
    says compare
done
for command in solve levels export mesh run report compare; do
    exits 0 expwalk $command -h
    exits 0 expwalk $command --help
    says "usage: expwalk $command"
    exits 2 expwalk $command
done
exits 2 expwalk
exits 2 expwalk nonsense

# ---- solve: problems and questions ----
for spec in smallworld:n=1e3 smallworld:n=200,k=2,p=0.5,seed=7 scalefree:n=300 \
    scalefree:n=300,d=3,seed=2 heat:nx=8 heat:nx=6,delta=2 convdiff:mesh=solid.msh \
    convdiff:mesh=solid.msh,bx=1,by=0.5,bz=0,x=3,y=-4,z=2,boundary.outer=1,boundary.2=3; do
    answer 0 expwalk solve $spec "${tight[@]}"
done
answer 0 expwalk solve heat:nx=8 --stored "${tight[@]}"
answer 0 expwalk solve signed.mtx --json
answer 0 expwalk solve signed.mtx.gz --mean --transpose --u u.txt "${tight[@]}"
answer 0 expwalk solve - --sum --time -2 "${tight[@]}" <signed.mtx
answer 0 expwalk solve signed.mtx --entry 3 --source source.txt --times 3 "${tight[@]}"
answer 0 expwalk solve signed.mtx --weights weights.txt --u - "${tight[@]}" <u.txt
answer 0 expwalk solve 'my friends.txt' --entry eve "${tight[@]}"
answer 0 expwalk solve 'my friends.txt' --directed --vector labelled.txt "${tight[@]}"
answer 0 expwalk solve arcs.txt --entry 30 "${tight[@]}"
answer 0 expwalk solve arcs.txt --undirected --vector x.mtx --times 2 "${tight[@]}"
expwalk solve signed.mtx --vector - --rtol 1e-10 >piped.txt 2>err
wrote labelled.txt x.mtx piped.txt
exits 0 expwalk solve heat:nx=2,delta=1 --rtol 1e-9
says '0\.002478752' # exp(-6)

# ---- solve: forms. The last of two values holds, and numbers are read as C reads them ----
cp signed.mtx ./-dash.mtx
answer 0 expwalk solve --json --kernel=mc --kernel=krylov --time=9 --time=-0x1p-1 --times=+2.0 \
    --entry=2 --u=u.txt --source=source.txt --eps=1E-9 --rtol=.1e-11 --seed=1e3 --threads=1 \
    --restart=1e1 --deflate=0 --max-seconds=6e2 --memory=1e9 -- -dash.mtx

# ---- solve: kernels ----
for kernel in mc mlmc unbiased; do
    answer 0 expwalk solve signed.mtx --kernel $kernel --walker event --times 2 "${loose[@]}"
done
answer 0 expwalk solve signed.mtx --kernel mc --walker stepped --source source.txt "${loose[@]}"
answer 0 expwalk solve signed.mtx --kernel mlmc --walker=stepped --vector y.txt "${loose[@]}"
answer 0 expwalk solve heat:nx=8 --kernel mlmc --l0 5 --eps 2e-3 --json
holds '.levels[0].l == 5'
answer 0 expwalk solve heat:nx=8 --kernel unbiased --seed 2 --threads 2 --isa portable "${loose[@]}"
mv out first
best=$(expwalk --version | sed -n 's/^walker *//p')
for isa in ${best/avx512/avx512 avx2}; do
    exits 0 expwalk solve heat:nx=8 --kernel unbiased --seed 2 --isa "$isa" "${loose[@]}"
    holds ".isa == \"$isa\" and .value == $(jq .value first)"
done
exits 0 expwalk solve heat:nx=8 --kernel unbiased --seed 3 "${loose[@]}"
holds ".value != $(jq .value first)"
exits 0 expwalk solve heat:nx=8 --kernel auto --json
holds '.choice != ""'
answer 0 expwalk solve heat:nx=16 --restart 5 --deflate 0 "${tight[@]}"
holds '.cycles > 1 and .products <= 5 * .cycles + 5'
mv out first
answer 0 expwalk solve heat:nx=16 --restart 5 --deflate 2 "${tight[@]}"
holds ".value != $(jq .value first)"

# ---- solve: the other statuses ----
answer 1 expwalk solve signed.mtx --kernel mlmc --eps 1e-9 --max-seconds 0.02 --json
answer 1 expwalk solve heat:nx=8 --kernel krylov --rtol 1e-30 --json
answer 2 expwalk solve heat:nx=32 --memory 1000 "${tight[@]}"
answer 2 expwalk solve smallworld:n=10 --time 1000 "${tight[@]}"
answer 2 expwalk solve absent.mtx --json
answer 2 expwalk solve signed.mtx --nonsense --json
answer 2 expwalk solve signed.mtx --mean --sum --json

# ---- levels ----
answer 0 expwalk levels signed.mtx --json
answer 0 expwalk levels signed.mtx --l0 2 --levels 3 --samples 2e4 --walker stepped --sum \
    --u u.txt --source source.txt --time 0.5 --times 2 --transpose --seed 5 --threads 2 --json
answer 0 expwalk levels heat:nx=4 --l0=1 --levels=2 --samples=1e4 --stored --mean --isa=portable \
    --max-seconds=600 --memory=1e9 --json
answer 0 expwalk levels arcs.txt --l0 2 --levels 2 --undirected --entry 20 --json
answer 0 expwalk levels 'my friends.txt' --l0 2 --levels 2 --directed --json
answer 0 expwalk levels signed.mtx --l0 2 --levels 2 --weights=weights.txt --json
answer 2 expwalk levels signed.mtx --levels 0 --json
exits 0 expwalk levels signed.mtx --samples 1234
says 1234

# ---- export ----
exits 0 expwalk export convdiff:mesh=solid.msh fem.mtx --write-u fem-u.txt --write-source=fem-f.mtx
grep -q -- '--entry 1 --time 1' err || die "export does not give the question: $(cat err)"
exits 0 expwalk export heat:nx=4 heat.mtx
exits 0 expwalk export --directed --transpose -- 'my friends.txt' directed.mtx
exits 0 expwalk export arcs.txt --undirected undirected.mtx
wrote fem.mtx fem-u.txt fem-f.mtx heat.mtx directed.mtx undirected.mtx

# ---- mesh ----
answer 0 expwalk mesh convdiff:mesh=solid.msh --points points.txt --json
exits 0 expwalk mesh --points=points.mtx -- convdiff:mesh=solid.msh
says 'second moment'
wrote points.txt points.mtx
answer 2 expwalk mesh heat:nx=4 --json

# ---- The peers, where they are built; exit status 3 says that SciPy is missing ----
for peer in "$EXPWALK-slepc" "$EXPWALK-scipy"; do
    [ "$peer" = "$EXPWALK-scipy" ] || grep -q '^#define HAVE_SLEPC' "$BUILD/config.h" || continue
    exits 0 "$peer" --help
    answer 2 "$peer" absent.mtx --json
    ask=("$peer" signed.mtx --transpose --u u.txt --source=source.txt --time -1 --times 2
        --vector "${peer##*-}.txt" --eps 1e-10 --rtol 1e-11 --max-seconds 600 --json
        --walker event --l0 1 --seed 2 --restart 5 --deflate 1 --memory 1e9 --stored)
    status=0
    "${ask[@]}" >out 2>err || status=$?
    [ "${peer##*-} $status" != 'scipy 3' ] || continue
    [ $status = 0 ] || die "exit $status from ${ask[*]}: $(cat err)"
    answered "${ask[@]}"
    wrote "${peer##*-}.txt"
done

# ---- run. It, report and compare also take any unambiguous start of an option ----
ini two.ini 'problem = signed.mtx' 'kernel = krylov' 'time = 1 2' 'time@paper = 3 4 5' \
    'reference = none' '[report]' 'plot = none'
lists() {
    exits 0 expwalk run "${@:2}"
    [ "$(grep -Eo -- '--time=[0-9]+' out | tr -dc 0-9)" = "$1" ] || die "not times $1: $(cat out)"
}
lists 12 two.ini --dry-run
lists 35 --size paper --only time=3,5 --only=kernel=krylov --dry-run -- two.ini
lists 4 - --size=paper --skip time=3 --skip=time=5,6 --dry-run <two.ini
lists 4 two.ini --d --si paper --on time=3,4 --sk time=3
EXPWALK_DATA=frozen exits 0 expwalk run table-7 figure-2.ini --dry-run
ini ranks.ini 'problem = signed.mtx' 'ranks = all'
exits 0 expwalk run ranks.ini --dry-run --cores 5 --launcher 'srun -n {ranks} -c {threads}'
says 'srun -n 5 -c 1 expwalk solve'
exits 0 expwalk run ranks.ini --dry-run --cor=7 --l='srun -n{ranks}'
says 'srun -n7 expwalk solve'

exits 0 expwalk run two.ini --out a --repeats 3 --pin none --timeout 600 --wait --strict
recorded a measurement 'map([.repeat, .pin]) | unique == [[1, "none"], [2, "none"], [3, "none"]]'
exits 0 expwalk run two.ini --o=b --rep=1 --p=likwid --t=600 --w --st
recorded b measurement 'map(.pin) == ["likwid", "likwid"]'
for option in --counters --c; do
    exits 0 expwalk run two.ini --out "c$option" --repeats 1 --only time=1 $option MEM
    recorded "c$option" measurement '.[0].counters.regions.setup["Runtime [s]"] == [0.5]'
done

ini bad.ini 'problem = signed.mtx' 'entry = 4' 'repeats = 1'
exits 0 expwalk run bad.ini --out bad
exits 1 expwalk run bad.ini --out bad --strict --retry
exits 1 expwalk run bad.ini --out bad --st --ret
recorded bad measurement 'map(.outcome) == ["refused", "refused", "refused"]'
ini slow.ini 'problem = signed.mtx' 'kernel = mlmc' 'eps = 1e-9'
exits 0 expwalk run slow.ini --out slow --timeout 0.01
recorded slow measurement 'map([.outcome, .timeout]) == [["timeout", 0.01]]'

for option in --mix-builds --m --rotate --ro; do
    mkdir "other$option"
    sed 's/"code":"/&other/' a/records.jsonl >"other$option/records.jsonl"
    exits 2 expwalk run bad.ini --out "other$option"
    exits 0 expwalk run bad.ini --out "other$option" $option
done
[ "$(echo other*/records.1.jsonl)" = 'other--ro/records.1.jsonl other--rotate/records.1.jsonl' ] ||
    die "--rotate and --mix-builds left $(echo other*/*)"

# ---- report; plots.sh shows what --plots does ----
exits 0 expwalk report a --print two,claims --plots frozen/plots
says '\|.*krylov'
ls a/report.html a/tables/{two,claims,claims-evidence}.{md,csv,tex} a/tables/two.points.csv >out
exits 0 expwalk report --pr=two --pl=frozen/plots -- a
says '\|.*krylov'
exits 2 expwalk report absent
if command -v gnuplot >/dev/null; then
    mkdir broken
    echo 'nonsense' >broken/curves.gp
    sed 's/"plot":\["none"\]/"plot":["curves"]/' a/records.jsonl >broken/records.jsonl
    exits 1 expwalk report broken --plots broken
fi

# ---- compare ----
# altered STATUS FILTER OPTION...: compares with a copy whose measurements were filtered.
altered() {
    jq -c "if .result then $2 else . end" even/records.jsonl >b/records.jsonl
    exits "$1" expwalk compare even b "${@:3}"
}
mkdir even
jq -c 'if .result then .result.seconds = {setup: 0, solve: 1} else . end' a/records.jsonl \
    >even/records.jsonl
close='.result.value *= 1 + 1e-9' slower='.result.seconds.solve = 1.5'
fewer='select(.point.time == 1)'
altered 0 "$close"
altered 1 '.result.value *= 2'
altered 1 "$slower"
altered 1 "$fewer"
for option in --exact --e; do altered 1 "$close" $option; done
for option in --values-only --v --noise=0.9 --n=0.9; do altered 0 "$slower" $option; done
altered 0 "$slower" --noise 0.9 --
for option in --subset --s; do altered 0 "$fewer" $option; done
exits 2 expwalk compare a bad
for command in run report compare; do exits 0 expwalk $command --h; done

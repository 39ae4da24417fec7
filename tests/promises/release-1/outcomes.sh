# shellcheck shell=bash
# Makes frozen/outcomes: every outcome and state, records that later ones replace, two sizes, a
# machine without likwid, and a torn last line. The peer is a stand-in that fails on demand.
# Also makes frozen/unchecked: an answer whose reference failed.
with_peer <<'END'
case $* in
*seed=1*) kill -SEGV $$ ;;
*seed=2*) exec sleep 60 ;;
*seed=3*) echo 'SciPy is missing' >&2 && exit 3 ;;
*) [ -e retried ] && echo '{"status": "converged", "kernel": "scipy", "value": 1.25}' ;;
esac
END
grids=(
    'problem = signed.mtx' 'repeats = 2' 'rtol = 5e-2'
    '[grid fine]' 'kernel = krylov mlmc' 'repeats@standard = 7'
    '[grid wrong]' 'kernel = krylov' 'reference = 17'
    '[grid budget]' 'kernel = mlmc' 'rtol = 1e-9' 'max-seconds = 0.05'
    '[grid unreliable]' 'kernel = krylov' 'problem = heat:nx=8' 'rtol = 1e-30'
    '[grid no-memory]' 'kernel = krylov' 'problem = heat:nx=32' 'memory = 1000'
    '[grid refused]' 'entry = 4'
    '[grid not-run]' 'threads = 4096'
    '[grid failing]' 'kernel = scipy' 'seed = 1..3' 'timeout = 0.5'
    '[grid retried]' 'kernel = scipy' 'seed = 4' 'reference = 1.25'
    '[grid no-counters]' 'kernel = krylov' 'counters = NONE'
)
ini outcomes.ini "${grids[@]}" '[grid dropped]' 'time = 2'
exits 0 expwalk run outcomes.ini --out frozen/outcomes

# The point takes milliseconds, and its reference runs out of time.
ini unchecked.ini 'problem = heat:nx=256' 'entry = 8290687' 'kernel = unbiased' 'rtol = 5e-2' \
    'timeout = 0.5' 'repeats = 1'
exits 0 expwalk run unchecked.ini --out frozen/unchecked
recorded frozen/unchecked measurement '.[0] | .result.status == "converged" and .check.missing'

touch retried
ini outcomes.ini "${grids[@]}" '[grid unfinished]' 'time = 3' '[report]' 'rows = grid seed' \
    'show = seconds value' '[report foreign]' 'plot = not-installed' 'only = grid=fine'
exits 0 expwalk run outcomes.ini --out frozen/outcomes --retry --only grid=retried
exits 0 expwalk run outcomes.ini --out frozen/outcomes --size standard --only grid=fine

stand_in likwid-topology <<<'exit 1'
stand_in likwid-bench <<<'exit 1'
ini plain.ini 'problem = smallworld:n=100 signed.mtx' 'kernel = krylov unbiased' 'rtol = 0.1 0.05'
exits 0 on_one_core "$EXPWALK" run plain.ini --out frozen/outcomes
printf '{"format":1,"kind":"measurement","run":4,"exper' >>frozen/outcomes/records.jsonl

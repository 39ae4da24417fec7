#!/usr/bin/env bash
# Each way in which an outside kernel fails is recorded with its cause.
# shellcheck source=tests/sweep/lib.sh
. "$EXPWALK_SOURCE/tests/sweep/lib.sh"
mkdir tmp
export TMPDIR=$SCRATCH/tmp
command='bash kernel.sh {out}'

# ends STATE REASON SCRIPT LINE...: of a kernel that runs the script, with $x right and $1 for {out}.
ends() {
    echo "x=1.6487212707; $3" >kernel.sh
    ini a.ini 'problem = pair.mtx' 'kernel = mine' 'repeats = 2' 'reference = 1.6487212707' "${@:4}" \
        '[kernel mine]' "command = $command"
    exits 0 expwalk run a.ini --out r
    grep -q "points: 1 $1$" err || die "not $1: $(cat err)"
    tail -n 1 r/records.jsonl | jq -r '.reason // .check.flaw // .result.message' >reason
    grep -Eq -- "$2" reason || die "no '$2' in: $(cat reason)"
    [ -z "$(ls tmp)" ] || die "left behind: $(ls -R tmp)"
}
# shellcheck disable=SC2016
{
    right='printf "%s\n" $x $x >"$1"'
    ends converged '' "$right"
    ends crashed 'signal 11' 'kill -SEGV $$'
    ends crashed 'signal 9.*after holding' 'kill -KILL $$'
    ends crashed 'exit 3 without an answer: oh no' 'echo oh no >&2; exit 3'
    ends crashed 'exit 1 after an answer: 1 2 .* the cause$' "$right"'; { seq 999; echo the cause; } >&2; exit 1'
    ends timeout 'not done after 0.2 s' 'exec sleep infinity' 'timeout = 0.2'
    ends budget 'before the program had an answer' 'exec sleep infinity' 'max-seconds = 0.1'
    ends crashed 'wrote nothing to .out.' :
    ends crashed 'wrote nothing to .out.' '[ -e once ] || { touch once; '"$right"'; }'
    ends crashed 'a target it was not told' 'echo "{\"value\": $x}"' 'entry = 1'
    ends wrong '.out.:2: .*finite' 'printf "%s\n" $x nan >"$1"'
    ends wrong '.out.:1: .*finite' 'printf "%s\n" -inf $x >"$1"'
    ends wrong '.out.:2: .*finite' 'printf "%s\n" $x nan >"$1"' 'entry = 1'
    ends wrong 'ends after 1 rows' 'echo $x >"$1"'
    ends wrong 'more rows' 'printf "%s\n" $x $x $x >"$1"'
    ends wrong 'empty' ': >"$1"'
    ends wrong 'JSON cannot be read' "$right"'; echo "{\"error\": NaN}"'
    ends wrong 'negative' "$right"'; echo "{\"seconds\": -1}"'
    ends crashed "unknown status 'fine'" "$right"'; echo "{\"status\": \"fine\"}"'
    ends crashed "unknown status 'false'" "$right"'; echo "{\"status\": false}"'
    ends unreliable 'stiff' 'seq 2 >"$1"; echo "{\"status\": \"unreliable\", \"message\": \"stiff\"}"; exit 1'
}
declines() { ends "$1" 'not for me' "echo '{\"status\": \"error\", \"cause\": \"$2\", \"message\": \"not for me\"}'"; }
declines refused input
declines not-run unavailable
declines no-memory memory

command='absent {out}' ends not-run 'absent is neither beside the INI file nor in PATH' :
command='./absent {out}' ends not-run 'absent does not exist' :
command='kernel.sh {out}' ends not-run 'kernel.sh is not executable' :
echo '#!/absent' >headless && chmod +x headless
command='headless {out}' ends crashed 'cannot run ./headless' :
XDG_CACHE_HOME=$PWD/pair.mtx command='true {u} {out}' ends refused 'cannot create the folder' :

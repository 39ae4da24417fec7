#!/usr/bin/env bash
# The INI syntax, seen through --dry-run.
# shellcheck source=tests/sweep/lib.sh
. "$EXPWALK_SOURCE/tests/sweep/lib.sh"

lists() {
    local count=$1
    shift
    exits 0 expwalk run --dry-run "$@"
    [ "$(wc -l <out)" = "$count" ] || die "not $count points: $(cat out)"
}
shows() { grep -Fq -- "$1" out || die "no '$1' in: $(cat out)"; }

cat >a.ini <<'END'
; A comment.
[experiment]
title = Points; all of them
  problem = smallworld:p=0.2   # indented, and with a comment
problem.n = 1e3, 2e3
problem.n@paper = 1e8
eps = 1e-2

[grid sampled]
kernel = mc \
         mlmc
seed = 1..3 2
l0 = default 4

[grid weak]
sizes = standard paper
weak = yes
threads = 1..5*4

[grid levels]
command = levels
samples = 1e3
END
lists 26 a.ini
shows $'a/sampled\texpwalk solve smallworld:p=0.2,n=2000 --eps=0.01 --kernel=mlmc --seed=3 --l0=4'
shows $'a/levels\texpwalk levels smallworld:p=0.2,n=1000 --samples=1000 --threads=1 --json'
cp out clean
lists 15 a.ini --size paper
shows 'n=100000000 --eps=0.005 --threads=4'
lists 4 a.ini --only kernel=mc,krylov --only problem.n=1e3 --skip seed=1
lists 2 a.ini --only grid=levels --only problem.p=0.2
refuses 'leave no point' expwalk run a.ini --dry-run --only kernel=krylov
refuses 'neither an axis' expwalk run a.ini --dry-run --only kernal=mc

# The same file as other programs write it.
mkdir other
same() { lists 26 other/a.ini && cmp out clean; }
sed 's/$/\r/' a.ini >other/a.ini && same
{ printf '\xef\xbb\xbf' && cat a.ini; } >other/a.ini && same
iconv -t UTF-16 a.ini >other/a.ini && same
gzip <a.ini >other/a.ini && same
{ printf 'My experiment\n\n' && cat a.ini; } >other/a.ini && same
lists 26 - <a.ini

ini long.ini 'problem = pair.mtx' "seed = $(seq -s ' ' 2000)"
lists 2000 long.ini

# Files are found beside the INI file, and their names reach the command intact.
cp pair.mtx "other/it's a, b.mtx"
touch other/a,b.msh
ini other/names.ini "problem = \"it's a, b.mtx\"" '[grid file]' '[grid mesh]' \
    'problem = convdiff' 'problem.mesh = a,b.msh'
lists 2 other/names.ini
shows "'other/it'\\''s a, b.mtx'"
shows 'convdiff:mesh=other/a,,b.msh'

mkdir -p data/experiments
cp a.ini data/experiments/installed.ini
EXPWALK_DATA=data lists 26 installed
refuses 'no installed experiment' expwalk run absent --dry-run

# bad PATTERN LINE...: the last of the lines is refused by its number.
bad() {
    local pattern=$1
    shift
    ini bad.ini 'problem = smallworld:n=10' "$@"
    refuses "bad.ini:$(($# + 2)): .*$pattern" expwalk run bad.ini --out never
}
bad "unknown key 'kernal'; did you mean 'kernel'" 'kernal = mc'
bad "unknown key 'epss'" 'epss@paper = 1'
bad "unknown kernel 'mcc'" 'kernel = mc mcc'
bad "unknown parameter 'nn'" 'problem.nn = 5'
bad "'n' is given twice" 'problem.n = 5'
bad "unknown size 'huge'" 'eps@huge = 1'
bad 'given twice, first on line 3' 'eps = 1' 'eps = 2'
bad 'a decimal has a point' 'eps = 0,001'
bad 'must be positive' 'eps = -1'
bad 'a value is missing' 'eps ='
bad 'rising range' 'seed = 5..1'
bad 'one value' 'repeats = 1 2'
bad 'yes or no' 'stored = perhaps'
bad 'closing "' 'u = "a b'
bad 'absent.txt: No such file' 'u = absent.txt'
bad 'needs command = levels' 'samples = 100'
bad 'unknown section' '[gird a]'
bad 'given twice' '[grid a]' '[grid a]'
bad 'KEY = VALUE' 'kernel mc'
bad "is missing" '[grid a'
bad 'captoin' '[report]' 'captoin = x'
bad 'at most 100000 points' 'seed = 1..1e15'
ini bad.ini 'problem = pair.mtx' 'seed = 1..1000' 'l0 = 1..20' 'times = 1..20'
refuses '400000 points' expwalk run bad.ini --out never
ini bad.ini 'problem = pair.mtx' 'entry = 1' 'target = mean'
refuses 'bad.ini:1: .*give one' expwalk run bad.ini --out never
ini bad.ini 'eps = 1'
refuses 'bad.ini:1: .*no problem' expwalk run bad.ini --out never
: >bad.ini
refuses 'no \[experiment\]' expwalk run a.ini bad.ini --out never
refuses 'two experiments are named a' expwalk run a.ini other/a.ini --out never
refuses 'needs --out' expwalk run a.ini
refuses 'repeats is a whole number' expwalk run a.ini --out never --repeats 0
[ ! -e never ] || die "a refused experiment left a folder"

# Unusual indentation does not join a line to the key before it.
printf '[experiment]\nproblem = heat:nx=8\n\fseed = 1 2\n' >indented.ini
lists 2 indented.ini
printf '[experiment]\nproblem = heat:nx=8\n\vseed\n' >indented.ini
refuses 'indented.ini:3' expwalk run --dry-run indented.ini

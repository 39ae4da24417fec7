#!/bin/bash
# Compressed files, archives, pipes and limits, through the program.
# shellcheck source=tests/support/lib.sh
source "$EXPWALK_SOURCE/tests/support/lib.sh"

banner='%%MatrixMarket matrix coordinate real general'
# exp([0 2; 0 0]) 1 = (3, 1).
printf '%s\n2 2 1\n1 2 2\n' "$banner" >a.mtx

reads() {
    exits 0 expwalk solve "$@" --kernel krylov --rtol 1e-9 --json
    holds '.n == 2 and (.value - 2 | fabs) < 1e-8'
}

reads - <a.mtx
reads <(cat a.mtx)
for packer in gzip bzip2 xz zstd; do
    command -v $packer >/dev/null || continue
    $packer -c a.mtx >packed
    reads packed
    reads - <packed
    head -c -5 packed >short
    refuses 'short.*truncated' expwalk solve short
done
(head -n 1 a.mtx | gzip && tail -n +2 a.mtx | gzip) >joined.gz
reads joined.gz
iconv -t UTF-16 a.mtx | gzip >wide.gz
reads wide.gz

# SuiteSparse's layout, with the main matrix last; the padding puts the checksum far after it.
mkdir a
cp a.mtx a/a.mtx
printf '%s\n1 1 1\n1 1 5\n' "$banner" | tee a/a_b.mtx >a/a_coord.mtx
seq 100000 >a/a_notes.txt
tar czf a.tar.gz a/a_b.mtx a/a_coord.mtx a/a.mtx a/a_notes.txt
reads a.tar.gz
reads - <a.tar.gz
(head -c -8 a.tar.gz && printf 'crc!' && tail -c 4 a.tar.gz) >damaged.tar.gz
refuses 'damaged.tar.gz.* data is .*damaged' expwalk solve damaged.tar.gz
tar cf single.tar a.mtx
reads single.tar
tar czf others.tar.gz a/a_b.mtx a/a_coord.mtx
refuses 'holds 2 files' expwalk solve others.tar.gz

# A written vector, in either format, is a valid u: exp(-A) undoes exp(A).
printf 'from,to\nNew York,Oslo\nOslo,"Paris, Texas"\n' >names.csv
for vector in x.txt x.mtx; do
    exits 0 expwalk solve names.csv --kernel krylov --rtol 1e-10 --vector $vector
    gzip $vector
    exits 0 expwalk solve names.csv --kernel krylov --rtol 1e-10 --time -1 --u $vector.gz \
        --entry 'Paris, Texas' --json
    holds '(.value - 1 | fabs) < 1e-8'
done

# A sanitizer's shadow memory does not fit under a cap.
capped() (ulimit -v 2000000 && expwalk "$@")
if capped solve a.mtx --threads 1 >/dev/null 2>&1; then
    printf '%s\n2000000000 2000000000 1\n1 1 1\n' "$banner" >wide.mtx
    refuses 'wide.mtx:2: too little memory.*needs 8 GB' capped solve wide.mtx
    printf '%s\n9 9 2000000000\n1 1 1\n' "$banner" >long.mtx
    refuses 'long.mtx:2: .*truncated' capped solve long.mtx
    refuses 'standard input:2: too little memory' capped solve - <long.mtx
    refuses ':1: the line is longer' capped solve <(tr '\0' 1 </dev/zero)
fi

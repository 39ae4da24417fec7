#!/usr/bin/env bash
# Compressed files of several members or frames are read whole, or refused; never read in part.
# shellcheck source=tests/support/lib.sh
. "$EXPWALK_SOURCE/tests/support/lib.sh"

# Two halves of a ring, on which exp(A)1 = e^2. Either half alone is a valid edge list.
awk 'BEGIN { for (i = 0; i < 40000; i++) print i, (i + 1) % 40000 > (i < 20000 ? "a" : "b") }'
: >empty

whole() {
    exits 0 expwalk solve - --kernel krylov --rtol 1e-9 --threads 1 --json
    holds '.n == 40000 and (.value - (2 | exp) | fabs) < 1e-8'
}
damaged() { refuses 'data is (truncated|damaged)' expwalk solve -; }

for packer in gzip bzip2 xz zstd pzstd; do
    command -v $packer >/dev/null || continue
    for part in a b empty; do $packer -q -c <$part >$part.z; done
    cat a.z b.z | whole
    cat empty.z a.z empty.z b.z empty.z | whole
    cat a.z b >followed
    damaged <followed
    for bytes in 1 3 -2; do { cat a.z && head -c $bytes b.z; } >torn && damaged <torn; done
    { cat a.z && printf J && tail -c +2 b.z; } >spoilt
    damaged <spoilt
    case $packer in
    gzip | xz) head -c 512 /dev/zero | cat a.z - b.z | whole ;;&
    gzip | xz | bzip2) head -c 512 /dev/zero | cat a.z b.z - | whole ;;
    esac
done

# A skippable frame of two bytes, before and between the others.
need_program zstd
printf '\x5e\x2a\x4d\x18\x02\0\0\0hi' >skippable
zstd -q a b
cat skippable a.zst skippable b.zst | whole

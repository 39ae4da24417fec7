#!/usr/bin/env bash
# Every kernel against values that SciPy computed, and both walkers against exact level moments.
# shellcheck source=tests/support/lib.sh
. "$EXPWALK_SOURCE/tests/support/lib.sh"
need_data

# right_or_silent WANT: a converged answer is within four of its errors.
right_or_silent() {
    holds ".status != \"converged\" or
           (((.value - ($1)) | fabs) <= 4 * .error + 1e-10 * ($1 | fabs) and
            .error <= .rtol * (.value | fabs))"
}

while IFS='|' read -r problem options want; do
    read -ra words <<<"${options//oracle\//$DATA/oracle/}"
    case $problem in
    heat:*) ;;
    convdiff:*) problem=${problem/mesh=/mesh=$DATA/} ;;
    *) problem=$DATA/$problem ;;
    esac
    solve=(expwalk solve "$problem" "${words[@]}" --json --threads 1)
    if [ "$want" = error ]; then
        for kernel in auto mlmc; do
            refuses 'overflow|:[0-9]+:' "${solve[@]}" --kernel "$kernel"
            holds '.status == "error"'
        done
        continue
    fi
    if [[ ! $problem =~ nx=(128|256|512) ]]; then
        exits 0 "${solve[@]}" --kernel krylov --rtol 1e-9
        holds "((.value - ($want)) | fabs) <= 1e-7 * ($want | fabs)"
    fi
    for kernel in auto mc mlmc unbiased; do
        rtol=2e-2 may_decline=
        # Here the scores vary so much that sampling would take hours, gives up, or needs more slack.
        case "$kernel $problem $options" in
        auto*) ;;
        *gr_30_30*'--time 1 '*) continue ;;
        *CA-GrQc*'--time 1 --mean' | *long-time*) may_decline=yes ;;
        *negative-t*) rtol=0.2 ;;
        esac
        "${solve[@]}" --kernel "$kernel" --rtol $rtol >out 2>err ||
            { [ "$may_decline" ] && holds '.status == "unreliable"'; } ||
            die "$problem $options by $kernel: $(cat err)"
        right_or_silent "$want"
    done
done < <(tail -n +2 "$DATA/expected.tsv" | tr '\t' '|')

for walker in event stepped; do
    exits 0 expwalk levels "$DATA/oracle/signed6.mtx" --u "$DATA/oracle/signed6-u.txt" --entry 1 \
        --l0 0 --levels 9 --samples 5e4 --walker "$walker" --json
    while read -r l mean_fine variance_fine mean variance; do
        holds ".levels[$l] | .l == $l and
            ((.mean - ($mean)) | fabs) < 4.5 * ($variance / .samples | sqrt) and
            ((.mean_fine - $mean_fine) | fabs) < 4.5 * ($variance_fine / .samples | sqrt) and
            ((.variance / $variance - 1) | fabs) < 4.5 * (.kurtosis / .samples | sqrt) and
            ((.variance_fine / $variance_fine - 1) | fabs) < 0.04"
    done < <(tail -n +2 "$DATA/oracle/signed6-levels.tsv")
done

#!/bin/bash
# Matrix Market samples from other projects: each is refused at its line, or read as SciPy reads it.
# shellcheck source=tests/support/lib.sh
source "$EXPWALK_SOURCE/tests/support/lib.sh"
need_data

while read -r file pattern; do
    refuses "$file:$pattern" expwalk solve "$DATA/$file"
done <<'END'
formats/fmm_invalid_bad_value.mtx 3: .* not a number
formats/fmm_invalid_indices_out_of_range_3.mtx 5: the row index
formats/fmm_invalid_matrix_coord_too_long.mtx 7: there are more entries
formats/fmm_invalid_truncated_lines.mtx 4: the file is truncated
formats/fmm_vector_array.mtx 2: a square matrix
formats/lagraph_mangled9.mtx 4: .* must be square
formats/lagraph_skew_fp64.mtx 4: .* not a finite
edge-cases/no-size-line.mtx 3: the size line
edge-cases/short.mtx 4: the file is truncated
END

# gives VALUE FILE OPTION...
gives() {
    exits 0 expwalk solve "$DATA/$2" "${@:3}" --kernel krylov --rtol 1e-10 --json
    holds "(.value / $1 - 1 | fabs) < 1e-8"
}

# The first entry of exp(A / 100) 1.
while read -r file value; do
    gives "$value" "$file" --time 0.01 --entry 1
done <<'END'
formats/fmm_array_skew-symmetric.mtx 0.381728723085
formats/fmm_array_symmetric.mtx 1.82558963053
formats/fmm_coordinate_hermitian_real_row.mtx 1.13428272265
formats/fmm_coordinate_pattern_symmetric_row.mtx 1.010100335
formats/fmm_coordinate_skew_symmetric_row.mtx 0.885893648405
formats/fmm_coordinate_symmetric_row.mtx 1.13428272265
formats/fmm_coordinate_symmetric_row_general_dup.mtx 1.15674774158
formats/fmm_nist_ex1.mtx 1.0726593903
formats/fmm_nist_ex1_more_freeformat.mtx 1.0726593903
formats/fmm_permissive_banner_leading_spaces_eye3.mtx 1.01005016708
formats/fmm_permissive_banner_one_percent_eye3.mtx 1.01005016708
formats/fmm_windows_lineendings_nist_ex1_more_freeformat.mtx 1.0726593903
formats/lagraph_full.mtx 1.01091156428
formats/lagraph_matrix_int8.mtx 2.3600870722
END

gives 1.13446009383 formats/fmm_coordinate_hermitian_row.mtx --time 0.01 --entry 1
agrees .value_imag -0.0117602157757
gives 1.01076440996 formats/lagraph_complex.mtx --time 0.01 --entry 1
agrees .value_imag 0.0171312281279

# The rows of regular-graph.mtx sum to 2.
for vector in fmm_vector_array fmm_vector_coordinate_dupes; do
    gives '(707 * (2 | exp))' edge-cases/regular-graph.mtx --u "$DATA/formats/$vector.mtx" --sum
done

gives 1.07733997932 matrices/CA-GrQc.txt --time 0.0125
gives 2.35742459382 matrices/p2p-Gnutella08.txt --time 0.1 --entry 0
gives 1.00510428087 matrices/lastfm_asia_edges.csv --time 0.005 --entry 0
gives 2.31854544382 matrices/out.opsahl-powergrid --time 0.25 --entry 1
gives 4.00258205262 edge-cases/sparse-ids.txt

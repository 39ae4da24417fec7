#include "harness/formats/triplets.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "harness/common/memory.h"
#include "harness/formats/labels.h"
#include "harness/formats/row_sort.h"

enum {
    SMALL_BYTES = 1 << 20 /* not worth asking the system about */
};

static bool check_room(double bytes, expwalk_error *error)
{
    return bytes < SMALL_BYTES || memory_check(bytes, "the matrix", error);
}

static bool fail_too_many(expwalk_error *error)
{
    return fail(error, "the matrix has more entries than the limit of %d", INT32_MAX);
}

static bool grow(triplet_list *list, expwalk_error *error)
{
    if (list->count >= INT32_MAX)
        return fail_too_many(error);
    size_t capacity = list->capacity + list->capacity / 2 + 1024;
    capacity = capacity < INT32_MAX ? capacity : INT32_MAX;
    size_t value_bytes = list->values ? parts_of(list) * sizeof(double) : 0;
    if (!check_room((double)((capacity - list->capacity) * (8 + value_bytes)), error))
        return false;
    int32_t *rows = realloc(list->rows, capacity * sizeof *rows);
    list->rows = rows ? rows : list->rows;
    int32_t *columns = realloc(list->columns, capacity * sizeof *columns);
    list->columns = columns ? columns : list->columns;
    double *values = list->values ? realloc(list->values, capacity * value_bytes) : NULL;
    if (!rows || !columns || (list->values && !values)) {
        list->values = values ? values : list->values;
        return fail_memory(error);
    }
    list->values = values;
    list->capacity = capacity;
    return true;
}

/* Room for `capacity` values, the first `count` of them 1. */
static bool allocate_ones(double **values, size_t count, size_t capacity, expwalk_error *error)
{
    if (!check_room((double)capacity * sizeof **values, error))
        return false;
    *values = expwalk_allocate(capacity, sizeof **values);
    if (!*values)
        return fail_memory(error);
    for (size_t k = 0; k < count; k++)
        (*values)[k] = 1;
    return true;
}

bool triplets_add(triplet_list *list, int32_t row, int32_t column, double value,
                  expwalk_error *error)
{
    if (list->count == list->capacity && !grow(list, error))
        return false;
    if (!list->values && value != 1 &&
        !allocate_ones(&list->values, list->count, list->capacity, error))
        return false;
    if (list->values && list->is_complex)
        list->values[2 * list->count + 1] = 0;
    if (list->values)
        list->values[parts_of(list) * list->count] = value;
    list->rows[list->count] = row;
    list->columns[list->count++] = column;
    return true;
}

bool triplets_add_complex(triplet_list *list, int32_t row, int32_t column, const double z[2],
                          expwalk_error *error)
{
    if (!triplets_add(list, row, column, z[0], error) ||
        (!list->values && !allocate_ones(&list->values, list->count, list->capacity, error)) ||
        (!list->is_complex && !complex_widen(&list->values, list->count, list->capacity, error)))
        return false;
    list->is_complex = true;
    list->values[2 * list->count - 1] = z[1];
    return true;
}

void triplets_free(triplet_list *list)
{
    free(list->rows);
    free(list->columns);
    free(list->values);
    *list = (triplet_list){0};
}

static bool allocate_rows(const triplet_list *list, int mirror, sparse_matrix *matrix,
                          expwalk_error *error)
{
    size_t total = list->count, starts = (size_t)matrix->n + 2;
    for (size_t k = 0; mirror && k < list->count; k++)
        total += list->rows[k] != list->columns[k];
    if (total > INT32_MAX)
        return fail_too_many(error);
    bool valued = list->values || mirror < 0;
    size_t value_bytes = valued ? parts_of(list) * sizeof(double) : 0;
    if (!check_room((double)(4 * starts + (4 + value_bytes) * total), error))
        return false;
    matrix->row_start = expwalk_allocate(starts, sizeof *matrix->row_start);
    matrix->columns = expwalk_allocate(total, sizeof *matrix->columns);
    matrix->values = valued ? expwalk_allocate(total, value_bytes) : NULL;
    if (!matrix->row_start || !matrix->columns || (valued && !matrix->values))
        return fail_memory(error);
    memset(matrix->row_start, 0, starts * sizeof *matrix->row_start);
    return true;
}

static void place(sparse_matrix *matrix, int32_t row, int32_t column, double real, double imag)
{
    size_t k = (size_t)matrix->row_start[row + 1]++;
    matrix->columns[k] = column;
    if (matrix->values)
        matrix->values[parts_of(matrix) * k] = real;
    if (matrix->values && matrix->is_complex)
        matrix->values[2 * k + 1] = imag;
}

/* A counting sort by row. Counts go two places up, so that each row's cursor, one place up, ends
 * as the start of the next row. */
static void scatter(const triplet_list *list, assembly_rules rules, sparse_matrix *matrix)
{
    int mirror = rules.mirror, mirror_imag = rules.conjugate ? -mirror : mirror;
    int32_t *counts = matrix->row_start + 2;
    for (size_t k = 0; k < list->count; k++) {
        counts[list->rows[k]]++;
        if (mirror && list->rows[k] != list->columns[k])
            counts[list->columns[k]]++;
    }
    for (int32_t i = 1; i < matrix->n; i++)
        counts[i] += counts[i - 1];
    for (size_t k = 0; k < list->count; k++) {
        double real = list->values ? list->values[parts_of(list) * k] : 1;
        double imag = list->values && list->is_complex ? list->values[2 * k + 1] : 0;
        place(matrix, list->rows[k], list->columns[k], real, imag);
        if (mirror && list->rows[k] != list->columns[k])
            place(matrix, list->columns[k], list->rows[k], mirror * real, mirror_imag * imag);
    }
}

static bool fail_conflict(const sparse_matrix *matrix, int32_t row, int32_t kept, int32_t repeat,
                          expwalk_error *error)
{
    label_buffer from, to;
    return fail(error,
                "the edge \"%.40s\" \"%.40s\" has the conflicting weights %.15g and %.15g: give "
                "%s--duplicates sum or max if these are parallel edges",
                labels_name(matrix->labels, row, &from),
                labels_name(matrix->labels, matrix->columns[kept], &to), matrix->values[kept],
                matrix->values[repeat],
                matrix->symmetric ? "--directed if the directions differ, or " : "");
}

/* Folds the entry at `repeat` into the one at `kept`. */
static bool merge(sparse_matrix *matrix, int32_t row, int32_t kept, int32_t repeat,
                  duplicate_rule rule, expwalk_error *error)
{
    if (rule == DUPLICATES_MERGE)
        return !matrix->values || matrix->values[kept] == matrix->values[repeat] ||
               fail_conflict(matrix, row, kept, repeat, error);
    if (rule == DUPLICATES_MAX) {
        if (matrix->values)
            matrix->values[kept] = fmax(matrix->values[kept], matrix->values[repeat]);
        return true;
    }
    size_t total = (size_t)matrix->row_start[matrix->n];
    if (!matrix->values && !allocate_ones(&matrix->values, total, total, error))
        return false;
    for (size_t parts = parts_of(matrix), p = 0; p < parts; p++) {
        double *sum = &matrix->values[parts * kept + p];
        *sum += matrix->values[parts * repeat + p];
        if (!isfinite(*sum))
            return fail(error, "the sum of the repeats of entry (%d, %d) is not finite", row + 1,
                        matrix->columns[kept] + 1);
    }
    return true;
}

/* Moves a value, and returns whether it is other than 0. */
static bool move_value(sparse_matrix *matrix, int32_t to, int32_t from)
{
    bool nonzero = !matrix->values;
    for (size_t parts = parts_of(matrix), p = 0; matrix->values && p < parts; p++) {
        matrix->values[parts * to + p] = matrix->values[parts * from + p];
        nonzero |= matrix->values[parts * to + p] != 0;
    }
    return nonzero;
}

/* An entry and its mirror image count as one. */
typedef struct {
    int64_t duplicates, zeros;
} assembly_counts;

/* Sorts and merges each row, and closes the gaps. */
static bool tidy_rows(sparse_matrix *matrix, assembly_rules rules, assembly_counts *counts,
                      expwalk_error *error)
{
    int32_t *columns = matrix->columns, kept = 0;
    size_t parts = parts_of(matrix);
    bool all_ones = !matrix->is_complex;
    for (int32_t i = 0; i < matrix->n; i++) {
        int32_t k = matrix->row_start[i], end = matrix->row_start[i + 1];
        if (!sort_row(columns + k, matrix->values ? matrix->values + parts * k : NULL, parts,
                      end - k))
            return fail_memory(error);
        matrix->row_start[i] = kept;
        while (k < end) {
            int32_t first = k;
            for (k++; k < end && columns[k] == columns[first]; k++) {
                if (!merge(matrix, i, first, k, rules.duplicates, error))
                    return false;
                counts->duplicates += !rules.mirror || columns[first] <= i;
            }
            if (!move_value(matrix, kept, first)) {
                counts->zeros += !rules.mirror || columns[first] <= i;
                continue;
            }
            all_ones = all_ones && (!matrix->values || matrix->values[kept] == 1);
            columns[kept++] = columns[first];
        }
    }
    matrix->row_start[matrix->n] = kept;
    if (all_ones) {
        free(matrix->values);
        matrix->values = NULL;
    }
    return true;
}

bool triplets_assemble(const triplet_list *list, int32_t n, assembly_rules rules,
                       sparse_matrix *matrix, expwalk_error *error)
{
    matrix->n = n;
    matrix->is_complex = list->is_complex;
    matrix->symmetric = rules.mirror == 1 && !list->is_complex;
    if (!allocate_rows(list, rules.mirror, matrix, error))
        return false;
    scatter(list, rules, matrix);
    int64_t mirrored = matrix->row_start[n] - (int64_t)list->count;
    assembly_counts counts = {0};
    if (!tidy_rows(matrix, rules, &counts, error))
        return false;
    static const char *const fates[] = {
        "summed",
        "summed", [DUPLICATES_MERGE] = "merged", [DUPLICATES_MAX] = "merged into the largest"};
    if (mirrored)
        matrix_note(matrix, "%lld mirrored", (long long)mirrored);
    matrix_note_count(matrix, counts.duplicates, "duplicate", fates[rules.duplicates]);
    matrix_note_count(matrix, counts.zeros, "zero", "dropped");
    return true;
}

bool matrix_transpose(sparse_matrix *matrix, expwalk_error *error)
{
    if (matrix->symmetric)
        return true;
    size_t count = (size_t)matrix->row_start[matrix->n];
    if (!memory_check(4.0 * (double)count, "the transpose", error))
        return false;
    int32_t *rows = expwalk_allocate(count, sizeof *rows);
    if (!rows)
        return fail_memory(error);
    for (int32_t i = 0; i < matrix->n; i++)
        for (int32_t k = matrix->row_start[i]; k < matrix->row_start[i + 1]; k++)
            rows[k] = i;
    triplet_list swapped = {matrix->columns, rows,  matrix->values,
                            count,           count, matrix->is_complex};
    sparse_matrix result = {.labels = matrix->labels};
    memcpy(result.reading, matrix->reading, sizeof result.reading);
    bool done = triplets_assemble(&swapped, matrix->n, (assembly_rules){0}, &result, error);
    free(rows);
    sparse_matrix *unused = done ? matrix : &result;
    unused->labels = NULL;
    matrix_free(unused);
    if (done)
        *matrix = result;
    return done;
}

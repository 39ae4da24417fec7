#include "harness/formats/matrix.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "harness/common/output.h"
#include "harness/formats/labels.h"

void matrix_note(sparse_matrix *matrix, const char *format, ...)
{
    char remark[sizeof matrix->reading];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(remark, sizeof remark, format, arguments);
    va_end(arguments);
    size_t used = strlen(matrix->reading), room = sizeof matrix->reading - used;
    snprintf(matrix->reading + used, room, "%s%.*s", used ? ", " : "", (int)room, remark);
}

void matrix_note_count(sparse_matrix *matrix, int64_t count, const char *noun, const char *fate)
{
    if (count)
        matrix_note(matrix, "%lld %s%s %s", (long long)count, noun, count == 1 ? "" : "s", fate);
}

/* Where a_ij is stored, or -1. */
static int32_t find_entry(const sparse_matrix *matrix, int32_t i, int32_t j)
{
    int32_t low = matrix->row_start[i], end = matrix->row_start[i + 1];
    for (int32_t high = end; low < high;) {
        int32_t middle = low + (high - low) / 2;
        if (matrix->columns[middle] < j)
            low = middle + 1;
        else
            high = middle;
    }
    return low < end && matrix->columns[low] == j ? low : -1;
}

bool matrix_holds(const sparse_matrix *matrix, int32_t i, int32_t j)
{
    return find_entry(matrix, i, j) >= 0;
}

double matrix_entry(const sparse_matrix *matrix, int32_t i, int32_t j)
{
    int32_t k = find_entry(matrix, i, j);
    return k < 0 ? 0 : matrix->values ? matrix->values[k] : 1;
}

/* Of a symmetric matrix only the lower triangle is written. */
static int32_t written_end(const sparse_matrix *matrix, int32_t i)
{
    int32_t end = matrix->row_start[i + 1];
    while (matrix->symmetric && end > matrix->row_start[i] && matrix->columns[end - 1] > i)
        end--;
    return end;
}

static void write_entry(FILE *stream, const sparse_matrix *matrix, int32_t i, size_t k)
{
    int32_t j = matrix->columns[k];
    if (matrix->is_complex)
        fprintf(stream, "%d %d %.17g %.17g\n", i + 1, j + 1, matrix->values[2 * k],
                matrix->values[2 * k + 1]);
    else if (matrix->values)
        fprintf(stream, "%d %d %.17g\n", i + 1, j + 1, matrix->values[k]);
    else
        fprintf(stream, "%d %d\n", i + 1, j + 1);
}

bool matrix_write(const char *path, const sparse_matrix *matrix, expwalk_error *error)
{
    output_file file;
    if (!output_open(&file, path, error))
        return false;
    int32_t count = 0;
    for (int32_t i = 0; i < matrix->n; i++)
        count += written_end(matrix, i) - matrix->row_start[i];
    const char *field = matrix->is_complex ? "complex" : matrix->values ? "real" : "pattern";
    fprintf(file.stream, "%%%%MatrixMarket matrix coordinate %s %s\n%d %d %d\n", field,
            matrix->symmetric ? "symmetric" : "general", matrix->n, matrix->n, count);
    for (int32_t i = 0; i < matrix->n && !ferror(file.stream); i++)
        for (int32_t k = matrix->row_start[i], end = written_end(matrix, i); k < end; k++)
            write_entry(file.stream, matrix, i, (size_t)k);
    return output_commit(&file, error);
}

void matrix_free(sparse_matrix *matrix)
{
    free(matrix->row_start);
    free(matrix->columns);
    free(matrix->values);
    labels_free(matrix->labels);
    *matrix = (sparse_matrix){0};
}

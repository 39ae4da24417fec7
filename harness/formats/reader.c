#include "harness/formats/reader.h"

#include "harness/common/memory.h"

enum {
    SMALL_COUNT = 1 << 16 /* so few entries are simply read, to find where a short file ends */
};

void reader_close(matrix_reader *reader)
{
    table_close(&reader->table);
    triplets_free(&reader->entries);
}

bool reader_check_size(const text_table *table, promised_size size, expwalk_error *error)
{
    double entries = (double)size.entries, bytes = text_size_bound(table->text);
    if (size.entries + size.rows < SMALL_COUNT)
        return true;
    if (entries * size.characters > bytes)
        return table_fail(table, error,
                          "the size line promises %.0f entries, which %.0f bytes cannot hold: the "
                          "file is truncated, or its size line is wrong",
                          entries, bytes);
    /* As triplets, and then as rows. */
    double value = size.valued ? (double)(parts_of(&size) * sizeof(double)) : 0;
    double each = size.dense ? 0 : 8 + value + (size.mirrored ? 2 : 1) * (4 + value);
    return memory_check(4 * (double)size.rows + each * entries, "the matrix", error) ||
           table_blame(table, table->line, error);
}

bool reader_check_square(const text_table *table, int32_t rows, int32_t columns,
                         expwalk_error *error)
{
    return rows == columns ||
           table_fail(table, error, "a square matrix is needed, and this one is %d by %d", rows,
                      columns);
}

bool reader_fail_count(const text_table *table, int64_t count, int64_t promised, const char *things,
                       expwalk_error *error)
{
    if (count > promised)
        return table_fail(table, error, "there are more %s than the %lld that are promised", things,
                          (long long)promised);
    return table_fail(table, error,
                      "the file is truncated: it has %lld of the %lld %s that are promised",
                      (long long)count, (long long)promised, things);
}

bool reader_add(matrix_reader *reader, int32_t i, int32_t j, double value, expwalk_error *error)
{
    return triplets_add(&reader->entries, i, j, value, error) ||
           table_blame(&reader->table, reader->table.line, error);
}

bool reader_add_nonzero(matrix_reader *reader, int32_t i, int32_t j, const double z[2],
                        bool is_complex, expwalk_error *error)
{
    if (!is_complex || (z[0] == 0 && z[1] == 0))
        return z[0] == 0 || reader_add(reader, i, j, z[0], error);
    return triplets_add_complex(&reader->entries, i, j, z, error) ||
           table_blame(&reader->table, reader->table.line, error);
}

bool reader_choose_mirror(matrix_reader *reader, edge_direction header)
{
    edge_direction option = reader->options.direction;
    bool directed = (option ? option : header) == DIRECTION_DIRECTED;
    matrix_note(reader->matrix, "%s (%s)", directed ? "directed" : "undirected",
                option   ? "option"
                : header ? "header"
                         : "default");
    return !directed;
}

bool reader_check_direction(const matrix_reader *reader, int mirror, const char *kind,
                            expwalk_error *error)
{
    return reader->options.direction != (mirror == 1 ? DIRECTION_DIRECTED : DIRECTION_UNDIRECTED) ||
           table_fail_at(&reader->table, 0, error,
                         "--%sdirected is for edge lists, and this matrix is \"%s\"",
                         mirror == 1 ? "" : "un", kind);
}

bool reader_check_triangle(const matrix_reader *reader, int32_t n, const char *remedy,
                           expwalk_error *error)
{
    sparse_matrix given = {0};
    bool done = triplets_assemble(&reader->entries, n, (assembly_rules){0}, &given, error);
    for (int32_t i = 0; done && i < n; i++)
        for (int32_t k = given.row_start[i]; done && k < given.row_start[i + 1]; k++) {
            int32_t j = given.columns[k];
            if (j < i && matrix_holds(&given, j, i))
                done = fail(error,
                            "both triangles are given, with entries (%d, %d) and (%d, %d), which "
                            "is ambiguous: keep one triangle, or %s",
                            i + 1, j + 1, j + 1, i + 1, remedy);
        }
    matrix_free(&given);
    return done;
}

bool reader_assemble(matrix_reader *reader, int32_t n, int mirror, duplicate_rule usual,
                     expwalk_error *error)
{
    duplicate_rule option = reader->options.duplicates;
    assembly_rules rules = {mirror, option ? option : usual, reader->hermitian};
    return triplets_assemble(&reader->entries, n, rules, reader->matrix, error) ||
           table_blame(&reader->table, 0, error);
}

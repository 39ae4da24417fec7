/* DIMACS graphs: comments "c ...", the sizes "p KIND n m", then edges "e i j [w]" or arcs
 * "a i j [w]", numbered from 1. PACE leaves out the "e". */
#include <ctype.h>
#include <string.h>

#include "harness/formats/readers.h"

typedef struct {
    matrix_reader *file;
    int32_t n, m; /* n is 0 until the sizes are read */
    edge_direction direction;
    int64_t node_lines;
} dimacs_reader;

static bool read_sizes(dimacs_reader *reader, expwalk_error *error)
{
    text_table *table = &reader->file->table;
    if (reader->n || table->count != 4)
        return table_fail(table, error, "there must be one line \"p KIND nodes edges\"");
    return table_whole(table, table->cell[2], "node count", 1, INT32_MAX - 1, &reader->n, error) &&
           table_whole(table, table->cell[3], "edge count", 0, INT32_MAX, &reader->m, error) &&
           reader_check_size(
               table, (promised_size){.rows = reader->n, .entries = reader->m, .characters = 2},
               error);
}

static bool read_edge(dimacs_reader *reader, char kind, expwalk_error *error)
{
    text_table *table = &reader->file->table;
    int32_t first = kind != 0, count = table->count - first, i, j;
    edge_direction direction = kind == 'a' ? DIRECTION_DIRECTED : DIRECTION_UNDIRECTED;
    double weight = 1;
    if (reader->direction && reader->direction != direction)
        return table_fail(table, error, "arcs and edges are mixed");
    reader->direction = direction;
    if (count < 2 || count > 3)
        return table_fail(table, error,
                          "the line has %d number%s, not two nodes and at most one weight", count,
                          count == 1 ? "" : "s");
    return table_whole(table, table->cell[first], "node", 1, reader->n, &i, error) &&
           table_whole(table, table->cell[first + 1], "node", 1, reader->n, &j, error) &&
           (count == 2 || table_number(table, table->cell[first + 2], &weight, error)) &&
           reader_add(reader->file, i - 1, j - 1, weight, error);
}

static bool read_line(dimacs_reader *reader, char *line, expwalk_error *error)
{
    text_table *table = &reader->file->table;
    line += strspn(line, " \t");
    char kind = (char)(isdigit((unsigned char)*line) ? 0 : tolower((unsigned char)*line));
    bool lettered = kind && isblank((unsigned char)line[1]);
    if (!*line || (kind && strchr("c%#", kind)) || (!reader->n && !lettered)) {
        table->comment_lines += *line != 0;
        return true;
    }
    if (kind && (!lettered || !strchr(reader->n ? "peanv" : "p", kind)))
        return table_fail(
            table, error,
            "\"%.40s\" is not an edge, an arc or a node after the line \"p KIND nodes edges\"",
            line);
    if (kind == 'n' || kind == 'v') {
        reader->node_lines++;
        return true;
    }
    return table_cut(table, line, error) &&
           (kind == 'p' ? read_sizes(reader, error) : read_edge(reader, kind, error));
}

bool dimacs_read(matrix_reader *file, expwalk_error *error)
{
    dimacs_reader reader = {.file = file};
    text_table *table = &file->table;
    char *line;
    do {
        if (!table_next_line(table, &line, error) || (line && !read_line(&reader, line, error)))
            return false;
    } while (line);
    if (!reader.n)
        return table_fail_at(table, 0, error, "there is no line \"p KIND nodes edges\"");
    /* Some files count an edge twice, and some list it twice. */
    int64_t count = (int64_t)file->entries.count, m = reader.m;
    if (count != m &&
        (reader.direction == DIRECTION_DIRECTED || (2 * count != m && count != 2 * m)))
        return reader_fail_count(table, count, m, "edges", error);
    matrix_note(file->matrix, "DIMACS graph");
    bool mirror = reader_choose_mirror(file, reader.direction);
    matrix_note_count(file->matrix, reader.node_lines, "line", "on nodes skipped");
    return reader_assemble(file, reader.n, mirror, DUPLICATES_MERGE, error);
}

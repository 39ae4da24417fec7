/* METIS and DIMACS10 graphs: "n m [fmt [ncon]]", then one line for each vertex, empty if need be,
 * with its size and weights if fmt says so, and its neighbours from 1. Each edge is listed at both
 * ends. In DIMACS10, fmt 100 means no sizes, but that loops and parallel edges may occur. */
#include <ctype.h>

#include "harness/formats/number.h"
#include "harness/formats/readers.h"

typedef struct {
    int32_t n;
    int64_t m;
    int32_t skipped;       /* numbers before a vertex's neighbours */
    bool weighted;         /* a weight follows each neighbour */
    bool maybe_multigraph; /* fmt is 100 */
} metis_header;

static bool parse_header(const cell_list *row, metis_header *header)
{
    uint64_t field[4] = {0};
    if (row->count < 2 || row->count > 4 || !clues_wholes(row, row->count, field))
        return false;
    uint64_t sizes = field[2] / 100, weights = field[2] / 10 % 10, edge_weights = field[2] % 10;
    if (!field[0] || field[0] >= INT32_MAX || field[1] > INT32_MAX || sizes > 1 || weights > 1 ||
        edge_weights > 1 || field[3] > (weights ? TEXT_MAX_LINE : 1))
        return false;
    *header =
        (metis_header){.n = (int32_t)field[0],
                       .m = (int64_t)field[1],
                       .skipped = (int32_t)(sizes + (weights && field[3] ? field[3] : weights)),
                       .weighted = edge_weights,
                       .maybe_multigraph = field[2] == 100};
    return true;
}

/* Under fmt 100 the first number may be a size or a neighbour, and is set aside in `firsts`. */
static bool read_vertex(matrix_reader *reader, const metis_header *header, int32_t i,
                        triplet_list *firsts, expwalk_error *error)
{
    text_table *table = &reader->table;
    int32_t step = 1 + header->weighted, j;
    if (table->count < header->skipped || (table->count - header->skipped) % step)
        return table_fail(table, error, "vertex %d lacks a weight or size that fmt promises",
                          i + 1);
    for (int32_t k = 0; k < header->skipped; k++) {
        double unused;
        if (!table_number(table, table->cell[k], &unused, error))
            return false;
    }
    uint64_t first;
    if (header->maybe_multigraph) {
        bool vertex = number_is_whole(table->cell[0], &first) && first <= (uint64_t)header->n;
        if (!triplets_add(firsts, i, vertex ? (int32_t)first - 1 : -1, 1, error))
            return false;
    }
    for (int32_t k = header->skipped; k < table->count; k += step) {
        double weight = 1;
        if (!table_whole(table, table->cell[k], "neighbour", 1, header->n, &j, error) ||
            (header->weighted && !table_number(table, table->cell[k + 1], &weight, error)) ||
            !reader_add(reader, i, j - 1, weight, error))
            return false;
    }
    return true;
}

/* Empty lines at the end may be missing: the count of edges shows whether anything else is. */
static bool read_vertices(matrix_reader *reader, const metis_header *header, triplet_list *firsts,
                          expwalk_error *error)
{
    text_table *table = &reader->table;
    for (int64_t start = table_position(table) + 1; table_next(table, error);) {
        if (!table->count)
            return true;
        int64_t i = table_position(table) - start;
        if (i >= header->n)
            return reader_fail_count(table, i + 1, header->n, "lines of vertices, empty ones too,",
                                     error);
        if (!read_vertex(reader, header, (int32_t)i, firsts, error))
            return false;
    }
    return false;
}

/* The numbers that were set aside are neighbours if the edges are too few without them. */
static bool settle_firsts(matrix_reader *reader, metis_header *header, const triplet_list *firsts,
                          expwalk_error *error)
{
    if (!firsts->count ||
        (firsts->count == (size_t)header->n && (int64_t)reader->entries.count == 2 * header->m))
        return true;
    header->skipped = 0;
    for (size_t k = 0; k < firsts->count; k++) {
        if (firsts->columns[k] < 0)
            return table_fail_at(&reader->table, 0, error,
                                 "the first number of vertex %d fits neither as a size, by the "
                                 "count of edges, nor as a neighbour",
                                 firsts->rows[k] + 1);
        if (!reader_add(reader, firsts->rows[k], firsts->columns[k], 1, error))
            return false;
    }
    return true;
}

/* A loop is listed once, and writers differ on whether that is an edge or half of one. */
static bool check_count(const matrix_reader *reader, const metis_header *header,
                        expwalk_error *error)
{
    const triplet_list *list = &reader->entries;
    int64_t count = (int64_t)list->count, loops = 0;
    for (size_t k = 0; k < list->count; k++)
        loops += list->rows[k] == list->columns[k];
    if (count == 2 * header->m || count + loops == 2 * header->m ||
        (header->maybe_multigraph && count == header->m))
        return true;
    return reader_fail_count(&reader->table, count, 2 * header->m, "neighbours, two for each edge,",
                             error);
}

static bool check_symmetric(matrix_reader *reader, expwalk_error *error)
{
    sparse_matrix *matrix = reader->matrix;
    for (int32_t i = 0; i < matrix->n; i++)
        for (int32_t k = matrix->row_start[i]; k < matrix->row_start[i + 1]; k++) {
            int32_t j = matrix->columns[k];
            if (matrix_entry(matrix, j, i) != (matrix->values ? matrix->values[k] : 1))
                return table_fail_at(&reader->table, 0, error,
                                     "vertices %d and %d do not list the edge between them alike",
                                     i + 1, j + 1);
        }
    matrix->symmetric = true;
    return true;
}

bool metis_read(matrix_reader *reader, expwalk_error *error)
{
    text_table *table = &reader->table;
    metis_header header;
    if (table->separator == '\t' && !table_separate(table, ' ', error))
        return false;
    table_skip_titles(table, clues_titles(table) > 0 ? clues_titles(table) : 0);
    if (!table_next(table, error))
        return false;
    if (!parse_header(&(cell_list){.cell = table->cell, .count = table->count}, &header))
        return table_fail(table, error,
                          "the first row is not \"vertices edges [fmt [ncon]]\", with counts below "
                          "%d and up to three digits 0 or 1 as fmt",
                          INT32_MAX);
    promised_size size = {.rows = header.n,
                          .entries = (header.maybe_multigraph ? 1 : 2) * header.m,
                          .characters = 1,
                          .valued = header.weighted};
    triplet_list firsts = {0};
    bool done =
        reader_check_direction(reader, 1, "an undirected METIS graph", error) &&
        reader_check_size(table, size, error) && read_vertices(reader, &header, &firsts, error) &&
        settle_firsts(reader, &header, &firsts, error) && check_count(reader, &header, error);
    triplets_free(&firsts);
    matrix_note(reader->matrix, "METIS graph, %s", header.weighted ? "weighted" : "unweighted");
    matrix_note_count(reader->matrix, header.skipped, "column",
                      "of vertex weights or sizes skipped");
    return done && reader_assemble(reader, header.n, 0, DUPLICATES_SUM, error) &&
           check_symmetric(reader, error);
}

/* How many neighbours the row lists, or -1 if it cannot be a vertex's. */
static int64_t count_neighbours(const metis_header *header, const cell_list *row)
{
    int32_t step = 1 + header->weighted, listed = row->count - header->skipped;
    for (int32_t k = header->skipped; k < row->count; k += step) {
        uint64_t j;
        if (!number_is_whole(row->cell[k], &j) || j < 1 || j > (uint64_t)header->n)
            return -1;
    }
    return listed < 0 || listed % step ? -1 : listed / step;
}

evidence metis_evidence(file_clues *clues)
{
    metis_header header;
    if (!clues->count || !parse_header(&clues->row[0].cells, &header))
        return EVIDENCE_NONE;
    int32_t width = clues->row[0].cells.count;
    int64_t listed = 0, each = 0, rows = clues->total - 1;
    bool fits = clues->count > 1 && clues->count - 1 <= header.n && rows <= header.n,
         ragged = width > 3;
    for (int32_t i = 1; fits && i < clues->count; i++) {
        each = count_neighbours(&header, &clues->row[i].cells);
        listed += each;
        fits = each >= 0 && listed <= 2 * header.m;
        ragged |= clues->row[i].cells.count != width;
    }
    if (fits && ragged && isblank((unsigned char)clues->table->separator))
        return EVIDENCE_STRONG;
    if (fits && (rows * each == 2 * header.m || (header.maybe_multigraph && rows == header.n)))
        return EVIDENCE_LIKELY;
    /* Damaged, perhaps. An edge list would hardly start with a weight of 0. */
    bool plain = width == 3 && !header.skipped && !header.weighted;
    return fits || ragged || plain || (rows == header.n && rows > 3) || (!rows && !header.m)
               ? EVIDENCE_POSSIBLE
               : EVIDENCE_NONE;
}

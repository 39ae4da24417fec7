/* Pajek networks: "*Vertices n" with lines "number label ...", then sections of arcs, which are
 * directed, and of edges, which are not. With "*Vertices n k" the first k are one of two modes. */
#include <ctype.h>
#include <string.h>

#include "harness/formats/labels.h"
#include "harness/formats/number.h"
#include "harness/formats/readers.h"

typedef enum {
    NETWORK, /* the title */
    VERTICES,
    ARCS,
    EDGES,
    ARCS_LIST,
    EDGES_LIST,
    MATRIX,
    OTHER /* a project's partitions and vectors, which have *Vertices of their own */
} pajek_section;

typedef struct {
    matrix_reader *file; /* its entries are the arcs */
    triplet_list edges;
    node_labels *labels; /* NULL once a vertex has had no label of its own */
    bool number_labelled;
    pajek_section section;
    int32_t n, first_mode; /* n is 0 before *Vertices */
    int64_t cells;         /* of the current *Matrix, read so far */
    int64_t other_lines;
    uint64_t relation; /* the number after a colon + 1, or 0 before the first */
} pajek_reader;

static bool read_vertex_count(pajek_reader *reader, char *line, expwalk_error *error)
{
    text_table *table = &reader->file->table;
    if (reader->n)
        return table_fail(table, error, "a second network starts: keep one network in a file");
    return table_cut(table, line, error) &&
           table_whole(table, table->count > 1 ? table->cell[1] : "", "vertex count", 1,
                       INT32_MAX - 1, &reader->n, error) &&
           (table->count < 3 || table_whole(table, table->cell[2], "size of the first mode", 0,
                                            reader->n, &reader->first_mode, error)) &&
           reader_check_size(table, (promised_size){.rows = reader->n}, error);
}

/* Relations, such as liking and disliking, are added only on request. */
static bool check_relation(pajek_reader *reader, const char *number, expwalk_error *error)
{
    uint64_t relation;
    if (!number_scan_digits(number, &relation))
        return true;
    bool another = reader->relation && reader->relation != relation + 1;
    reader->relation = relation + 1;
    return !another || reader->file->options.duplicates ||
           table_fail(&reader->file->table, error,
                      "a second relation starts: keep one, or give --duplicates sum to add them");
}

static int64_t matrix_columns(const pajek_reader *reader)
{
    return reader->n - reader->first_mode;
}

static int64_t matrix_cells(const pajek_reader *reader)
{
    return matrix_columns(reader) * (reader->first_mode ? reader->first_mode : reader->n);
}

static bool end_section(const pajek_reader *reader, expwalk_error *error)
{
    return reader->section != MATRIX || reader->cells == matrix_cells(reader) ||
           reader_fail_count(&reader->file->table, reader->cells, matrix_cells(reader),
                             "numbers of *Matrix", error);
}

static bool start_section(pajek_reader *reader, char *line, expwalk_error *error)
{
    static const char *const names[] = {
        "network",   "vertices", "arcs",        "edges",   "arcslist",  "edgeslist",   "matrix",
        "partition", "vector",   "permutation", "cluster", "hierarchy", "description", NULL};
    text_table *table = &reader->file->table;
    size_t length = strcspn(line + 1, " \t:"), k = 0;
    while (names[k] && (strlen(names[k]) != length || strncasecmp(line + 1, names[k], length) != 0))
        k++;
    if (!names[k])
        return table_fail(table, error, "\"%.40s\" is not a section of a Pajek network", line);
    if (!end_section(reader, error))
        return false;
    if (k == VERTICES && reader->section == OTHER)
        return true;
    reader->cells = 0;
    /* A description is a remark, whichever section it stands in. */
    reader->section = !names[k + 1] ? NETWORK : k < OTHER ? (pajek_section)k : OTHER;
    if (k == NETWORK || k >= OTHER)
        return true;
    if (k == VERTICES)
        return read_vertex_count(reader, line, error);
    if (!reader->n)
        return table_fail(table, error, "\"*Vertices n\" must come before this");
    const char *colon = line + 1 + length + strspn(line + 1 + length, " \t");
    return *colon != ':' || check_relation(reader, colon + 1, error);
}

/* Cuts out the label at `text`. Pajek has no way to escape a quote, so quotes may be within. */
static char *cut_label(char *text)
{
    text += strspn(text, " \t");
    char *end = *text == '"' ? strchr(text + 1, '"') : NULL;
    while (end && end[1] && !isblank((unsigned char)end[1]))
        end = strchr(end + 1, '"');
    *(end ? end : text + strcspn(text, " \t")) = 0;
    return text + (end != NULL);
}

static bool read_vertex(pajek_reader *reader, char *line, expwalk_error *error)
{
    text_table *table = &reader->file->table;
    size_t length = strcspn(line, " \t");
    const char *label = cut_label(line + length);
    int32_t number, node = -1;
    line[length] = 0;
    if (!table_whole(table, line, "vertex", 1, reader->n, &number, error))
        return false;
    if (reader->labels && *label && !labels_add(reader->labels, label, &node, error))
        return table_blame(table, table->line, error);
    reader->number_labelled |= number_is_real(label);
    if (node != number - 1) {
        labels_free(reader->labels);
        reader->labels = NULL;
    }
    return true;
}

static bool add_line(pajek_reader *reader, int32_t i, int32_t j, double weight,
                     expwalk_error *error)
{
    bool edge = reader->section == EDGES || reader->section == EDGES_LIST ||
                (reader->section == MATRIX && reader->first_mode);
    return triplets_add(edge ? &reader->edges : &reader->file->entries, i, j, weight, error) ||
           table_blame(&reader->file->table, reader->file->table.line, error);
}

static bool read_matrix_row(pajek_reader *reader, expwalk_error *error)
{
    text_table *table = &reader->file->table;
    int64_t columns = matrix_columns(reader);
    for (int32_t k = 0; k < table->count; k++, reader->cells++) {
        double weight;
        if (reader->cells == matrix_cells(reader))
            return reader_fail_count(table, reader->cells + 1, reader->cells, "numbers of *Matrix",
                                     error);
        if (!table_number(table, table->cell[k], &weight, error) ||
            (weight != 0 &&
             !add_line(reader, (int32_t)(reader->cells / columns),
                       reader->first_mode + (int32_t)(reader->cells % columns), weight, error)))
            return false;
    }
    return true;
}

/* "[relation:] i j [weight] [how to draw it]", or in a list "i j k ...". */
static bool read_lines(pajek_reader *reader, expwalk_error *error)
{
    text_table *table = &reader->file->table;
    int32_t first = strchr(table->cell[0], ':') != NULL, count = table->count - first, i, j;
    char **cell = table->cell + first;
    bool list = reader->section == ARCS_LIST || reader->section == EDGES_LIST;
    if (first && !check_relation(reader, table->cell[0], error))
        return false;
    if (count < 2 - list)
        return table_fail(table, error, "the line lacks a vertex");
    double weight = 1;
    for (int32_t k = 2; k < count; k++)
        if (*cell[k] == '[' && strchr(cell[k], ']') && isdigit((unsigned char)cell[k][1]) &&
            strcmp(cell[k - 1], "l") != 0)
            return table_fail(table, error,
                              "a temporal network changes with time, and is no one matrix");
    bool weighted = !list && count > 2 &&
                    (!isalpha((unsigned char)*cell[2]) || number_is_real(cell[2]) || count == 3);
    if (!table_whole(table, cell[0], "vertex", 1, reader->n, &i, error) ||
        (weighted && !table_number(table, cell[2], &weight, error)))
        return false;
    for (int32_t k = 1; k < (list ? count : 2); k++)
        if (!table_whole(table, cell[k], "vertex", 1, reader->n, &j, error) ||
            !add_line(reader, i - 1, j - 1, weight, error))
            return false;
    return true;
}

static bool read_line(pajek_reader *reader, char *line, expwalk_error *error)
{
    text_table *table = &reader->file->table;
    line += strspn(line, " \t\f");
    if (!*line || strchr("%#/", *line)) {
        table->comment_lines += *line != 0;
        return true;
    }
    if (*line == '*')
        return start_section(reader, line, error);
    if (reader->section == NETWORK || reader->section == OTHER) {
        reader->other_lines++;
        return true;
    }
    if (reader->section == VERTICES)
        return read_vertex(reader, line, error);
    return table_cut(table, line, error) &&
           (!table->count ||
            (reader->section == MATRIX ? read_matrix_row : read_lines)(reader, error));
}

static void keep_labels(pajek_reader *reader)
{
    sparse_matrix *matrix = reader->file->matrix;
    bool labelled = reader->labels && labels_count(reader->labels) == reader->n;
    matrix_note(matrix, labelled ? "vertices by label" : "vertices by number");
    if (!labelled)
        return;
    if (!reader->number_labelled)
        labels_allow_numbers(reader->labels);
    matrix->labels = reader->labels;
    reader->labels = NULL;
}

/* Parallel lines add up, but two opposite arcs that an option makes edges are one. */
static bool assemble(pajek_reader *reader, expwalk_error *error)
{
    matrix_reader *file = reader->file;
    const triplet_list *edges = &reader->edges;
    bool arcs = file->entries.count;
    matrix_note(file->matrix, "Pajek network");
    bool mirror = reader_choose_mirror(file, arcs ? DIRECTION_DIRECTED : DIRECTION_UNDIRECTED);
    keep_labels(reader);
    int64_t mirrored = 0;
    for (size_t k = 0; k < edges->count; k++) {
        int32_t i = edges->rows[k], j = edges->columns[k];
        double weight = edges->values ? edges->values[k] : 1;
        bool back = arcs && !mirror && i != j;
        mirrored += back;
        if (!reader_add(file, i, j, weight, error) ||
            (back && !reader_add(file, j, i, weight, error)))
            return false;
    }
    triplets_free(&reader->edges);
    matrix_note_count(file->matrix, mirrored, "edge", "among the arcs mirrored");
    matrix_note_count(file->matrix, reader->other_lines, "line", "outside the network skipped");
    return reader_assemble(file, reader->n, mirror,
                           arcs && mirror ? DUPLICATES_MERGE : DUPLICATES_SUM, error);
}

bool pajek_read(matrix_reader *file, expwalk_error *error)
{
    pajek_reader reader = {.file = file, .labels = labels_new(false)};
    char *line = NULL;
    bool done = reader.labels || fail_memory(error);
    do
        done = done && table_next_line(&file->table, &line, error) &&
               (!line || read_line(&reader, line, error));
    while (done && line);
    done = done && end_section(&reader, error) &&
           (reader.n ||
            table_fail_at(&file->table, 0, error,
                          "there is no line \"*Vertices n\", with blanks between its words")) &&
           assemble(&reader, error);
    labels_free(reader.labels);
    triplets_free(&reader.edges);
    return done;
}

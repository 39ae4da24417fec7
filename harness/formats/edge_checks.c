#include "harness/formats/edge_checks.h"

#include <ctype.h>
#include <string.h>

#include "harness/formats/labels.h"

/* Some headers count each undirected edge twice. */
static bool check_complete(const edge_reader *reader, expwalk_error *error)
{
    int64_t count = (int64_t)reader->edges->count, promised = reader->layout.promised_edges;
    if (count >= promised || 2 * count == promised)
        return true;
    return table_fail(reader->table, error,
                      "the file is truncated: it ends after %lld of the %lld edges that line %lld "
                      "promises; if that is intended, remove that comment",
                      (long long)count, (long long)promised,
                      (long long)reader->layout.promise_line);
}

/* Among names, a first row whose two never occur again may be a header as well as an edge. */
static bool check_no_header(const edge_reader *reader, expwalk_error *error)
{
    const edge_layout *layout = &reader->layout;
    const triplet_list *edges = reader->edges;
    if (layout->numeric || layout->headed || layout->konect || layout->weight >= 0 ||
        (size_t)labels_count(reader->labels) == 2 * edges->count)
        return true;
    int32_t last = edges->columns[0];
    for (size_t k = 1; k < edges->count; k++)
        if (edges->rows[k] <= last || edges->columns[k] <= last)
            return true;
    const table_row *first = &reader->table->sample[layout->titles];
    return table_fail_at(reader->table, first->line, error,
                         "\"%.40s\" and \"%.40s\" occur nowhere else, and may be a header or an "
                         "edge: start a header with #, or put the header \"source\", \"target\" "
                         "above an edge",
                         first->cells.cell[0], first->cells.cell[1]);
}

/* A row that was skipped as a title may turn out to start with a node. */
static bool check_titles(const edge_reader *reader, expwalk_error *error)
{
    int32_t titles = reader->layout.numeric ? 0 : reader->layout.titles - reader->layout.headed;
    for (int32_t i = 0; i < titles; i++) {
        const table_row *row = &reader->table->sample[i];
        for (int32_t k = 0; k < 2 && k < row->cells.count; k++)
            if (labels_find(reader->labels, row->cells.cell[k]) >= 0)
                return table_fail_at(reader->table, row->line, error,
                                     "this may be a title or a malformed edge of node \"%.40s\": "
                                     "start a title with #",
                                     row->cells.cell[k]);
    }
    return true;
}

bool edge_checks_pass(const edge_reader *reader, expwalk_error *error)
{
    return check_complete(reader, error) && check_no_header(reader, error) &&
           check_titles(reader, error);
}

/* Lower case, without Latin accents, whether composed or combining, and without a final stop. */
static void fold_name(const char *name, char *folded)
{
    static const char latin[] = "aaaaaaaceeeeiiiidnoooooxouuuuyps"; /* U+00C0.. and U+00E0.. */
    for (const unsigned char *c = (const unsigned char *)name; *c; c++) {
        if (c[0] == 0xc3 && c[1])
            *folded++ = latin[*++c % 32];
        else if (c[0] == 0xcc && c[1])
            c++;
        else if (c[0] != '.' || c[1])
            *folded++ = (char)tolower(*c);
    }
    *folded = 0;
}

bool edge_checks_note_lookalikes(sparse_matrix *matrix, expwalk_error *error)
{
    node_labels *seen = labels_new(false);
    bool done = seen || fail_memory(error), alike = false;
    for (int32_t node = 0; done && !alike && node < matrix->n; node++) {
        label_buffer buffer;
        char folded[256] = "";
        int32_t before = labels_count(seen), ignored;
        const char *name = labels_name(matrix->labels, node, &buffer);
        if (strlen(name) < sizeof folded)
            fold_name(name, folded);
        if (!folded[0])
            continue;
        done = labels_add(seen, folded, &ignored, error);
        alike = done && labels_count(seen) == before;
    }
    labels_free(seen);
    if (alike)
        matrix_note(matrix, "some nodes differ only in case, accents or a full stop");
    return done;
}

/* What is known of a file whose format no mark names, and how strongly that speaks for one. */
#ifndef HARNESS_CLUES_H
#define HARNESS_CLUES_H

#include "harness/formats/matrix.h"
#include "harness/formats/table.h"

typedef enum {
    EVIDENCE_NONE,
    EVIDENCE_POSSIBLE, /* worth a hint, should the file be refused */
    EVIDENCE_LIKELY,   /* too likely for the file to be read as an edge list */
    EVIDENCE_STRONG,   /* no edge list, and the reader will check the guess against the rest */
    EVIDENCE_ENDING,   /* at least possible, and the file's name agrees */
    EVIDENCE_CERTAIN
} evidence;

typedef struct {
    const text_table *table;
    const table_row *row; /* the sampled rows after any title, if they start with a number */
    int32_t count;
    int64_t total; /* how many rows the file has from there; -1 if that is not yet known */
    const sparse_matrix *edges; /* the file as an edge list, once it has been read so; or NULL */
    bool declared;              /* a header or comment says that this is an edge list */
    bool oriented;              /* an option or comment gives a direction */
    bool hinted;                /* that, or it says something else about an edge list */
    int64_t line;               /* where the evidence is; a format may move it */
} file_clues;

file_clues clues_gather(const text_table *table, const matrix_options *options);

/* How many sampled rows come before the first that starts with a number; -1 if too many do. */
int32_t clues_titles(const text_table *table);

/* Whether the row is `count` whole numbers. */
bool clues_wholes(const cell_list *row, int32_t count, uint64_t *numbers);

/* Cuts the sample at blanks if that fits every row, and the suggested separator does not. */
bool clues_reconsider_separator(text_table *table, expwalk_error *error);

#endif

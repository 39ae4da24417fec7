/* Tables, apart from any format: {"head": [cell], "rows": [[cell]], "notes": [text]}.
 * A cell has a "text", and perhaps a smaller "detail", a "mark" that says how to stress it, and
 * "exact": the values that stand for it in CSV, one for each name in its heading's "exact". */
#ifndef HARNESS_REPORT_TABLE_H
#define HARNESS_REPORT_TABLE_H

#include "harness/report/view.h"

json_t *table_new(void);
json_t *table_head(const json_t *table);
json_t *table_add_row(json_t *table);
PRINTF_LIKE(2) void table_add_note(json_t *table, const char *format, ...);

/* Appends a cell to a row, and returns it. */
PRINTF_LIKE(2) json_t *add_cell(json_t *row, const char *format, ...);
json_t *add_number(json_t *row, double number, int digits);

/* Appends to a cell's "exact"; NULL is an empty value. */
void add_exact(json_t *cell, json_t *value);

/* One of "good", "bad", "open", "faint" and "paper". */
void mark_cell(json_t *cell, const char *mark);

/* A heading for each field, and a point's value for each. */
void add_key_headings(json_t *row, const json_t *keys);
void add_key_cells(json_t *row, const json_t *keys, const json_t *point);

/* A result with its interval and best if it is a time, or else the state of a point that is not
 * sound. The point may be NULL. */
json_t *add_result_heading(json_t *row, const char *label, const char *name);
json_t *add_result(json_t *row, const json_t *point, const char *name);

/* The table that a view asks for; NULL for none. */
json_t *table_of_view(const view *shown);
json_t *table_of_points(const view *shown);
json_t *table_of_ratios(const view *shown);
json_t *table_of_projection(const view *shown);

/* Every point with its answer, its check and its command. */
json_t *table_of_answers(const json_t *points);

/* The same for only those that are not sound or were not checked, without those not run. */
json_t *table_of_troubles(const json_t *points);

/* results/published/NAME.csv as {"names": [heading], "rows": [{heading: value}], "note": text};
 * NULL if there is no such file. */
json_t *published_read(const char *name);

#endif

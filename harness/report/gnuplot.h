/* Values as gnuplot's variables, arrays and data blocks. */
#ifndef HARNESS_REPORT_GNUPLOT_H
#define HARNESS_REPORT_GNUPLOT_H

#include "harness/records/answer.h"

/* gnuplot divides integers as integers. */
scalar real(double number);

scalar_list row_of(const scalar *values, size_t count);
#define ROW(...) row_of((scalar[]){__VA_ARGS__}, COUNT_OF(((scalar[]){__VA_ARGS__})))

void write_text_variable(FILE *out, const char *name, const char *text);

/* From counts by cause, such as "Points not drawn: 2 wrong, 3 not-run". With it a figure hides no
 * failure when it travels alone. */
void write_footnote(FILE *out, const char *name, dictionary left_out);

/* Their number, and `array PREFIX_KEY` for each of the keys that all the items have in this order.
 */
void write_arrays(FILE *out, const char *prefix, const char *keys, scalar_rows items);

/* Variables that give each column's number. */
void write_column_numbers(FILE *out, const char *prefix, word_list names);

/* Texts never enter a data block. */
void write_lines(FILE *out, scalar_rows lines);

#endif

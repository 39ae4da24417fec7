#include "harness/report/gnuplot.h"

#include <ctype.h>
#include <math.h>

#include "harness/report/markup.h"

enum {
    LABEL_START = 18, /* bytes */
    LABEL_END = 30,
    LONGEST_LABEL = LABEL_START + 3 + LABEL_END
};

/* The start of the UTF-8 character that holds this byte. */
static const char *character_at(const char *byte)
{
    while ((*byte & 0xc0) == 0x80)
        byte--;
    return byte;
}

/* A long label loses its middle: its start names the method, and its end the file. */
static const char *shortened(const char *text)
{
    size_t length = strlen(text);
    return length <= LONGEST_LABEL
               ? text
               : word_format("%.*s...%s", (int)(character_at(text + LABEL_START) - text), text,
                             character_at(text + length - LABEL_END));
}

static void write_value(FILE *out, scalar value)
{
    if (value.type == VALUE_TEXT)
        write_gnuplot_text(out, shortened(value.text));
    else if (scalar_is_number(value))
        fprintf(out, value.type == VALUE_INTEGER ? "%.0f" : "%.9e", value.number);
    else
        fputs(value.type == VALUE_NONE ? "NaN" : value.flag ? "1" : "0", out);
}

scalar real(double number)
{
    return isfinite(number) ? (scalar){VALUE_REAL, .number = number} : NO_SCALAR;
}

void write_arrays(FILE *out, const char *prefix, const char *keys, scalar_rows items)
{
    word_list names = words_split(keys, " ");
    fprintf(out, "%ss = %zu\n", prefix, items.count);
    for (size_t k = 0; items.count && k < names.count; k++) {
        fprintf(out, "array %s_%s[%zu] = [", prefix, names.items[k], items.count);
        for (size_t i = 0; i < items.count; i++) {
            write_value(out, items.items[i].items[k]);
            fputs(i + 1 < items.count ? ", " : "]\n", out);
        }
    }
}

scalar_list row_of(const scalar *values, size_t count)
{
    scalar_list row = {0};
    for (size_t i = 0; i < count; i++)
        LIST_ADD(row, values[i]);
    return row;
}

void write_text_variable(FILE *out, const char *name, const char *text)
{
    fprintf(out, "%s = ", name);
    write_gnuplot_text(out, text);
    fputc('\n', out);
}

void write_column_numbers(FILE *out, const char *prefix, word_list names)
{
    for (size_t k = 0; k < names.count; k++) {
        fputs(prefix, out);
        for (const char *at = names.items[k]; *at; at++)
            fputc(isalnum((unsigned char)*at) ? toupper((unsigned char)*at) : '_', out);
        fprintf(out, " = %zu\n", k + 1);
    }
}

void write_lines(FILE *out, scalar_rows lines)
{
    FOR_EACH (line, lines)
        for (size_t k = 0; k < line.count; k++) {
            write_value(out, line.items[k].type == VALUE_TEXT ? NO_SCALAR : line.items[k]);
            fputc(k + 1 < line.count ? ' ' : '\n', out);
        }
}

void write_footnote(FILE *out, const char *name, dictionary left_out)
{
    const char *counts = counts_text(left_out);
    write_text_variable(out, name, *counts ? word_format("Points not drawn: %s", counts) : "");
}

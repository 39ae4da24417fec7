#include <stdlib.h>

#include "harness/report/markup.h"

/* Row 0 is the head. */
static const json_t *row_at(const json_t *table, size_t r)
{
    return r ? json_array_get(record_at(table, "rows"), r - 1) : record_at(table, "head");
}

static void write_notes(FILE *out, const json_t *table, void (*write_text)(FILE *, const char *),
                        const char *before, const char *after)
{
    const json_t *notes = record_at(table, "notes");
    for (size_t i = 0; i < json_array_size(notes); i++) {
        fputs(before, out);
        write_text(out, word_at(notes, i));
        fputs(after, out);
    }
}

static void write_html_cell(FILE *out, const json_t *cell, const char *tag)
{
    fprintf(out, "<%s", tag);
    if (record_at(cell, "mark"))
        fprintf(out, " class=%s", record_text(cell, "mark"));
    fputc('>', out);
    write_html_text(out, record_text(cell, "text"));
    if (*record_text(cell, "detail")) {
        fputs(" <small>", out);
        write_html_text(out, record_text(cell, "detail"));
        fputs("</small>", out);
    }
    fprintf(out, "</%s>", tag);
}

void write_html_table(FILE *out, const json_t *table)
{
    fputs("<div class=wide><table>\n", out);
    for (size_t r = 0; row_at(table, r); r++) {
        fputs("<tr>", out);
        for (size_t c = 0; c < json_array_size(row_at(table, r)); c++)
            write_html_cell(out, json_array_get(row_at(table, r), c), r ? "td" : "th");
        fputs("</tr>\n", out);
    }
    fputs("</table></div>\n", out);
    write_notes(out, table, write_html_text, "<p class=note>", "</p>\n");
}

/* A new string. */
static json_t *markdown_cell(const json_t *cell)
{
    char *text = NULL;
    size_t length;
    FILE *out = open_memstream(&text, &length);
    if (!out)
        return json_string("?");
    const char *stress = record_is(cell, "mark", "bad") ? "**" : "";
    fputs(stress, out);
    write_markdown_text(out, record_text(cell, "text"));
    fputs(stress, out);
    if (*record_text(cell, "detail")) {
        fputs(" (", out);
        write_markdown_text(out, record_text(cell, "detail"));
        fputc(')', out);
    }
    fclose(out);
    json_t *escaped = json_string(text);
    free(text);
    return escaped;
}

static int characters(const char *text)
{
    int count = 0;
    for (; *text; text++)
        count += (*text & 0xc0) != 0x80;
    return count;
}

/* Columns are padded, up to a limit, so that the table also reads well in a terminal. */
static int column_width(const json_t *lines, size_t c)
{
    enum {
        NARROWEST = 3,
        WIDEST = 48
    };
    int width = NARROWEST;
    for (size_t r = 0; r < json_array_size(lines); r++) {
        int length = characters(word_at(json_array_get(lines, r), c));
        width = length > width && length <= WIDEST ? length : width;
    }
    return width;
}

/* Without texts, the rule under the head. */
static void write_markdown_line(FILE *out, const json_t *texts, const json_t *widths)
{
    for (size_t c = 0; c < json_array_size(widths); c++) {
        fprintf(out, "| %s", word_at(texts, c));
        for (int i = characters(word_at(texts, c));
             i < json_integer_value(json_array_get(widths, c)); i++)
            fputc(texts ? ' ' : '-', out);
        fputc(' ', out);
    }
    fputs("|\n", out);
}

void write_markdown_table(FILE *out, const json_t *table)
{
    json_t *lines = json_array(), *widths = json_array();
    for (size_t r = 0; row_at(table, r); r++) {
        json_t *line = push(lines, json_array());
        for (size_t c = 0; c < json_array_size(row_at(table, r)); c++)
            push(line, markdown_cell(json_array_get(row_at(table, r), c)));
    }
    for (size_t c = 0; c < json_array_size(row_at(table, 0)); c++)
        push(widths, json_integer(column_width(lines, c)));
    fputs("### ", out);
    write_markdown_text(out, record_text(table, "title"));
    fputs("\n\n", out);
    write_markdown_paragraph(out, record_text(table, "caption"));
    fputs(record_at(table, "caption") ? "\n\n" : "", out);
    for (size_t r = 0; r < json_array_size(lines); r++) {
        write_markdown_line(out, json_array_get(lines, r), widths);
        if (r == 0)
            write_markdown_line(out, NULL, widths);
    }
    write_notes(out, table, write_markdown_paragraph, "\n", "\n");
    RELEASE(widths, lines);
}

static void write_latex_cell(FILE *out, const json_t *cell)
{
    bool stacked = *record_text(cell, "detail");
    fputs(stacked ? "\\shortstack[r]{" : "", out);
    fputs(record_is(cell, "mark", "bad") ? "{\\bfseries " : "{", out);
    write_latex_text(out, record_text(cell, "text"));
    fputc('}', out);
    if (stacked) {
        fputs("\\\\{\\tiny ", out);
        write_latex_text(out, record_text(cell, "detail"));
        fputs("}}", out);
    }
}

void write_latex_table(FILE *out, const json_t *table)
{
    fputs("% ", out);
    write_latex_text(out, record_text(table, "title"));
    fprintf(out, "\n\\begin{tabular}{*{%zu}{r}}\n\\hline\n", json_array_size(row_at(table, 0)));
    for (size_t r = 0; row_at(table, r); r++) {
        for (size_t c = 0; c < json_array_size(row_at(table, r)); c++) {
            fputs(c ? " & " : "", out);
            write_latex_cell(out, json_array_get(row_at(table, r), c));
        }
        fputs(r ? " \\\\\n" : " \\\\\n\\hline\n", out);
    }
    fputs("\\hline\n\\end{tabular}\n", out);
    write_notes(out, table, write_latex_text, "\\par{\\footnotesize ", "}\n");
}

/* Numbers come in the fewest digits that read back the same. */
static void write_csv_value(FILE *out, const json_t *value)
{
    if (json_is_string(value)) {
        write_csv_text(out, json_string_value(value));
    } else if (json_is_boolean(value)) {
        fputs(json_is_true(value) ? "yes" : "no", out);
    } else if (json_is_number(value)) {
        char text[32];
        int digits = 15;
        do
            snprintf(text, sizeof text, "%.*g", digits++, json_number_value(value));
        while (strtod(text, NULL) != json_number_value(value));
        fputs(text, out);
    }
}

void write_csv_table(FILE *out, const json_t *table)
{
    for (size_t r = 0; row_at(table, r); r++) {
        for (size_t c = 0; c < json_array_size(row_at(table, r)); c++) {
            const json_t *cell = json_array_get(row_at(table, r), c);
            const json_t *exact = record_at(cell, "exact");
            for (size_t i = 0; i == 0 || i < json_array_size(exact); i++) {
                fputs(c || i ? "," : "", out);
                write_csv_value(out, exact ? json_array_get(exact, i) : record_at(cell, "text"));
            }
        }
        fputc('\n', out);
    }
}

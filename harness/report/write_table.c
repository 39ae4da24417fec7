#include <math.h>

#include "harness/report/markup.h"

static void write_notes(FILE *out, const report_table *table,
                        void (*write_text)(FILE *, const char *), const char *before,
                        const char *after)
{
    FOR_EACH (note, table->notes) {
        fputs(before, out);
        write_text(out, note);
        fputs(after, out);
    }
}

void write_html_tag(FILE *out, const char *tag, cell_mark mark)
{
    static const char *const classes[] = {"", "good", "bad", "open", "faint", "paper", "wrong"};
    fprintf(out, "<%s%s%s>", tag, mark ? " class=" : "", classes[mark]);
}

static void write_html_cell(FILE *out, const table_cell *cell, const char *tag)
{
    write_html_tag(out, tag, cell->mark);
    write_html_text(out, cell->text);
    if (*cell->detail) {
        fputs(" <small>", out);
        write_html_text(out, cell->detail);
        fputs("</small>", out);
    }
    fprintf(out, "</%s>", tag);
}

void write_html_table(FILE *out, const report_table *table)
{
    fputs("<div class=wide><table>\n", out);
    table_rows rows = table_shown(table);
    FOR_EACH (row, rows) {
        fputs("<tr>", out);
        FOR_EACH (cell, *row)
            write_html_cell(out, cell, row == rows.items[0] ? "th" : "td");
        fputs("</tr>\n", out);
    }
    fputs("</table></div>\n", out);
    write_notes(out, table, write_html_text, "<p class=note>", "</p>\n");
}

static bool is_stressed(const table_cell *cell)
{
    return cell->mark == MARK_BAD || cell->mark == MARK_WRONG;
}

static const char *markdown_cell(const table_cell *cell)
{
    word_builder text;
    FILE *out = word_begin(&text);
    const char *stress = is_stressed(cell) ? "**" : "";
    fputs(stress, out);
    write_markdown_text(out, cell->text);
    fputs(stress, out);
    if (*cell->detail) {
        fputs(" (", out);
        write_markdown_text(out, cell->detail);
        fputc(')', out);
    }
    return word_end(&text);
}

static int characters(const char *text)
{
    int count = 0;
    for (; *text; text++)
        count += (*text & 0xc0) != 0x80;
    return count;
}

/* Columns are padded, up to a limit, so that the table also reads well in a terminal. */
static int column_width(table_rows rows, size_t c)
{
    enum {
        NARROWEST = 3,
        WIDEST = 48
    };
    int width = NARROWEST;
    FOR_EACH (row, rows) {
        int length = characters(markdown_cell(row->items[c]));
        width = length > width && length <= WIDEST ? length : width;
    }
    return width;
}

/* Without a row, the rule under the head. */
static void write_markdown_line(FILE *out, const table_row *row, number_list widths)
{
    for (size_t c = 0; c < widths.count; c++) {
        const char *text = row ? markdown_cell(row->items[c]) : "";
        fprintf(out, "| %s", text);
        for (int i = characters(text); i < widths.items[c]; i++)
            fputc(row ? ' ' : '-', out);
        fputc(' ', out);
    }
    fputs("|\n", out);
}

void write_markdown_table(FILE *out, const report_table *table)
{
    number_list widths = {0};
    table_rows rows = table_shown(table);
    while (widths.count < rows.items[0]->count)
        LIST_ADD(widths, column_width(rows, widths.count));
    fputs("### ", out);
    write_markdown_text(out, table->title);
    fputs("\n\n", out);
    if (table->caption) {
        write_markdown_paragraph(out, table->caption);
        fputs("\n\n", out);
    }
    FOR_EACH (row, rows) {
        write_markdown_line(out, row, widths);
        if (row == rows.items[0])
            write_markdown_line(out, NULL, widths);
    }
    write_notes(out, table, write_markdown_paragraph, "\n", "\n");
}

/* The width in ems of a cell that is set as a paragraph; 0 for one that is short enough without. */
static int paragraph_width(const table_cell *cell, bool is_head)
{
    int length = characters(cell->text);
    int width = length > 56 ? 20 : length > 26 || characters(cell->detail) > 32 ? 11 : 0;
    if (is_head)
        width = length > 12 ? 6 : 0;
    /* A word that cannot be broken would run into the next column. */
    FOR_EACH (word, words_split(width ? cell->text : "", " /"))
        width = (int)fmax(width, ceil(0.5 * characters(word)));
    return width;
}

/* A detail stands below its text. */
static void write_latex_cell(FILE *out, const table_cell *cell, bool is_head)
{
    int width = paragraph_width(cell, is_head);
    if (width)
        fprintf(out, "\\parbox[t]{%dem}{\\raggedright", width);
    else
        fputs("\\begin{tabular}[t]{@{}l@{}}", out);
    fputs(is_stressed(cell)              ? "{\\bfseries "
          : cell->mark == MARK_PUBLISHED ? "{\\itshape "
                                         : "{",
          out);
    write_latex_text(out, cell->text);
    fputc('}', out);
    if (*cell->detail) {
        fputs("\\strut\\\\{\\scriptsize ", out);
        write_latex_text(out, cell->detail);
        fputc('}', out);
    }
    fputs(width ? "\\strut}" : "\\end{tabular}", out);
}

/* The columns of one part of a table: its keys, and those from `first` to before `end`. */
typedef struct {
    size_t keys, first, end;
} column_span;

/* Roughly, with the space between columns. */
static double printed_ems(table_rows rows, size_t c)
{
    double ems = 0;
    FOR_EACH (row, rows) {
        const table_cell *cell = row->items[c];
        int width = paragraph_width(cell, row == rows.items[0]);
        double line = fmax(0.5 * characters(cell->text), 0.4 * characters(cell->detail));
        ems = fmax(ems, width ? width : line);
    }
    return ems + 1;
}

/* As many columns from `first` on as can be shrunk to a line and still be read. */
static column_span span_from(const report_table *table, size_t first)
{
    const double line_ems = 60;
    table_rows rows = table_shown(table);
    column_span span = {table->keys, first, first};
    double ems = 0;
    for (size_t c = 0; c < span.keys; c++)
        ems += printed_ems(rows, c);
    for (; span.end < rows.items[0]->count; span.end++) {
        ems += printed_ems(rows, span.end);
        if (span.keys && span.end > first && ems > line_ems)
            break;
    }
    return span;
}

static void write_latex_row(FILE *out, const table_row *row, column_span span, bool is_head)
{
    for (size_t c = 0; c < span.end; c++)
        if (c < span.keys || c >= span.first) {
            fputs(c ? " & " : "", out);
            write_latex_cell(out, row->items[c], is_head);
        }
    fputs(" \\\\\n", out);
}

/* The head, and the rows that have an entry in this part; all, if it is the whole table. */
static table_rows rows_in(table_rows rows, column_span span)
{
    table_rows filled = {0};
    LIST_ADD(filled, rows.items[0]);
    FOR_EACH (row, ((table_rows){rows.items + 1, rows.count - 1})) {
        bool wanted = span.first == span.keys && span.end == row->count;
        for (size_t c = span.first; c < span.end; c++)
            wanted |= !word_is(row->items[c]->text, "–");
        if (wanted)
            LIST_ADD(filled, row);
    }
    return filled;
}

static void write_latex_span(FILE *out, table_rows rows, column_span span)
{
    const double most_rows = 16; /* of a piece; all are about as long, so that none is a stub */
    double body = fmax((double)rows.count - 1, 1);
    size_t piece = (size_t)ceil(body / ceil(body / most_rows));
    for (size_t first = 1; first == 1 || first < rows.count; first += piece) {
        fprintf(out,
                "\\par\\smallskip\\noindent\\fitted{\\begin{tabular}{*{%zu}{l}}\n\\hline\\noalign{"
                "\\smallskip}\n",
                span.keys + span.end - span.first);
        write_latex_row(out, rows.items[0], span, true);
        fputs("\\hline\\noalign{\\smallskip}\n", out);
        for (size_t r = first; r < first + piece && r < rows.count; r++)
            write_latex_row(out, rows.items[r], span, false);
        fputs("\\hline\n\\end{tabular}}\n", out);
    }
}

/* In pieces that fit on a page. A document may define \fitted to shrink each to its width. */
void write_latex_table(FILE *out, const report_table *table)
{
    table_rows rows = table_shown(table);
    fputs("% ", out);
    write_latex_text(out, table->title);
    fputs("\n\\providecommand{\\fitted}[1]{#1}\n", out);
    column_span span = {.end = table->keys};
    do {
        span = span_from(table, span.end);
        write_latex_span(out, rows_in(rows, span), span);
    } while (span.end < rows.items[0]->count);
    write_notes(out, table, write_latex_text, "\\par\\nopagebreak{\\footnotesize ", "\\par}\n");
}

void write_csv_table(FILE *out, const report_table *table)
{
    FOR_EACH (row, table->rows) {
        const char *separator = "";
        FOR_EACH (cell, *row) {
            scalar text = scalar_of_text(cell->text);
            FOR_EACH (value, cell->exact.count ? cell->exact : ((scalar_list){&text, 1})) {
                fputs(separator, out);
                separator = ",";
                if (value.type == VALUE_TEXT)
                    write_csv_text(out, value.text);
                else if (value.type != VALUE_NONE)
                    fputs(scalar_text(value), out);
            }
        }
        fputc('\n', out);
    }
}

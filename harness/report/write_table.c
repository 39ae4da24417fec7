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

static void write_html_cell(FILE *out, const table_cell *cell, const char *tag)
{
    static const char *const classes[] = {"", "good", "bad", "open", "faint", "paper", "wrong"};
    fprintf(out, "<%s%s%s>", tag, cell->mark ? " class=" : "", classes[cell->mark]);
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
    FOR_EACH (row, table->rows) {
        fputs("<tr>", out);
        FOR_EACH (cell, *row)
            write_html_cell(out, cell, row == table_head(table) ? "th" : "td");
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
static int column_width(const report_table *table, size_t c)
{
    enum {
        NARROWEST = 3,
        WIDEST = 48
    };
    int width = NARROWEST;
    FOR_EACH (row, table->rows) {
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
    while (widths.count < table_head(table)->count)
        LIST_ADD(widths, column_width(table, widths.count));
    fputs("### ", out);
    write_markdown_text(out, table->title);
    fputs("\n\n", out);
    if (table->caption) {
        write_markdown_paragraph(out, table->caption);
        fputs("\n\n", out);
    }
    FOR_EACH (row, table->rows) {
        write_markdown_line(out, row, widths);
        if (row == table_head(table))
            write_markdown_line(out, NULL, widths);
    }
    write_notes(out, table, write_markdown_paragraph, "\n", "\n");
}

static void write_latex_cell(FILE *out, const table_cell *cell)
{
    fputs(*cell->detail ? "\\shortstack[r]{" : "", out);
    fputs(is_stressed(cell) ? "{\\bfseries " : "{", out);
    write_latex_text(out, cell->text);
    fputc('}', out);
    if (*cell->detail) {
        fputs("\\\\{\\tiny ", out);
        write_latex_text(out, cell->detail);
        fputs("}}", out);
    }
}

void write_latex_table(FILE *out, const report_table *table)
{
    fputs("% ", out);
    write_latex_text(out, table->title);
    fprintf(out, "\n\\begin{tabular}{*{%zu}{r}}\n\\hline\n", table_head(table)->count);
    FOR_EACH (row, table->rows) {
        for (size_t c = 0; c < row->count; c++) {
            fputs(c ? " & " : "", out);
            write_latex_cell(out, row->items[c]);
        }
        fputs(row == table_head(table) ? " \\\\\n\\hline\n" : " \\\\\n", out);
    }
    fputs("\\hline\n\\end{tabular}\n", out);
    write_notes(out, table, write_latex_text, "\\par{\\footnotesize ", "}\n");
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

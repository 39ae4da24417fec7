/* The report for print. It needs only LaTeX's base packages. */
#include "harness/report/document.h"
#include "harness/report/markup.h"

#define LONGEST_LIST 45 /* rows of a table that has no files, such as the points that failed */

static const char preamble[] =
    "\\documentclass[a4paper]{article}\n"
    "\\usepackage[margin=2cm]{geometry}\n"
    "\\usepackage{graphicx}\n"
    "\\usepackage[hidelinks,pdftitle={expwalk report}]{hyperref}\n"
    "\\setlength{\\parindent}{0pt}\\setlength{\\parskip}{5pt}\\setlength{\\tabcolsep}{4pt}\n"
    "\\setcounter{secnumdepth}{0}\\sloppy\\raggedbottom\\interlinepenalty=10000\n"
    "\\newsavebox{\\fittedbox}\n"
    "\\newcommand{\\fitted}[1]{\\sbox{\\fittedbox}{\\small #1}%\n"
    "  "
    "\\ifdim\\wd\\fittedbox>\\linewidth\\sbox{\\fittedbox}{\\resizebox{\\linewidth}{!}{\\usebox{"
    "\\fittedbox}}}\\fi\n"
    "  \\ifdim\\dimexpr\\ht\\fittedbox+\\dp\\fittedbox>0.85\\textheight\n"
    "    \\resizebox*{!}{0.85\\textheight}{\\usebox{\\fittedbox}}\\else\\usebox{\\fittedbox}\\fi}\n"
    "% A name may hold characters that the fonts lack.\n"
    "\\makeatletter\\def\\UTFviii@undefined@err#1{?}\\def\\TextSymbolUnavailable#1{?}"
    "\\makeatother\n"
    "\\begin{document}\n"
    "{\\LARGE\\bfseries expwalk report\\par}\n";

/* The text between two pieces of LaTeX; nothing if it is NULL or empty. */
static void write_element(FILE *out, const char *open, const char *text, const char *close)
{
    if (!text || !*text)
        return;
    fputs(open, out);
    write_latex_text(out, text);
    fputs(close, out);
}

/* The detail stays out of the bookmarks. */
static void write_heading(FILE *out, const char *command, const char *text, const char *detail)
{
    fprintf(out, "\\%s{", command);
    write_latex_text(out, text);
    write_element(out, "\\texorpdfstring{ \\textmd{\\normalsize(", detail, ")}}{}");
    fputs("}\n", out);
}

static void write_block(FILE *out, const block *each)
{
    if (each->kind == BLOCK_HEADING) {
        write_heading(out, "section", each->text, each->detail);
    } else if (each->kind == BLOCK_SUBHEADING || each->kind == BLOCK_FOLD) {
        write_element(out, "\\subsubsection*{", each->text, "}\n");
    } else if (each->kind == BLOCK_TEXT) {
        write_element(out, "\\textbf{", each->lead, "} ");
        write_element(out, each->mark == MARK_WRONG ? "{\\bfseries " : "{", each->text, "}\\par\n");
    } else if (each->kind == BLOCK_NOTE) {
        write_element(out, "{\\small ", each->text, "\\par}\n");
    } else if (each->kind == BLOCK_FIGURE && each->figure->missing) {
        write_element(out, "No figure: ", each->figure->missing, "\\par\n");
    } else if (each->kind == BLOCK_FIGURE) {
        fprintf(
            out,
            "\\fitted{\\includegraphics[scale=0.7,type=pdf,ext=.pdf,read=.pdf]{figures/%s}}\\par\n",
            each->figure->name);
    } else if (each->kind == BLOCK_TABLE && each->name) {
        fprintf(out, "\\input{tables/%s.tex}\\par\n", each->name);
    } else if (each->kind == BLOCK_TABLE && each->table->rows.count > 1 + LONGEST_LIST) {
        fputs("This list is too long for print; report.html has it.\\par\n", out);
    } else if (each->kind == BLOCK_TABLE) {
        write_latex_table(out, each->table);
    }
}

/* A text introduces a table or a figure, and a note explains it. */
static bool belong_together(block_kind first, block_kind second)
{
    return second == BLOCK_NOTE ||
           (first == BLOCK_TEXT && (second == BLOCK_TABLE || second == BLOCK_FIGURE));
}

/* Either what is in the open, or else each outermost fold under its own heading. */
static void write_part(FILE *out, document blocks, bool folded)
{
    int depth = 0;
    bool begun = false;
    block_kind before = BLOCK_HEADING;
    FOR_EACH (each, blocks) {
        bool outermost = each.kind == BLOCK_FOLD && depth == 0;
        depth += (each.kind == BLOCK_FOLD) - (each.kind == BLOCK_UNFOLD);
        if (folded && outermost) {
            fputs(begun ? "" : "\\clearpage\\section{Appendix}\n", out);
            begun = true;
            write_heading(out, "subsection", each.text, each.detail);
        } else if (folded == (depth > 0) && !each.only_on_screen) {
            fputs(belong_together(before, each.kind) ? "\\nopagebreak\n" : "", out);
            write_block(out, &each);
            before = each.kind;
        }
    }
}

void write_latex_document(FILE *out, document blocks)
{
    fputs(preamble, out);
    write_part(out, blocks, false);
    write_part(out, blocks, true);
    fputs("\\end{document}\n", out);
}

#include "harness/report/html.h"

#include <string.h>

#include "harness/report/claims.h"
#include "harness/report/markup.h"
#include "harness/report/table.h"

static const char page_head[] =
    "<!DOCTYPE html>\n<html lang=en>\n<meta charset=utf-8>\n"
    "<meta name=viewport content='width=device-width, initial-scale=1'>\n"
    "<meta http-equiv=Content-Security-Policy "
    "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
    "<title>expwalk report</title>\n<style>\n"
    "body { font: 15px/1.45 system-ui, sans-serif; color: #1c1c1c; background: #fff;\n"
    "       max-width: 76em; margin: 2em auto; padding: 0 1.5em }\n"
    "p { max-width: 58em }\n"
    "h2 { margin-top: 2em; border-bottom: 1px solid #bbb }\n"
    "h2 small { display: inline; font-size: 65% }\n"
    "a { color: #005a9c }\n"
    "nav a { margin-right: .8em; white-space: nowrap }\n"
    "img { max-width: 100%; display: block; margin: 1em 0 }\n"
    "summary { cursor: pointer; margin: .4em 0 }\n"
    ".wide { overflow-x: auto }\n"
    "table { border-collapse: collapse; margin: .6em 0; font-variant-numeric: tabular-nums }\n"
    "th, td { padding: .25em .6em; text-align: left; vertical-align: top }\n"
    "th { border-bottom: 2px solid #555 }\n"
    "td { border-bottom: 1px solid #ddd }\n"
    "small { display: block; font-size: 75%; font-weight: normal; color: #555;\n"
    "        white-space: nowrap }\n"
    ".note { font-size: 88%; color: #555; margin: .3em 0 }\n"
    ".good, .bad, .open { font-weight: 600; white-space: nowrap }\n"
    ".good { background: #d8ecf8 }\n"
    ".bad { background: #fbdcc6 }\n"
    ".open { background: #efefef; font-weight: normal }\n"
    ".faint { color: #767676; white-space: nowrap }\n"
    ".paper { background: #faf7ea; font-style: italic }\n"
    "</style>\n<h1>expwalk report</h1>\n";

static const char verdict_guide[] =
    "<p>The claims are those of Acebrón, Herrero and Monteiro, <i>A highly parallel algorithm for "
    "computing the action of a matrix exponential on a vector based on a multilevel Monte Carlo "
    "method</i>. The <i>stepped</i> walker is the paper's loop; the <i>event</i> walker draws the "
    "same distribution and visits only the jumps.</p>\n";

static const char rule_guide[] =
    "<p class=note>A claim holds if all its parts do, and does not hold if one of them does not. "
    "Each part is judged on the largest size that can tell. A number is judged with its range, in "
    "brackets: two standard errors for a slope; for a ratio of times, what the two intervals "
    "allow, and at least 5% (25% for single runs). A range that straddles a limit cannot "
    "tell.</p>\n";

static const char timing_guide[] =
    "<p>A time is set-up plus solve, without loading the matrix. It is the median of the repeats; "
    "below it stand the median's 95% interval (with fewer than 6 repeats, their range) and the "
    "best. Error bars on times show the same interval. A point whose answer is wrong or "
    "unreliable, or that did not finish, shows its state instead.</p>\n";

/* Nothing for an empty text. */
static void write_element(FILE *out, const char *open, const char *text, const char *close)
{
    if (!*text)
        return;
    fputs(open, out);
    write_html_text(out, text);
    fputs(close, out);
}

/* As an image, in which a browser runs nothing; percent-encoding is shorter than base64. */
static void write_image(FILE *out, const char *svg, const char *title)
{
    write_element(out, "<img alt=\"", title, "\"");
    fputs(" src=\"data:image/svg+xml;charset=utf-8,", out);
    for (const unsigned char *at = (const unsigned char *)svg; *at; at++)
        if (*at <= ' ')
            fputs(at[1] <= ' ' ? "" : " ", out);
        else if (*at == '"' || strchr("%#&", *at))
            fprintf(out, "%%%02X", *at);
        else
            fputc(*at, out);
    fputs("\">\n", out);
}

static void write_view(FILE *out, const json_t *shown, bool is_main)
{
    enum {
        LONGEST_OPEN_TABLE = 6
    };
    const json_t *table = record_at(shown, "table");
    const char *svg = record_text(shown, "svg");
    write_element(out, "<h3>", is_main ? "" : record_text(shown, "title"), "</h3>\n");
    write_element(out, "<p>", record_text(shown, "caption"), "</p>\n");
    write_element(out, "<p class=open>No figure: ", record_text(shown, "missing"), "</p>\n");
    if (*svg)
        write_image(out, svg, record_text(shown, "title"));
    bool folded = *svg && json_array_size(record_at(table, "rows")) > LONGEST_OPEN_TABLE;
    fputs(folded ? "<details><summary>The numbers</summary>\n" : "", out);
    if (table)
        write_html_table(out, table);
    fputs(folded ? "</details>\n" : "", out);
}

static void write_section(FILE *out, const json_t *section)
{
    json_t *shown;
    size_t i;
    write_element(out, "<h2 id=\"", record_text(section, "name"), "\">");
    write_html_text(out, record_text(section, "title"));
    write_element(out, " <small>size ", record_text(section, "size"), "</small>");
    fputs("</h2>\n", out);
    write_element(out, "<p class=open>", record_text(section, "unfinished"), "</p>\n");
    json_array_foreach (record_at(section, "views"), i, shown)
        write_view(out, shown, i == 0);
    size_t troubles = json_array_size(record_at(section, "troubles/rows"));
    if (!troubles)
        return;
    fprintf(out, "<details><summary>Points without a checked, right answer: %zu</summary>\n",
            troubles);
    write_html_table(out, record_at(section, "troubles"));
    fputs("</details>\n", out);
}

static bool has_evidence(const json_t *claims)
{
    json_t *claim, *row;
    size_t c, r;
    json_array_foreach (claims, c, claim)
        json_array_foreach (record_at(claim, "evidence/rows"), r, row)
            if (!record_is(json_array_get(row, json_array_size(row) - 1), "text", "no records"))
                return true;
    return false;
}

static void write_claims(FILE *out, const json_t *claims)
{
    json_t *verdicts = table_of_verdicts(claims), *claim;
    bool judged = has_evidence(claims);
    size_t i;
    fputs(judged ? "<h2>The paper's claims</h2>\n"
                 : "<details><summary>The paper's claims cannot be told from these records, which "
                   "hold none of its experiments</summary>\n",
          out);
    fputs(verdict_guide, out);
    write_html_table(out, verdicts);
    fprintf(out, "<h3>Rules and evidence</h3>\n%s", rule_guide);
    json_array_foreach (claims, i, claim) {
        fprintf(out, "<details open><summary><b>%zu.</b> ", i + 1);
        write_element(out, "<b>", record_text(claim, "statement"), "</b></summary>\n");
        write_element(out, "<p>Rule: ", record_text(claim, "rule"), "</p>\n");
        write_html_table(out, record_at(claim, "evidence"));
        fputs("</details>\n", out);
    }
    fputs(judged ? "" : "</details>\n", out);
    json_decref(verdicts);
}

void write_html_page(FILE *out, const json_t *page)
{
    json_t *section;
    size_t i;
    fputs(page_head, out);
    fputs("<nav>\n", out);
    json_array_foreach (record_at(page, "sections"), i, section) {
        write_element(out, "<a href=\"#", record_text(section, "name"), "\">");
        write_element(out, "", record_text(section, "name"), "</a>\n");
    }
    fputs("</nav>\n", out);
    write_claims(out, record_at(page, "claims"));
    fprintf(out, "<h2>How it was measured</h2>\n%s", timing_guide);
    write_html_table(out, record_at(page, "runs"));
    json_array_foreach (record_at(page, "sections"), i, section)
        write_section(out, section);
    fputs("</html>\n", out);
}

static void add_run(json_t *row, const json_t *run)
{
    add_cell(row, "%s", record_text(run, "date"));
    put(add_cell(row, "%s", record_text(run, "machine/processor")), "detail",
        json_sprintf("%s cores, %s, %s GB", numeral_of(record_number(run, "machine/cores"), 6).text,
                     record_text(run, "machine/isa"),
                     numeral_of(record_number(run, "machine/memory_bytes") / 1e9, 3).text));
    put(add_cell(row, "%s", record_text(run, "build/version")), "detail",
        json_sprintf("commit %s", record_text(run, "build/commit")));
    add_cell(row, "%s %s", record_text(run, "build/compiler"), record_text(run, "build/flags"));
}

json_t *table_of_runs(const json_t *runs)
{
    json_t *table = table_new(), *seen = json_object(), *run;
    const char *headings[] = {"first run", "machine", "expwalk", "compiler"};
    for (size_t i = 0; i < sizeof headings / sizeof *headings; i++)
        add_cell(table_head(table), "%s", headings[i]);
    size_t i;
    json_array_foreach (runs, i, run) {
        json_t *id = json_sprintf(
            "%s %s %s %g", record_text(run, "build/code"), record_text(run, "build/flags"),
            record_text(run, "machine/processor"), record_number(run, "machine/cores"));
        if (!json_object_get(seen, json_string_value(id)))
            add_run(table_add_row(table), run);
        put(seen, json_string_value(id), json_true());
        json_decref(id);
    }
    if (json_object_size(seen) > 1)
        table_add_note(table, "These records mix builds or machines: compare times with care.");
    json_decref(seen);
    return table;
}

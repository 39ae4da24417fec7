#include "harness/report/html.h"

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
    "nav { margin-top: 1em }\n"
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
    ".wrong, .wrong small, .wrong a { background: #b3001b; color: #fff }\n"
    ".wrong { font-weight: 600 }\n"
    "p.wrong { max-width: none; margin: .3em 0; padding: .5em 1em; font-size: 115% }\n"
    ".open { background: #efefef; font-weight: normal }\n"
    ".faint { color: #767676; white-space: nowrap }\n"
    ".paper { background: #faf7ea; font-style: italic }\n"
    "</style>\n<h1>expwalk report</h1>\n";

static const char timing_guide[] =
    "<p>A time is set-up plus solve, without loading the matrix. It is the median of the repeats; "
    "below it stand the median's 95% interval (with fewer than 6 repeats, their range) and the "
    "best. Error bars on times show the same interval. A point whose answer is wrong or "
    "unreliable, or that did not finish, shows its state instead.</p>\n";

void write_html_element(FILE *out, const char *open, const char *text, const char *close)
{
    if (!text || !*text)
        return;
    fputs(open, out);
    write_html_text(out, text);
    fputs(close, out);
}

/* As an image, in which a browser runs nothing; percent-encoding is shorter than base64. */
static void write_image(FILE *out, const char *svg, const char *title)
{
    write_html_element(out, "<img alt=\"", title, "\"");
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

static void write_view(FILE *out, const page_view *shown)
{
    enum {
        LONGEST_OPEN_TABLE = 7 /* with its head */
    };
    write_html_element(out, "<h3>", shown->heading, "</h3>\n");
    write_html_element(out, "<p>", shown->caption, "</p>\n");
    write_html_element(out, "<p class=open>No figure: ", shown->missing, "</p>\n");
    if (shown->svg)
        write_image(out, shown->svg, shown->title);
    if (!shown->table)
        return;
    bool folded = shown->svg && shown->table->rows.count > LONGEST_OPEN_TABLE;
    fputs(folded ? "<details><summary>The numbers</summary>\n" : "", out);
    write_html_table(out, shown->table);
    fputs(folded ? "</details>\n" : "", out);
}

static void write_section(FILE *out, const page_section *section)
{
    const experiment_record *experiment = section->experiment;
    size_t listed = experiment->points.count, troubles = section->troubles->rows.count - 1;
    write_html_element(out, "<h2 id=\"", section->name, "\">");
    write_html_text(out, experiment->title);
    write_html_element(out, " <small>size ", experiment->size, "</small>");
    fputs("</h2>\n", out);
    if (experiment->measured.count < listed)
        fprintf(out, "<p class=open>%zu of its %zu points have no record.</p>\n",
                listed - experiment->measured.count, listed);
    write_html_element(out, "<p>", section->caption, "</p>\n");
    FOR_EACH (shown, section->views)
        write_view(out, &shown);
    if (!troubles)
        return;
    fprintf(out, "<details><summary>Points without a checked, right answer: %zu</summary>\n",
            troubles);
    write_html_table(out, section->troubles);
    fputs("</details>\n", out);
}

static void write_alarm(FILE *out, const page_section *section)
{
    write_html_element(out, "<p class=wrong>Wrong answers in the experiment <a href=\"#",
                       section->name, "\">");
    write_html_element(out, "", section->name, "</a>");
    write_html_element(out, ", from ", section->wrong, ".</p>\n");
}

void write_html_page(FILE *out, const report_page *page)
{
    fputs(page_head, out);
    FOR_EACH (section, page->sections)
        if (*section.wrong)
            write_alarm(out, &section);
    FOR_EACH (note, page->runs->notes)
        write_html_element(out, "<p class=open>", note, "</p>\n");
    fputs(page->sections.count > 1 ? "<nav>\n" : "<nav hidden>\n", out);
    FOR_EACH (section, page->sections) {
        write_html_element(out, "<a href=\"#", section.name, "\">");
        write_html_element(out, "", section.name, "</a>\n");
    }
    fprintf(out, "</nav>\n%s", page->chapter);
    FOR_EACH (section, page->sections)
        write_section(out, &section);
    fprintf(out, "<h2>How it was measured</h2>\n%s", timing_guide);
    write_html_table(out, page->runs);
    fputs("</html>\n", out);
}

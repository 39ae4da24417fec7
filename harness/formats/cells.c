#include "harness/formats/cells.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "harness/formats/number.h"

enum {
    LONGEST_TUPLE = 256 /* bytes */
};

static bool is_blank(char c, char separator)
{
    return c == ' ' || (c == '\t' && separator != '\t') || c == '\f';
}

static char *skip_blanks(char *text, char separator)
{
    while (is_blank(*text, separator))
        text++;
    return text;
}

static bool ends_cell(const char *text, char separator)
{
    return !*text || *text == separator || (separator == ' ' && is_blank(*text, separator));
}

/* The quote that closes the one at `text`, or NULL. A doubled quote stands for itself. */
static char *closing_quote(const char *text)
{
    char *quote = strchr(text + 1, *text);
    while (quote && quote[1] == *text)
        quote = strchr(quote + 2, *text);
    return quote;
}

/* Moves the quoted text to `cell`, where the opening quote is, and returns its new end. */
static char *unquote(char *cell, const char *closing)
{
    char quote = *cell, *to = cell;
    for (const char *from = cell + 1; from < closing; from += *from == quote ? 2 : 1)
        *to++ = *from;
    return to;
}

/* The bracket that closes a tuple such as (0, 1) or ((0, 1), 2) at `text`, or NULL. */
static char *closing_bracket(const char *text)
{
    int depth = 0;
    for (const char *c = text; (depth || c == text) && *c && c - text < LONGEST_TUPLE; c++) {
        depth += (*c == '(' || *c == '[') - (depth && (*c == ')' || *c == ']'));
        if (!depth && c > text)
            return (char *)c;
    }
    return NULL;
}

/* Where a cell's plain text starts, after any dictionary or tuple. */
static char *skip_group(char *cell)
{
    if (*cell == '{' && (cell[1] == '\'' || cell[1] == '"'))
        return strchr(cell, '}') ? strrchr(cell, '}') : strchr(cell, 0);
    char *closing = *cell == '(' || *cell == '[' ? closing_bracket(cell) : NULL;
    return closing ? closing : cell;
}

/* Finds where the cell's text ends, and returns the separator after it. NULL: a stray quote. */
static char *measure_cell(char *cell, char separator, char **end)
{
    char *closing = *cell == '"' || *cell == '\'' ? closing_quote(cell) : NULL;
    if (closing) {
        char *after = separator == ' ' ? closing + 1 : skip_blanks(closing + 1, separator);
        if (ends_cell(after, separator)) {
            *end = unquote(cell, closing);
            return after;
        }
    }
    if (*cell == '"')
        return NULL;
    char *next = skip_group(cell);
    /* No separator is a digit, and most cells are nothing else. */
    while ((*next >= '0' && *next <= '9') || !ends_cell(next, separator))
        next++;
    for (*end = next; *end > cell && is_blank((*end)[-1], separator);)
        --*end;
    return next;
}

static bool add_cell(cell_list *cells, char *cell, expwalk_error *error)
{
    if (cells->count == cells->capacity) {
        int32_t capacity = 2 * cells->capacity + 8;
        char **grown = realloc(cells->cell, (size_t)capacity * sizeof *grown);
        if (!grown)
            return fail_memory(error);
        cells->cell = grown;
        cells->capacity = capacity;
    }
    cells->cell[cells->count++] = cell;
    return true;
}

/* In the first two cells # may start a name, unless a blank follows it. */
static bool starts_remark(const char *text, int32_t position)
{
    return (*text == '#' || *text == '%') && (position >= 2 || !text[1] || text[1] == ' ');
}

bool cells_split(char *line, char separator, cell_list *cells, expwalk_error *error)
{
    /* Tabs and spaces get mixed between numbers; only names hold spaces. */
    if (separator == '\t' && strchr(line, ' ') &&
        (!strchr(line, '\t') || !line[strspn(line, "0123456789+-.,eE \t")]))
        separator = ' ';
    cells->count = 0;
    for (bool more = true; more;) {
        char *cell = skip_blanks(line, separator), *end;
        if (!*cell || (separator == ' ' && starts_remark(cell, cells->count)))
            break;
        line = measure_cell(cell, separator, &end);
        if (!line)
            return fail(error, "a quote is not closed where its cell ends: %.40s", cell);
        more = *line != 0;
        line += more;
        *end = 0;
        if (!add_cell(cells, cell, error))
            return false;
    }
    while (cells->count && !cells->cell[cells->count - 1][0])
        cells->count--;
    return true;
}

/* The first `wanted` outside quotes, tuples, dictionaries and remarks, or NULL. */
static const char *find_bare(const char *line, char wanted)
{
    bool quoted = false;
    for (const char *c = line; *c; c++) {
        const char *closing = c == line || strchr(" \t,;|", c[-1]) ? closing_bracket(c) : NULL;
        if (*c == '"')
            quoted = !quoted;
        else if (!quoted && *c == wanted)
            return c;
        else if (!quoted && closing)
            c = closing;
        else if (!quoted && c > line && c[-1] == ' ' && (*c == '{' || starts_remark(c, 0)))
            break;
    }
    return NULL;
}

/* Whether the comma is that of "1 0,5" or "a b 0,5". */
static bool is_decimal_comma(const char *line, const char *comma)
{
    if (comma == line || !isdigit((unsigned char)comma[-1]) || !isdigit((unsigned char)comma[1]))
        return false;
    double number;
    const char *end = number_scan_marked(line, ',', &number);
    if (end && *end == ' ' && number_scan(end, &number))
        return true;
    int gaps = 0;
    for (const char *c = line + 1; c < comma; c++)
        gaps += c[-1] != ' ' && *c == ' ';
    return gaps == 2 && number_is_real(comma + 1);
}

/* Whether a blank alone parts NetworkX's attributes from the nodes, whatever their names hold. */
static bool has_spaced_attributes(const char *line)
{
    const char *brace = strstr(line, " {");
    return brace && brace > line && !strchr(",;|", brace[-1]) && brace[2] && strchr("}'", brace[2]);
}

static char suggest_separator(const char *line)
{
    const char *text = line + strspn(line, " \t"), *tab = find_bare(text, '\t');
    bool padding = tab && (!tab[strspn(tab, " \t")] || strchr(",;", tab[-1]));
    if (tab && !padding)
        return '\t';
    if (has_spaced_attributes(text))
        return ' ';
    if (find_bare(text, ';'))
        return ';';
    const char *comma = find_bare(text, ',');
    if (comma && !is_decimal_comma(text, comma))
        return ',';
    return find_bare(text, '|') && !strchr(text, ' ') ? '|' : ' ';
}

char cells_separator(char *const *lines, int32_t count)
{
    int32_t votes[128] = {0};
    char best = ' ';
    for (int32_t i = 0; i < count; i++) {
        char separator = suggest_separator(lines[i]);
        if (++votes[(int)separator] >= votes[(int)best])
            best = separator;
    }
    return best;
}

#include "harness/problems/fem/msh_scan.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "harness/common/memory.h"

enum {
    MAX_DIGITS = 18,
    MAX_ITEMS = 1 << 28, /* so that four corners for each can be counted in 31 bits */
    SMALL_BYTES = 1 << 24
};

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static char *skip_blanks(char *text)
{
    while (is_blank(*text))
        text++;
    return text;
}

bool scan_advance(msh_scanner *scanner)
{
    do {
        if (!text_next(scanner->reader, &scanner->rest, scanner->error))
            return false;
        if (scanner->rest)
            scanner->rest = skip_blanks(scanner->rest);
    } while (scanner->rest && !*scanner->rest);
    return true;
}

bool scan_line(msh_scanner *scanner)
{
    return scan_advance(scanner) && (scanner->rest || scan_fail(scanner, "the mesh is truncated"));
}

bool scan_is(const msh_scanner *scanner, const char *word)
{
    size_t length = strlen(word);
    return strncmp(scanner->rest, word, length) == 0 && !*skip_blanks(scanner->rest + length);
}

bool scan_keyword(msh_scanner *scanner, const char *word)
{
    if (!scan_line(scanner))
        return false;
    return scan_is(scanner, word) ||
           scan_fail(scanner, "expected %s, not '%.40s'", word, scanner->rest);
}

static bool fail_field(msh_scanner *scanner, const char *wanted)
{
    if (!*scanner->rest)
        return scan_fail(scanner, "the line ends where %s is expected", wanted);
    return scan_fail(scanner, "expected %s, not '%.40s'", wanted, scanner->rest);
}

/* By hand, because strtoll would take most of the time of reading a mesh. */
bool scan_integers(msh_scanner *scanner, int count, int64_t *values)
{
    for (int k = 0; k < count; k++) {
        bool negative = *scanner->rest == '-';
        char *digits = scanner->rest + negative, *end = digits;
        int64_t value = 0;
        while (*end >= '0' && *end <= '9' && end < digits + MAX_DIGITS)
            value = 10 * value + (*end++ - '0');
        if (end == digits || (*end && !is_blank(*end)))
            return fail_field(scanner, "a whole number");
        values[k] = negative ? -value : value;
        scanner->rest = skip_blanks(end);
    }
    return true;
}

bool scan_reals(msh_scanner *scanner, int count, double *values)
{
    for (int k = 0; k < count; k++) {
        char *end;
        values[k] = strtod(scanner->rest, &end);
        if (end == scanner->rest || (*end && !is_blank(*end)) || !isfinite(values[k]))
            return fail_field(scanner, "a finite number");
        scanner->rest = skip_blanks(end);
    }
    return true;
}

bool scan_record(msh_scanner *scanner, int count, int64_t *values)
{
    return scan_line(scanner) && scan_integers(scanner, count, values);
}

void *scan_grow(msh_scanner *scanner, void *items, int32_t count, size_t item_bytes)
{
    bool full = (count & (count - 1)) == 0;
    if (!full)
        return items;
    if (count == MAX_ITEMS) {
        text_describe(scanner->reader, scanner->error, "more than 2^28 nodes or elements");
        return NULL;
    }
    size_t more = (count ? count : 1) * item_bytes;
    if (more > SMALL_BYTES && !memory_check((double)more, "more of the mesh", scanner->error))
        return NULL;
    void *grown = realloc(items, count * item_bytes + more);
    if (!grown)
        describe_failure(scanner->error, EXPWALK_EMEMORY, "out of memory for the mesh");
    return grown;
}

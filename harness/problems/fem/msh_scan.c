#include "harness/problems/fem/msh_scan.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "harness/common/memory.h"
#include "harness/formats/number.h"

enum {
    MAX_ITEMS = 1 << 28, /* so that four corners for each can be counted in 31 bits */
    SMALL_BYTES = 1 << 24
};

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static const char *skip_blanks(const char *text)
{
    while (is_blank(*text))
        text++;
    return text;
}

bool scan_advance(msh_scanner *scanner)
{
    do {
        char *line;
        if (!text_next(scanner->reader, &line, scanner->error))
            return false;
        scanner->rest = line ? skip_blanks(line) : NULL;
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

/* Moves past a field that ends at `end`, which is NULL if there was none. */
static bool pass_field(msh_scanner *scanner, const char *end)
{
    if (!end || (*end && !is_blank(*end)))
        return false;
    scanner->rest = skip_blanks(end);
    return true;
}

bool scan_integers(msh_scanner *scanner, int count, int64_t *values)
{
    for (int k = 0; k < count; k++) {
        bool negative = *scanner->rest == '-';
        uint64_t size = 0;
        const char *end = number_scan_digits(scanner->rest + negative, &size);
        /* Half the range, so that differences cannot overflow. */
        if (size > INT64_MAX / 2 || !pass_field(scanner, end))
            return fail_field(scanner, "a whole number");
        values[k] = negative ? -(int64_t)size : (int64_t)size;
    }
    return true;
}

bool scan_reals(msh_scanner *scanner, int count, double *values)
{
    for (int k = 0; k < count; k++) {
        const char *end = number_scan(scanner->rest, &values[k]);
        if (!end || !isfinite(values[k]) || !pass_field(scanner, end))
            return fail_field(scanner, "a finite number");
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

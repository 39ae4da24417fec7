#include "harness/formats/complex.h"

#include <math.h>
#include <stdlib.h>

#include "harness/common/memory.h"
#include "harness/common/words.h"
#include "harness/formats/number.h"

#define MINUS "\xe2\x88\x92" /* U+2212 */

/* Copies the text without its brackets, and without blanks beside them or beside a sign. */
static bool strip(const char *text, char *plain, size_t room)
{
    size_t length = strlen(text), used = 0;
    bool bracketed = length > 1 && text[0] == '(' && text[length - 1] == ')';
    for (const char *c = text + bracketed, *end = text + length - bracketed; c < end; c++) {
        if (*c == ' ' && (!used || strchr("+-", plain[used - 1]) || strchr("+-) ", c[1])))
            continue;
        if (used + 1 == room)
            return false;
        bool typeset = word_starts(c, MINUS);
        plain[used++] = *(typeset ? "-" : c);
        c += typeset ? strlen(MINUS) - 1 : 0;
    }
    plain[used] = 0;
    return true;
}

static bool drop_unit(char *plain)
{
    char *unit = strpbrk(plain, "ijIJ");
    while (unit && !word_listed(unit, "i, j, I, J, im"))
        unit = strpbrk(unit + 1, "ijIJ");
    if (unit)
        *unit = 0;
    return unit;
}

bool complex_split(const char *text, complex_text *parts)
{
    char plain[sizeof parts->real - 1];
    if (!strpbrk(text, "ijIJ") || !strip(text, plain, sizeof plain) || !drop_unit(plain))
        return false;
    /* The last sign that is no exponent's. */
    size_t sign = 0;
    for (size_t k = 1; plain[0] && plain[k]; k++)
        if (strchr("+-", plain[k]) && !strchr("eEdD", plain[k - 1]))
            sign = k;
    const char *imag = plain + sign;
    bool doubled = sign > 1 && plain[sign - 1] == '+'; /* as in 1+-2j */
    snprintf(parts->real, sizeof parts->real, "%.*s", sign ? (int)sign - doubled : 1,
             sign ? plain : "0");
    snprintf(parts->imag, sizeof parts->imag, "%s%s", imag, imag[strspn(imag, "+-")] ? "" : "1");
    return number_is_real(parts->real) && number_is_real(parts->imag);
}

bool complex_is_number(const char *text)
{
    complex_text parts;
    return number_is_real(text) || (strpbrk(text, "0123456789") && complex_split(text, &parts));
}

bool complex_parse(const char *text, double z[2])
{
    complex_text parts;
    bool split = complex_split(text, &parts);
    z[0] = word_number(split ? parts.real : text);
    z[1] = split ? word_number(parts.imag) : 0;
    return !isnan(z[0]) && !isnan(z[1]);
}

bool complex_widen(double **values, size_t count, size_t capacity, expwalk_error *error)
{
    if (!memory_check(2 * sizeof(double) * (double)capacity, "a complex array", error))
        return false;
    double *wide = expwalk_allocate(capacity, 2 * sizeof *wide);
    if (!wide)
        return fail_memory(error);
    for (size_t k = 0; k < count; k++) {
        wide[2 * k] = (*values)[k];
        wide[2 * k + 1] = 0;
    }
    free(*values);
    *values = wide;
    return true;
}

#include "harness/formats/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    FAST_DIGITS = 19,  /* fit in 64 bits */
    FAST_POWER = 27,   /* 10^27 is exact in a 64-bit significand */
    DOUBLE_POWER = 22, /* 10^22 is exact in a double */
    KEPT_DIGITS = 800, /* later digits matter to a double only by being nonzero */
    HUGE_POWER = 100000000
};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static const char *skip_blanks(const char *text)
{
    while (*text == ' ' || *text == '\t')
        text++;
    return text;
}

/* Appends digits to *digits, which wraps around if there are too many. */
static const char *scan_run(const char *text, uint64_t *digits)
{
    for (; is_digit(*text); text++)
        *digits = *digits * 10 + (uint64_t)(*text - '0');
    return text;
}

/* Fortran drops the letter before an exponent of three digits. */
static const char *scan_exponent(const char *text, bool has_fraction, int64_t *power)
{
    bool lettered = (*text | ' ') == 'e' || (*text | ' ') == 'd';
    const char *sign = text + lettered, *first = sign + (*sign == '-' || *sign == '+');
    const char *end = first;
    int64_t size = 0;
    for (; is_digit(*end); end++)
        size = size < HUGE_POWER ? size * 10 + (*end - '0') : size;
    if (end == first || (!lettered && (!has_fraction || end - first != 3)))
        return text;
    *power += *sign == '-' ? -size : size;
    return end;
}

/* digits * 10^power by one operation on exact operands, where that rounds correctly. */
static bool convert_fast(uint64_t digits, int64_t power, double *value)
{
    static const long double tens[FAST_POWER + 1] = {
        1e0L,  1e1L,  1e2L,  1e3L,  1e4L,  1e5L,  1e6L,  1e7L,  1e8L,  1e9L,
        1e10L, 1e11L, 1e12L, 1e13L, 1e14L, 1e15L, 1e16L, 1e17L, 1e18L, 1e19L,
        1e20L, 1e21L, 1e22L, 1e23L, 1e24L, 1e25L, 1e26L, 1e27L};
    int64_t size = llabs(power);
    if (FLT_EVAL_METHOD == 0 && digits >> DBL_MANT_DIG == 0 && size <= DOUBLE_POWER) {
        double ten = (double)tens[size];
        *value = power < 0 ? (double)digits / ten : (double)digits * ten;
        return true;
    }
    if (LDBL_MANT_DIG != 64 || size > FAST_POWER)
        return false;
    long double wide = power < 0 ? digits / tens[size] : digits * tens[size];
    *value = (double)wide;
    /* Rounding twice errs only if `wide` is halfway between doubles: then `mirror` is the other. */
    long double mirror = 2 * wide - *value;
    return mirror == wide || (double)mirror != mirror;
}

/* The digits of text[0..length), read as an integer, times 10^power. */
static double convert_slowly(const char *text, size_t length, int64_t power)
{
    char plain[KEPT_DIGITS + 32] = "0";
    size_t count = 1;
    bool sticky = false;
    for (size_t i = 0; i < length; i++) {
        if (!is_digit(text[i]) || (count == 1 && text[i] == '0'))
            continue;
        if (count < KEPT_DIGITS) {
            plain[count++] = text[i];
        } else {
            sticky |= text[i] != '0';
            power++;
        }
    }
    snprintf(plain + count, sizeof plain - count, "%de%lld", sticky, (long long)power - 1);
    return strtod(plain, NULL);
}

static const char *scan_word(const char *text, double *value)
{
    *value = (*text | ' ') == 'n' ? NAN : INFINITY;
    if (strncasecmp(text, "infinity", 8) == 0)
        return text + 8;
    return strncasecmp(text, "inf", 3) == 0 || strncasecmp(text, "nan", 3) == 0 ? text + 3 : NULL;
}

static const char *scan_magnitude(const char *text, char mark, double *value)
{
    uint64_t digits = 0;
    const char *point = scan_run(text, &digits);
    bool marked = *point == mark;
    const char *last = marked ? scan_run(point + 1, &digits) : point;
    int64_t count = last - text - marked, power = marked ? point + 1 - last : 0;
    if (!count)
        return scan_word(text, value);
    const char *end = scan_exponent(last, marked, &power);
    for (const char *c = text; count > FAST_DIGITS && (*c == '0' || *c == mark); c++)
        count -= *c == '0';
    if (count > FAST_DIGITS || !convert_fast(digits, power, value))
        *value = convert_slowly(text, (size_t)(last - text), power);
    return end;
}

const char *number_scan_marked(const char *text, char mark, double *value)
{
    text = skip_blanks(text);
    bool typeset = text[0] == '\xe2' && text[1] == '\x88' && text[2] == '\x92'; /* U+2212, minus */
    bool negative = typeset || *text == '-';
    const char *end = scan_magnitude(text + (typeset ? 3 : negative || *text == '+'), mark, value);
    *value = negative ? -*value : *value;
    return end;
}

const char *number_scan(const char *text, double *value)
{
    return number_scan_marked(text, '.', value);
}

const char *number_scan_digits(const char *text, uint64_t *value)
{
    text = skip_blanks(text);
    *value = 0;
    const char *end = scan_run(text, value);
    while (end - text > FAST_DIGITS && *text == '0')
        text++;
    bool fits = end - text <= FAST_DIGITS ||
                (end - text == 20 && strncmp(text, "18446744073709551615", 20) <= 0);
    return end > text && fits ? end : NULL;
}

bool number_is_whole(const char *text, uint64_t *value)
{
    const char *end = number_scan_digits(text, value);
    if (end && (!*end || (*end == '.' && !end[1 + strspn(end + 1, "0")])))
        return true;
    double real, written = 1;
    end = number_scan(text, &real);
    for (const char *c = text; *c && !strchr("eEdD", *c); c++)
        written *= is_digit(*c) ? 10 : 1;
    if (!end || *end || !(real >= 0 && real < fmin(written, 0x1p53)) || real != floor(real))
        return false;
    *value = (uint64_t)real;
    return true;
}

bool number_is_real(const char *text)
{
    double value;
    const char *end = number_scan_marked(text, strchr(text, ',') ? ',' : '.', &value);
    return end && !*end;
}

/* Decimal numbers, read exactly and fast. Each function skips leading blanks and returns the
 * character after the number, or NULL if there is no number. */
#ifndef HARNESS_NUMBER_H
#define HARNESS_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

/* The nearest double. Takes Fortran's 1.5D+00 and 1.5-100. The value is not finite for "inf",
 * "nan" and an overflow. */
const char *number_scan(const char *text, double *value);

/* The same, with `mark` in place of the decimal point. */
const char *number_scan_marked(const char *text, char mark, double *value);

/* Digits alone; NULL also past 2^64 - 1. */
const char *number_scan_digits(const char *text, uint64_t *value);

/* Whether all of `text` is an integer from 0 to 2^64 - 1. It may be spelt 7.0 or 7.000e+00, but
 * not with fewer digits than its size, as a spreadsheet rounds a long id. */
bool number_is_whole(const char *text, uint64_t *value);

/* Whether all of `text` is a number, with a decimal point or comma. */
bool number_is_real(const char *text);

#endif

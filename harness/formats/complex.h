/* Complex numbers in text, and in arrays, where each is two doubles with the real part first. */
#ifndef HARNESS_COMPLEX_H
#define HARNESS_COMPLEX_H

#include "harness/common/fail.h"

/* How many doubles one number of a matrix, a list or some columns takes. */
#define parts_of(owner) ((size_t)((owner)->is_complex ? 2 : 1))

typedef struct {
    char real[128], imag[128];
} complex_text;

/* Cuts 1+2i, (1-2j), 1 + 2im, 2i or -i into the texts of two real numbers. False for any other
 * text, and so for a real number. */
bool complex_split(const char *text, complex_text *parts);

/* Whether a cell is a real or complex number. A bare i or j is more likely a name. */
bool complex_is_number(const char *text);

/* A finite real or complex number, as an option gives it. */
bool complex_parse(const char *text, double z[2]);

/* Replaces `count` real numbers with complex ones, in room for `capacity`. */
bool complex_widen(double **values, size_t count, size_t capacity, expwalk_error *error);

#endif

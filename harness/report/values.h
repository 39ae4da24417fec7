/* The report holds its data as JSON values. These helpers do not report a failed allocation:
 * `expwalk report` installs an allocator that ends the program. */
#ifndef HARNESS_REPORT_VALUES_H
#define HARNESS_REPORT_VALUES_H

#include "harness/sweep/records.h"

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

/* json_decref on each argument. */
#define RELEASE(...)                                                                               \
    release_all((json_t *[]){__VA_ARGS__}, sizeof((void *[]){__VA_ARGS__}) / sizeof(void *))
void release_all(json_t **values, size_t count);

/* Appends a value to an array, which owns it; returns it. */
json_t *push(json_t *array, json_t *value);

/* Sets a key of an object, which owns the value; returns it. */
json_t *put(json_t *object, const char *key, json_t *value);

/* A number that is not finite is left out, and so reads back as NAN. */
void put_number(json_t *object, const char *key, double number);

/* Extends a JSON string. */
PRINTF_LIKE(2) void append(json_t *text, const char *format, ...);

/* The pieces of `text` between any of the separators, without empty ones. */
json_t *split(const char *text, const char *separators);

/* Item i of an array of strings, or "". */
const char *word_at(const json_t *words, size_t i);
bool has_word(const json_t *words, const char *word);

/* The number that all of `text` spells, or NAN. */
double parse_number(const char *text);

typedef struct {
    char text[40];
} numeral;

/* For reading: "0.0123", "1234", "6.25e-4", "1e6"; a dash for NAN. */
numeral numeral_of(double number, int digits);

/* Appends a setting's value; NULL is "default". */
void append_value(json_t *text, const json_t *value);

/* A new string that is the same for equal values, to look them up by; a number's type is ignored
 * at the top level only. */
json_t *canonical_text(const json_t *value);

#endif

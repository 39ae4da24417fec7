/* Texts and lists of texts, held as JSON values so that one json_decref frees them. */
#ifndef HARNESS_WORDS_H
#define HARNESS_WORDS_H

#include <jansson.h>
#include <stdbool.h>

enum {
    NUMBER_SIZE = 32,
    ID_SIZE = 13
};

/* Makes the program end with a message when a JSON value cannot be allocated. A sweep has nothing
 * to lose then, whereas a list that silently lacks a word would start the wrong command. */
void words_never_fail(void);

/* Any bytes, as a file name may hold. */
__attribute__((format(printf, 1, 2))) json_t *word_format(const char *format, ...);
#define words_add(words, ...) json_array_append_new(words, word_format(__VA_ARGS__))

/* Valid UTF-8, as JSON must be: each byte that is part of no character becomes '?'. */
json_t *word_unicode(const char *bytes);

/* A message fit for a record and a terminal: one line of UTF-8, without this machine's name. */
json_t *word_printable(const char *message);

const char *words_at(const json_t *words, size_t i);

/* The words with `separator` between them. */
json_t *words_join(const json_t *words, const char *separator);

/* The line that a POSIX shell splits into these words. */
json_t *words_quote(const json_t *words);

/* A list that ends with NULL and borrows the texts; free it. */
const char **words_list(const json_t *words);

/* Whether `word` is in a list such as "mean, sum, vector". */
bool word_listed(const char *word, const char *list);

/* The number that is all of `text`, else NAN. */
double word_number(const char *text);

/* The shortest decimal that reads back as x. Returns `buffer`. */
const char *number_text(double x, char buffer[NUMBER_SIZE]);

/* A text, number or truth value as an INI file has it; may use `buffer`. */
const char *value_text(const json_t *value, char buffer[NUMBER_SIZE]);

/* A checksum of a value, whatever the order of its keys. Releases the value. */
void value_id(json_t *value, char id[ID_SIZE]);

#endif

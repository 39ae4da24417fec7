/* Texts and lists of texts. What is returned lies in the pool. */
#ifndef HARNESS_WORDS_H
#define HARNESS_WORDS_H

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "harness/common/pool.h"

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

typedef LIST(const char *) word_list;

#define word_is(a, b) (strcmp(a, b) == 0)
#define word_starts(word, start) (strncmp(word, start, strlen(start)) == 0)

PRINTF_LIKE(1) char *word_format(const char *format, ...);
__attribute__((format(printf, 1, 0))) char *word_vformat(const char *format, va_list arguments);
PRINTF_LIKE(2) void word_append(const char **word, const char *format, ...);
char *word_part(const char *start, size_t length);
const char *word_replace(const char *word, const char *old, const char *new);

/* What is written to `stream` between the two calls becomes a word. */
typedef struct {
    FILE *stream;
    char *bytes;
    size_t count;
} word_builder;
FILE *word_begin(word_builder *builder);
char *word_end(word_builder *builder);

/* Valid UTF-8, as JSON must be: each byte that is part of no character becomes '?'. */
char *word_unicode(const char *bytes);

/* A message fit for a record and a terminal: one line of UTF-8, without this machine's name. */
const char *word_printable(const char *message);

/* The last line of a program's output, without its ending. */
const char *word_last_line(const char *text);

/* The place, from 0, of `word` in a list such as "mean, sum, vector"; -1 if it is not there. */
int word_place(const char *word, const char *list);
#define word_listed(word, list) (word_place(word, list) >= 0)

/* The finite number that is all of `text`, as C spells numbers; else NAN. */
double word_number(const char *text);
bool is_whole(double x, double least, double most);

/* The shortest decimal that reads back as x. */
const char *number_text(double x);

/* The pieces of `text` between any of the separators, without empty ones. */
word_list words_split(const char *text, const char *separators);
const char *words_join(word_list words, const char *separator);
bool words_have(word_list words, const char *word);

/* A new list of a's words, then b's. */
word_list words_plus(word_list a, word_list b);

/* The line that a POSIX shell splits into these words. */
const char *words_quote(word_list words);

/* The words, and then NULL. */
const char **words_argv(word_list words);

#endif

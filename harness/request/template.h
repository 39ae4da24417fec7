/* The placeholders in a kernel's command. {NAME} stands for a value, and {{NAME}} for the text
 * {NAME}. A name starts with a letter; all other braces are plain text. */
#ifndef HARNESS_TEMPLATE_H
#define HARNESS_TEMPLATE_H

#include "harness/request/settings.h"

/* Those whose values are known only once the problem has been loaded. */
#define PROBLEM_PLACEHOLDERS "matrix, u, time, out, n, weights, entry, target"

/* The names of the placeholders, each once. */
word_list template_names(word_list words);
#define template_has(words, name) words_have(template_names(words), name)

/* Placeholders without a value stay. So do doubled braces, unless this filling is the `last`. */
word_list template_fill(word_list words, setting_list values, bool last);

#endif

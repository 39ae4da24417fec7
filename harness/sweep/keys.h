/* The keys of an experiment, and the values that each takes. */
#ifndef HARNESS_KEYS_H
#define HARNESS_KEYS_H

#include <jansson.h>

#include "harness/common/fail.h"

#define MAX_POINTS 100000 /* in one experiment */
#define SIZE_NAMES "quick, standard, paper"
#define PEER_NAMES "slepc, scipy"
#define PARAMETER_PREFIX "problem."

typedef enum {
    VALUE_WORD,
    VALUE_NUMBER,
    VALUE_CORES, /* a whole number, or "all" */
    VALUE_FLAG,
    VALUE_FILE,
    VALUE_EITHER, /* a number if it reads as one, else a word */
} value_type;

enum {
    KEY_SOLVE = 1,    /* an axis of the command solve */
    KEY_LEVELS = 2,   /* of levels */
    KEY_MESH = 4,     /* of mesh; a key with none of these three is a setting */
    KEY_OPTION = 8,   /* passed on as --KEY=VALUE */
    KEY_QUESTION = 16 /* changes the right answer */
};

typedef struct {
    const char *name;
    value_type type;
    int uses;
    const char *choices; /* the words allowed, or NULL */
} experiment_key;

/* NULL if there is no such key. */
const experiment_key *key_find(const char *name);

/* The name of the key that `name` is a slip for, or NULL. */
const char *key_resembling(const char *name);

/* The checked, distinct values of a list; `default` gives null. NULL on failure. */
json_t *key_values(const experiment_key *key, const char *list, int all_cores,
                   expwalk_error *error);

/* Appends a line's words to `words`, as docs/experiments.md says that lists are split. */
bool list_split(const char *list, json_t *words, expwalk_error *error);

#endif

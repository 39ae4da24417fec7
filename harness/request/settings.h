/* Values as an INI file or a record gives them, under their keys. */
#ifndef HARNESS_SETTINGS_H
#define HARNESS_SETTINGS_H

#include "harness/common/words.h"

typedef struct {
    enum {
        VALUE_NONE, /* `default` */
        VALUE_TEXT,
        VALUE_FLAG,
        VALUE_INTEGER,
        VALUE_REAL
    } type;
    union {
        const char *text;
        bool flag;
        double number;
    };
} scalar;
typedef LIST(scalar) scalar_list;

#define NO_SCALAR ((scalar){.type = VALUE_NONE})
#define scalar_of_text(word) ((scalar){VALUE_TEXT, .text = (word)})
#define scalar_is_number(value) ((value).type >= VALUE_INTEGER)

/* An integer if it is whole; none if it is not finite. */
scalar scalar_of_number(double number);

double scalar_number(scalar value);    /* NAN if it is no number */
const char *scalar_text(scalar value); /* as an INI file has it */
bool scalars_equal(scalar a, scalar b);

typedef struct {
    const char *key;
    scalar value;
} keyed_scalar;
typedef LIST(keyed_scalar) setting_list;

/* None, if the key is not there. */
scalar settings_get(setting_list settings, const char *key);

/* Replaces a key's value in its place, or adds it at the end. */
void settings_set(setting_list *settings, const char *key, scalar value);

/* A new list, without the keys in a list such as "eps, rtol". */
setting_list settings_without(setting_list settings, const char *keys);

/* A key with several values. */
typedef struct {
    const char *key;
    scalar_list values;
} named_values;
typedef LIST(named_values) named_values_list;

#endif

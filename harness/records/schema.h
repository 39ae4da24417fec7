/* Structs to JSON and back, by tables that describe them. Private to this folder. Jansson allocates
 * from the pool, so texts that are read stay valid. */
#ifndef HARNESS_SCHEMA_H
#define HARNESS_SCHEMA_H

#include <jansson.h>

#include "harness/records/answer.h"

typedef enum {
    SHAPE_TEXT,
    SHAPE_REAL,
    SHAPE_COUNT, /* a double, written as an integer */
    SHAPE_FLAG,
    SHAPE_SCALAR,
    SHAPE_STATE,
    SHAPE_TARGETS,  /* bits, written as names */
    SHAPE_ORIGINAL, /* a pointer to the JSON itself */
    SHAPE_OBJECT,
    SHAPE_ARRAY, /* a LIST */
    SHAPE_MAP,   /* a LIST of structs that start with their key */
} shape_kind;

typedef struct json_member json_member;

/* An object's members end with one that has no key. A list has one member: its items' values. */
typedef struct {
    shape_kind kind;
    const json_member *members;
    size_t item_bytes;
} json_shape;

struct json_member {
    const char *key;
    size_t offset;
    const json_shape *shape;
    bool optional; /* left out if it says nothing: empty, false or not finite */
};

extern const json_shape text_shape, real_shape, count_shape, flag_shape, scalar_shape, state_shape,
    targets_shape, original_shape, words_shape, scalars_shape, settings_shape, named_values_shape;

/* A member under its own name, with the shape of its C type, as a count, or with a given shape. */
#define MEMBER(type, field) (((type *)0)->field) /* NOLINT(bugprone-macro-parentheses) */
#define AS(type, field, with) .key = #field, .offset = offsetof(type, field), .shape = &(with)
#define COUNT(type, field) AS(type, field, _Generic(MEMBER(type, field), double : count_shape))
#define KEY(type, field) AS(type, field, SHAPE_OF(MEMBER(type, field)))
#define OPTIONAL .optional = true

/* A member of a member, under a key of the outer object. */
#define INNER(type, name, field, with)                                                             \
    .key = (name), .offset = offsetof(type, field), .shape = &(with)
/* clang-format off */
#define SHAPE_OF(x) _Generic(x, const char *: text_shape, double: real_shape, bool: flag_shape, \
    named_state: state_shape, word_list: words_shape, setting_list: settings_shape, \
    named_values_list: named_values_shape)
#define OBJECT(...) {SHAPE_OBJECT, (const json_member[]){__VA_ARGS__, {0}}, 0}
#define ARRAY(type, of) {SHAPE_ARRAY, &(const json_member){.shape = &(of)}, sizeof(type)}
#define MAP(type, field, of) {SHAPE_MAP, &(const json_member){AS(type, field, of)}, sizeof(type)}
/* clang-format on */

json_t *schema_write(const json_shape *shape, const void *data);

/* Takes any JSON, and NULL: what is absent or of another type reads as nothing. */
void schema_read(const json_shape *shape, json_t *json, void *data);

/* One line, with each number at its shortest. NULL if a text is not UTF-8. */
const char *schema_line(const json_t *json, size_t flags);

/* In answer.c. */
extern const json_shape series_shape;
answer answer_read(json_t *json);

#endif

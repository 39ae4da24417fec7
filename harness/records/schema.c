#include "harness/records/schema.h"

#include <math.h>

#include "harness/request/kernels.h"

const json_shape text_shape = {.kind = SHAPE_TEXT}, real_shape = {.kind = SHAPE_REAL},
                 count_shape = {.kind = SHAPE_COUNT}, flag_shape = {.kind = SHAPE_FLAG},
                 scalar_shape = {.kind = SHAPE_SCALAR}, state_shape = {.kind = SHAPE_STATE},
                 targets_shape = {.kind = SHAPE_TARGETS}, original_shape = {.kind = SHAPE_ORIGINAL};
const json_shape words_shape = ARRAY(const char *, text_shape);
const json_shape scalars_shape = ARRAY(scalar, scalar_shape);
const json_shape settings_shape = MAP(keyed_scalar, value, scalar_shape);
const json_shape named_values_shape = MAP(named_values, values, scalars_shape);

typedef LIST(char) any_list;

/* In the order of state_code. */
static const char *const state_names[] = {
    "",        "measured",  "error", "converged", "budget",  "unreliable", "not-run",
    "timeout", "no-memory", "wrong", "crashed",   "refused", "unchecked"};

__attribute__((constructor)) static void use_the_pool(void)
{
    json_set_alloc_funcs(pool_allocate, pool_free);
}

named_state state_named(const char *name)
{
    state_code code = STATE_UNCHECKED;
    while (code != STATE_UNKNOWN && !word_is(name, state_names[code]))
        code--;
    return (named_state){code, name};
}

named_state state_of(state_code code)
{
    return (named_state){code, state_names[code]};
}

static json_t *write_scalar(scalar value)
{
    if (scalar_is_number(value) && isfinite(value.number))
        return value.type == VALUE_REAL ? json_real(value.number)
                                        : json_integer((json_int_t)value.number);
    if (value.type == VALUE_TEXT)
        return json_string_nocheck(value.text ? value.text : "");
    return value.type == VALUE_FLAG ? json_boolean(value.flag) : json_null();
}

static json_t *write_targets(unsigned targets)
{
    json_t *names = json_array();
    FOR_EACH (name, words_split(TARGET_NAMES, ", "))
        if (targets >> word_place(name, TARGET_NAMES) & 1)
            json_array_append_new(names, json_string(name));
    return names;
}

static bool says_something(const json_t *json)
{
    return json_is_number(json) || json_is_true(json) || json_string_length(json) ||
           json_array_size(json) || json_object_size(json);
}

/* NOLINTBEGIN(misc-no-recursion): as deep as the tables, whatever the input. */
static json_t *write_container(const json_shape *shape, const char *data)
{
    json_t *json = shape->kind == SHAPE_ARRAY ? json_array() : json_object();
    const json_member *member = shape->members;
    for (; shape->kind == SHAPE_OBJECT && member->key; member++) {
        json_t *value = schema_write(member->shape, data + member->offset);
        if (!member->optional || says_something(value))
            json_object_set(json, member->key, value);
        json_decref(value);
    }
    any_list list = {0};
    if (shape->kind != SHAPE_OBJECT)
        memcpy(&list, data, sizeof list);
    for (size_t i = 0; i < list.count; i++) {
        const void *item = list.items + i * shape->item_bytes;
        json_t *value = schema_write(member->shape, (const char *)item + member->offset);
        if (shape->kind == SHAPE_ARRAY)
            json_array_append_new(json, value);
        else
            json_object_set_new_nocheck(json, *(const char *const *)item, value);
    }
    return json;
}

json_t *schema_write(const json_shape *shape, const void *data)
{
    switch (shape->kind) {
    case SHAPE_TEXT:
        return write_scalar(scalar_of_text(*(const char *const *)data));
    case SHAPE_REAL:
    case SHAPE_COUNT:
        return write_scalar((scalar){shape->kind == SHAPE_REAL ? VALUE_REAL : VALUE_INTEGER,
                                     .number = *(const double *)data});
    case SHAPE_FLAG:
        return json_boolean(*(const bool *)data);
    case SHAPE_SCALAR:
        return write_scalar(*(const scalar *)data);
    case SHAPE_STATE:
        return write_scalar(scalar_of_text(((const named_state *)data)->name));
    case SHAPE_TARGETS:
        return write_targets(*(const unsigned *)data);
    case SHAPE_ORIGINAL:
        return json_deep_copy(*(const void *const *)data);
    default:
        return write_container(shape, data);
    }
}

static scalar read_scalar(const json_t *json)
{
    if (json_is_number(json))
        return (scalar){json_is_real(json) ? VALUE_REAL : VALUE_INTEGER,
                        .number = json_number_value(json)};
    if (json_is_boolean(json))
        return (scalar){VALUE_FLAG, .flag = json_is_true(json)};
    return json_is_string(json) ? scalar_of_text(json_string_value(json)) : NO_SCALAR;
}

static unsigned read_targets(json_t *json)
{
    word_list names;
    unsigned targets = 0;
    schema_read(&words_shape, json, &names);
    FOR_EACH (name, names)
        targets |= (1U << (word_place(name, TARGET_NAMES) + 1)) >> 1;
    return targets;
}

static void read_list(const json_shape *shape, json_t *json, void *data)
{
    bool is_map = shape->kind == SHAPE_MAP;
    any_list list = {0};
    void *entry = json_object_iter(json);
    for (; list.count < (is_map ? json_object_size(json) : json_array_size(json)); list.count++) {
        list.items = list_grow(list.items, list.count, shape->item_bytes);
        void *item = list.items + list.count * shape->item_bytes;
        if (is_map)
            *(const char **)item = json_object_iter_key(entry);
        schema_read(shape->members->shape,
                    is_map ? json_object_iter_value(entry) : json_array_get(json, list.count),
                    (char *)item + shape->members->offset);
        entry = json_object_iter_next(json, entry);
    }
    memcpy(data, &list, sizeof list);
}

void schema_read(const json_shape *shape, json_t *json, void *data)
{
    const char *text = json_is_string(json) ? json_string_value(json) : "";
    if (shape->kind == SHAPE_TEXT)
        *(const char **)data = text;
    else if (shape->kind == SHAPE_REAL || shape->kind == SHAPE_COUNT)
        *(double *)data = scalar_number(read_scalar(json));
    else if (shape->kind == SHAPE_FLAG)
        *(bool *)data = json_is_true(json);
    else if (shape->kind == SHAPE_SCALAR)
        *(scalar *)data = read_scalar(json);
    else if (shape->kind == SHAPE_STATE)
        *(named_state *)data = state_named(text);
    else if (shape->kind == SHAPE_TARGETS)
        *(unsigned *)data = read_targets(json);
    else if (shape->kind == SHAPE_ORIGINAL)
        *(const void **)data = json;
    else if (shape->kind != SHAPE_OBJECT)
        read_list(shape, json, data);
    else
        for (const json_member *member = shape->members; member->key; member++)
            schema_read(member->shape, json_object_get(json, member->key),
                        (char *)data + member->offset);
}
/* NOLINTEND(misc-no-recursion) */

/* Jansson prints 0.1 with 17 digits, so its text is copied with each such number shortened. */
const char *schema_line(const json_t *json, size_t flags)
{
    char *dumped = json_dumps(json, flags);
    if (!dumped)
        return NULL;
    word_builder line;
    FILE *stream = word_begin(&line);
    bool quoted = false;
    for (const char *text = dumped; *text;) {
        size_t length = quoted ? 1 + (*text == '\\') : strspn(text, "0123456789+-.e");
        if (!quoted && memchr(text, '.', length)) {
            const char *shortest = number_text(word_number(word_part(text, length)));
            fprintf(stream, "%s%s", shortest, strpbrk(shortest, ".e") ? "" : ".0");
        } else {
            length += !length;
            fwrite(text, 1, length, stream);
        }
        quoted ^= *text == '"';
        text += length;
    }
    fputc('\n', stream);
    pool_free(dumped);
    return word_end(&line);
}

#include "harness/formats/labels.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/common/hash.h"
#include "harness/common/memory.h"
#include "harness/formats/number.h"

enum {
    FIRST_BITS = 6,
    CHECKED_BITS = 16 /* smaller tables are not worth asking the system about */
};

typedef struct {
    uint64_t key;  /* the number, or the name's hash */
    int32_t taken; /* the node + 1, or 0 */
} label_slot;

/* A hash table with linear probing, at most half full. */
struct node_labels {
    bool numeric, numbered;
    int32_t count;
    int bits;
    label_slot *slots; /* 2^bits */
    uint64_t *label;   /* of each node: its number, or where its name starts in `names` */
    char *names;
    size_t names_used, names_capacity;
};

/* The slot that holds the label, or the free one where it belongs. `name` is NULL for a number. */
static label_slot *probe(const node_labels *labels, uint64_t key, const char *name)
{
    const uint64_t golden = 0x9e3779b97f4a7c15, mask = ((uint64_t)1 << labels->bits) - 1;
    uint64_t mixed = key * golden;
    for (uint64_t i = (mixed ^ mixed >> 32) * golden >> (64 - labels->bits);; i = (i + 1) & mask) {
        label_slot *slot = &labels->slots[i];
        if (!slot->taken)
            return slot;
        if (slot->key == key &&
            (!name || strcmp(labels->names + labels->label[slot->taken - 1], name) == 0))
            return slot;
    }
}

static bool resize(node_labels *labels, int bits)
{
    size_t size = (size_t)1 << bits, old_size = labels->slots ? size / 2 : 0;
    uint64_t *label = realloc(labels->label, size / 2 * sizeof *label);
    labels->label = label ? label : labels->label;
    label_slot *old = labels->slots, *slots = label ? expwalk_allocate(size, sizeof *slots) : NULL;
    if (!slots)
        return false;
    labels->slots = memset(slots, 0, size * sizeof *slots);
    labels->bits = bits;
    for (size_t i = 0; i < old_size; i++)
        if (old[i].taken) {
            const char *name = labels->numeric ? NULL : labels->names + label[old[i].taken - 1];
            *probe(labels, old[i].key, name) = old[i];
        }
    free(old);
    return true;
}

node_labels *labels_new(bool numeric)
{
    node_labels *labels = calloc(1, sizeof *labels);
    if (labels && resize(labels, FIRST_BITS)) {
        labels->numeric = numeric;
        return labels;
    }
    labels_free(labels);
    return NULL;
}

void labels_free(node_labels *labels)
{
    if (!labels)
        return;
    free(labels->slots);
    free(labels->label);
    free(labels->names);
    free(labels);
}

void labels_allow_numbers(node_labels *labels)
{
    labels->numbered = true;
}

int32_t labels_count(const node_labels *labels)
{
    return labels->count;
}

/* NULL if the labels are numbers and this is none. */
static label_slot *look_up(const node_labels *labels, const char *label, uint64_t *key)
{
    if (labels->numeric)
        return number_is_whole(label, key) ? probe(labels, *key, NULL) : NULL;
    *key = hash_text(label);
    return probe(labels, *key, label);
}

static bool keep_name(node_labels *labels, const char *name, expwalk_error *error)
{
    size_t size = strlen(name) + 1;
    if (labels->names_used + size > labels->names_capacity) {
        size_t capacity = 2 * (labels->names_used + size);
        char *names = realloc(labels->names, capacity);
        if (!names)
            return fail_memory(error);
        labels->names = names;
        labels->names_capacity = capacity;
    }
    memcpy(labels->names + labels->names_used, name, size);
    labels->names_used += size;
    return true;
}

static bool make_room(node_labels *labels, expwalk_error *error)
{
    size_t size = (size_t)1 << labels->bits;
    if ((size_t)labels->count < size / 2)
        return true;
    double bytes = (double)size * (2 * sizeof(label_slot) + sizeof(uint64_t));
    if (labels->bits >= CHECKED_BITS && !memory_check(bytes, "the table of labels", error))
        return false;
    return resize(labels, labels->bits + 1) || fail_memory(error);
}

bool labels_add(node_labels *labels, const char *label, int32_t *node, expwalk_error *error)
{
    uint64_t key;
    if (!*label)
        return fail(error, "a node's label is empty");
    label_slot *slot = look_up(labels, label, &key);
    if (!slot)
        return fail(error, "the label \"%.40s\" is not a whole number written in full%s", label,
                    number_is_real(label) ? ""
                                          : ": remove the row if it is no edge, or if it is, start "
                                            "the file with the line \"# labels: names\"");
    if (slot->taken) {
        *node = slot->taken - 1;
        return true;
    }
    if (labels->count == INT32_MAX)
        return fail(error, "there are more nodes than the limit of %d", INT32_MAX);
    labels->label[labels->count] = labels->numeric ? key : labels->names_used;
    if (!labels->numeric && !keep_name(labels, label, error))
        return false;
    *node = labels->count++;
    *slot = (label_slot){key, labels->count};
    return make_room(labels, error);
}

int32_t labels_find(const node_labels *labels, const char *label)
{
    uint64_t key;
    const label_slot *slot = look_up(labels, label, &key);
    return slot ? slot->taken - 1 : -1;
}

static int compare_numbers(const void *left, const void *right)
{
    uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

bool labels_sort(node_labels *labels, int32_t *from, int32_t *to, size_t count,
                 expwalk_error *error)
{
    if (!labels->numeric)
        return true;
    int32_t *renamed = expwalk_allocate((size_t)labels->count, sizeof *renamed);
    if (!renamed)
        return fail_memory(error);
    qsort(labels->label, (size_t)labels->count, sizeof *labels->label, compare_numbers);
    for (int32_t node = 0; node < labels->count; node++) {
        label_slot *slot = probe(labels, labels->label[node], NULL);
        renamed[slot->taken - 1] = node;
        slot->taken = node + 1;
    }
    for (size_t k = 0; k < count; k++) {
        from[k] = renamed[from[k]];
        to[k] = renamed[to[k]];
    }
    free(renamed);
    return true;
}

const char *labels_name(const node_labels *labels, int32_t node, label_buffer *buffer)
{
    if (labels && !labels->numeric)
        return labels->names + labels->label[node];
    snprintf(buffer->text, sizeof buffer->text, "%" PRIu64,
             labels ? labels->label[node] : (uint64_t)node + 1);
    return buffer->text;
}

bool row_named(const node_labels *labels, int32_t n, const char *name, int32_t *row,
               expwalk_error *error)
{
    *row = labels ? labels_find(labels, name) : -1;
    if (*row >= 0)
        return true;
    if (labels && !(labels->numbered && number_is_real(name)))
        return fail(error, "the edge list has no node labelled \"%s\"", name);
    double number;
    const char *end = number_scan(name, &number);
    if (!end || *end || !(number >= 1 && number <= n) || number != (int32_t)number)
        return fail(error, "entry \"%s\" is not a row number from 1 to %d", name, n);
    *row = (int32_t)number - 1;
    return true;
}

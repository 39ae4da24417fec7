/* The nodes of a network: either all whole numbers or all names. */
#ifndef HARNESS_LABELS_H
#define HARNESS_LABELS_H

#include "harness/formats/matrix.h"

typedef struct {
    char text[24];
} label_buffer;

node_labels *labels_new(bool numeric); /* NULL if out of memory */
void labels_free(node_labels *labels);
int32_t labels_count(const node_labels *labels);

/* Lets row_named also take a node's number from 1. No label may be a number. */
void labels_allow_numbers(node_labels *labels);

/* The node with this label, which is added if it is new. */
bool labels_add(node_labels *labels, const char *label, int32_t *node, expwalk_error *error);

/* The node with this label, or -1. */
int32_t labels_find(const node_labels *labels, const char *label);

/* Renumbers numeric labels in numeric order, and with them two arrays of `count` nodes. */
bool labels_sort(node_labels *labels, int32_t *from, int32_t *to, size_t count,
                 expwalk_error *error);

/* The node's label, or without labels its number from 1. It may be written in `buffer`. */
const char *labels_name(const node_labels *labels, int32_t node, label_buffer *buffer);

#endif

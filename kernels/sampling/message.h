/* What a rank knows of a round: a header, and then a forest for each level. One all-reduce joins
 * the messages of all ranks. Their size depends on the round alone. */
#ifndef EW_MESSAGE_H
#define EW_MESSAGE_H

#include "base/ranks.h"
#include "sampling/deal.h"
#include "sampling/tree.h"

typedef struct {
    uint64_t stopped, endless, spoilt; /* flags; see ew_sampler */
    uint64_t tasks, level_count;
    uint64_t nanoseconds[]; /* by level: of all threads in its tasks */
} ew_message;

size_t ew_message_bytes(const ew_tree *trees, int count);

/* Lays out zeroed memory of that size. */
void ew_message_open(ew_message *message, const ew_tree *trees, int count);

ew_forest *ew_message_forest(const ew_message *message, int level);

ew_combiner ew_message_join;

#endif

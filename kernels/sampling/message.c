#include "sampling/message.h"

size_t ew_message_bytes(const ew_tree *trees, int count)
{
    size_t bytes = sizeof(ew_message);
    for (int i = 0; i < count; i++)
        bytes += sizeof(uint64_t) + ew_forest_bytes(trees[i]);
    return bytes;
}

void ew_message_open(ew_message *message, const ew_tree *trees, int count)
{
    message->level_count = (uint64_t)count;
    for (int i = 0; i < count; i++)
        ew_message_forest(message, i)->tree = trees[i];
}

ew_forest *ew_message_forest(const ew_message *message, int level)
{
    ew_forest *forest = (ew_forest *)(message->nanoseconds + message->level_count);
    for (int i = 0; i < level; i++)
        forest = (ew_forest *)((char *)forest + ew_forest_bytes(forest->tree));
    return forest;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): MPI's signature */
void ew_message_join(void *lower, void *upper, int *count, ew_datatype *type)
{
    (void)count, (void)type;
    const ew_message *before = lower;
    ew_message *both = upper;
    both->stopped |= before->stopped;
    both->endless |= before->endless;
    both->spoilt |= before->spoilt;
    both->tasks += before->tasks;
    for (int i = 0; i < (int)both->level_count; i++) {
        both->nanoseconds[i] += before->nanoseconds[i];
        ew_forest_prepend(ew_message_forest(both, i), ew_message_forest(before, i));
    }
}

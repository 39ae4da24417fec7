#include "harness/common/pool.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/common/hash.h"

/* Each allocation follows its links in a ring. */
typedef struct block {
    _Alignas(max_align_t) struct block *before;
    struct block *after;
} block;

static block ring = {&ring, &ring};

void *must_have(void *memory)
{
    if (memory)
        return memory;
    fputs("expwalk: out of memory\n", stderr);
    exit(2);
}

void *pool_allocate(size_t bytes)
{
    block *added = must_have(calloc(1, sizeof *added + bytes));
    *added = (block){&ring, ring.after};
    ring.after = ring.after->before = added;
    return added + 1;
}

void *pool_copy(const void *bytes, size_t count)
{
    return memcpy(pool_allocate(count), bytes, count);
}

void pool_free(void *memory)
{
    block *removed = (block *)memory - 1;
    removed->before->after = removed->after;
    removed->after->before = removed->before;
    free(removed);
}

void pool_clear(void)
{
    for (block *next = ring.after, *removed; (removed = next) != &ring; free(removed))
        next = removed->after;
    ring = (block){&ring, &ring};
}

/* A list has room for a power of two of items. */
void *list_grow(void *items, size_t count, size_t item_bytes)
{
    if (count & (count - 1))
        return items;
    void *larger = pool_allocate((count ? 2 * count : 1) * item_bytes);
    return count ? memcpy(larger, items, count * item_bytes) : larger;
}

/* Linear probing. A slot holds an entry's index + 1, or 0. */
static size_t *find_slot(const dictionary *table, const char *key)
{
    size_t at = hash_text(key) % table->slot_count;
    while (table->slots[at] && strcmp(table->items[table->slots[at] - 1].key, key) != 0)
        at = (at + 1) % table->slot_count;
    return &table->slots[at];
}

void *dictionary_get(dictionary table, const char *key)
{
    size_t found = table.count ? *find_slot(&table, key) : 0;
    return found ? table.items[found - 1].item : NULL;
}

void dictionary_set(dictionary *table, const char *key, void *item)
{
    if (2 * table->count >= table->slot_count) {
        table->slot_count = 4 * table->count + 7;
        table->slots = pool_allocate(table->slot_count * sizeof *table->slots);
        for (size_t i = 0; i < table->count; i++)
            *find_slot(table, table->items[i].key) = i + 1;
    }
    size_t *slot = find_slot(table, key);
    if (!*slot) {
        LIST_ADD(*table, (dictionary_entry){key, NULL});
        *slot = table->count;
    }
    table->items[*slot - 1].item = item;
}

void *dictionary_make(dictionary *table, const char *key, size_t bytes)
{
    void *item = dictionary_get(*table, key);
    if (!item)
        dictionary_set(table, key, item = pool_allocate(bytes));
    return item;
}

void dictionary_count(dictionary *table, const char *key)
{
    ++*(size_t *)dictionary_make(table, key, sizeof(size_t));
}

/* Small, long-lived data: texts, lists and dictionaries that last until the program ends. None is
 * freed singly, and a failed allocation ends the program, since a list that silently lacks an item
 * would start the wrong command. Not for matrices, nor for several threads. */
#ifndef HARNESS_POOL_H
#define HARNESS_POOL_H

#include <stdbool.h>
#include <stddef.h>

__attribute__((returns_nonnull)) void *pool_allocate(size_t bytes); /* zeroed */
__attribute__((returns_nonnull)) void *pool_copy(const void *bytes, size_t count);
#define POOL_NEW(type, ...) ((type *)pool_copy(&(type){__VA_ARGS__}, sizeof(type)))

/* For a library that frees what it allocates; and for a fuzzer, between inputs. */
void pool_free(void *memory);
void pool_clear(void);

/* Ends the program if `memory` is NULL; else returns it. */
__attribute__((returns_nonnull)) void *must_have(void *memory);

/* A zeroed list is empty. Copies share their items, so only one of them may be added to. */
#define LIST(type)                                                                                 \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses) */                                      \
        size_t count;                                                                              \
    }

/* The items, with room for one more. */
__attribute__((returns_nonnull)) void *list_grow(void *items, size_t count, size_t item_bytes);

/* NOLINTBEGIN(bugprone-macro-parentheses, bugprone-sizeof-expression) */
#define LIST_ADD(list, ...)                                                                        \
    ((list).items = list_grow((list).items, (list).count, sizeof *(list).items),                   \
     (list).items[(list).count] = (__VA_ARGS__), (void)(list).count++)

/* Declares `item`, a copy of each item in turn. The list is evaluated once. */
#define FOR_EACH(item, list)                                                                       \
    for (__typeof__(list) item##_all = (list), *item##_once = &item##_all; item##_once;            \
         item##_once = NULL)                                                                       \
        for (__typeof__(*item##_all.items) item, *item##_at = item##_all.items;                    \
             item##_at && item##_at < item##_all.items + item##_all.count &&                       \
             (item = *item##_at, true);                                                            \
             item##_at++)
/* NOLINTEND(bugprone-macro-parentheses, bugprone-sizeof-expression) */

#define LIST_EXTEND(list, more)                                                                    \
    FOR_EACH (added, more)                                                                         \
    LIST_ADD(list, added)
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

typedef struct {
    const char *key; /* borrowed */
    void *item;
} dictionary_entry;

/* A hash table that FOR_EACH visits in the order of insertion. A zeroed one is empty. */
typedef struct {
    dictionary_entry *items;
    size_t count, *slots, slot_count;
} dictionary;

void *dictionary_get(dictionary table, const char *key); /* NULL if there is none */
void dictionary_set(dictionary *table, const char *key, void *item);

/* The key's item, which is made of zeros if there is none. */
void *dictionary_make(dictionary *table, const char *key, size_t bytes);

/* Adds 1 to the key's item, a size_t. */
void dictionary_count(dictionary *table, const char *key);

#endif

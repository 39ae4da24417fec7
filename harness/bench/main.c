/* `make bench`: each hot loop on one thread, beside the limit that bounds it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/bench/cases.h"
#include "harness/bench/shim.h"

#define READS "limit/random_read"
#define STREAM "limit/stream_byte"
#define CACHE "limit/cache_byte"
#define BITS "random/bits"

#define LIMIT(name, run, in_cache)                                                                 \
    {                                                                                              \
        name, limit_open, run, free, in_cache, NULL, 0, 0                                          \
    }
#define WALK(name, run, kind, limit, items)                                                        \
    {                                                                                              \
        name, walks_open, run, walks_close, kind, limit, items, 0                                  \
    }
#define PRODUCT(name, run, kind, limit, items)                                                     \
    {                                                                                              \
        name, products_open, run, products_close, kind, limit, items, 0                            \
    }
#define RECURRENCE(name, kind, limit, bytes)                                                       \
    {                                                                                              \
        name, recurrences_open, recurrences_advance, recurrences_close, kind, limit, bytes, 0      \
    }

/* A stored jump reads a row and an entry. A path of 2 jumps reads 3 rows and 2 entries. On the
 * stencil nothing is read: a jump takes a random word, and a leap one bit a jump.
 * A quarter of the table's entries are on the diagonal, and need no random read. */
static bench_case cases[] = {
    LIMIT(READS, limit_read_randomly, 0),
    LIMIT(STREAM, limit_stream, 0),
    LIMIT(CACHE, limit_stream, 1),
    WALK(BITS, walks_random_bits, STENCIL, CACHE, 16),
    WALK("random/waiting_time", walks_waiting_times, STENCIL, BITS, 2),
    WALK("choice/pattern", walks_choices, PATTERN, READS, 2),
    WALK("choice/table", walks_choices, TABLE, READS, 2),
    WALK("choice/stencil", walks_choices, STENCIL, BITS, 1),
    WALK("jump/pattern/event", walks_jumps, PATTERN, READS, 2),
    WALK("jump/table/event", walks_jumps, TABLE, READS, 2),
    WALK("jump/stencil/event", walks_jumps, STENCIL, BITS, 1.0 / 64),
    WALK("jump/pattern/stepped", walks_jumps, PATTERN + STEPPED, READS, 2),
    WALK("jump/table/stepped", walks_jumps, TABLE + STEPPED, READS, 2),
    WALK("jump/stencil/stepped", walks_jumps, STENCIL + STEPPED, BITS, 2),
    WALK("path/pattern/event", walks_paths, PATTERN, READS, 5),
    WALK("path/table/event", walks_paths, TABLE, READS, 5),
    WALK("path/stencil/event", walks_paths, STENCIL, BITS, 5),
    WALK("path/pattern/stepped", walks_paths, PATTERN + STEPPED, READS, 5),
    WALK("path/table/stepped", walks_paths, TABLE + STEPPED, READS, 5),
    WALK("path/stencil/stepped", walks_paths, STENCIL + STEPPED, BITS, 20),
    PRODUCT("product/pattern_entry", products_multiply, PATTERN, READS, 1),
    PRODUCT("product/table_entry", products_multiply, TABLE, READS, 0.75),
    PRODUCT("product/stencil_byte", products_multiply, STENCIL, STREAM, 1),
    PRODUCT("krylov_cycle/stencil_byte", products_krylov_cycle, STENCIL, STREAM, 1),
    /* A plain pass is bound by its bytes from memory, and a wavefront by its loads and stores.
     * Each row reads x and y and writes y: 24 bytes. To those the matrix adds
     *
     *            flops  from memory           loaded and stored
     *   stencil  13     0                     6 more of x: 48
     *   rows     21     7 entries of 12, + 4  those, 7 of x, and Ax out and in: 160
     *   slices   21     7 of 8.5, + 1         the same way: 132 */
    RECURRENCE("chebyshev/stencil/plain", BOX, STREAM, 24),
    RECURRENCE("chebyshev/stencil/wavefront", BOX + WAVEFRONT, CACHE, 72),
    RECURRENCE("chebyshev/rows/plain", ROWS_ALONE, STREAM, 112),
    RECURRENCE("chebyshev/rows/wavefront", ROWS_ALONE + WAVEFRONT, CACHE, 184),
    RECURRENCE("chebyshev/slices/plain", SLICES, STREAM, 84),
    RECURRENCE("chebyshev/slices/wavefront", SLICES + WAVEFRONT, CACHE, 156),
};
enum {
    CASE_COUNT = sizeof cases / sizeof *cases
};

static double rate_of(const char *name)
{
    for (int i = 0; name && i < CASE_COUNT; i++)
        if (strcmp(cases[i].name, name) == 0)
            return cases[i].rate;
    return 0;
}

int main(int argc, char **argv)
{
    int status = bench_run(argc, argv, cases, CASE_COUNT);
    printf("\n%-27s %12s %9s  %s\n", "loop", "ns an item", "of limit", "limit");
    for (const bench_case *each = cases; each < cases + CASE_COUNT; each++) {
        if (each->rate == 0)
            continue;
        printf("%-27s %12.4g", each->name, 1e9 / each->rate);
        if (rate_of(each->limit) > 0)
            printf(" %8.0f%%  %g x %s", 100 * each->rate * each->limit_items / rate_of(each->limit),
                   each->limit_items, each->limit);
        putchar('\n');
    }
    return status;
}

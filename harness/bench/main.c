/* `make bench`: each hot loop on one thread, beside the limit that bounds it. With --roofline
 * as its first argument it is `make roofline`. */
#include <stdio.h>
#include <string.h>

#include "harness/bench/cases.h"
#include "harness/bench/roofline.h"
#include "harness/cli/markers.h"
#include "harness/common/words.h"

#define READS "limit/random_read"
#define STREAM "limit/stream_byte"
#define CACHE "limit/cache_byte"
#define BITS "random/bits"

#define LOOP(family, name, run, kind, limit, items, ...)                                           \
    {                                                                                              \
        name, family##_open, run, family##_close, kind, limit, items, {__VA_ARGS__}, 0, 0          \
    }
#define LIMIT(name, run, in_cache) LOOP(limit, name, run, in_cache, NULL, 0, 0, 0, 0)
#define WALK(...) LOOP(walks, __VA_ARGS__, 0, 0, 0)
#define JUMP(name, kind) LOOP(walks, name, walks_jumps, kind, READS, 2, 16, 2 * 64, 0)
#define PRODUCT(...) LOOP(products, __VA_ARGS__, 0)
#define RECURRENCE(name, kind, flops, bytes)                                                       \
    LOOP(recurrences, name, recurrences_advance, kind, (kind)&WAVEFRONT ? CACHE : STREAM, bytes,   \
         flops, bytes, ((kind)&WAVEFRONT) != 0)

/* A stored jump reads a row and an entry. A path of 2 jumps reads 3 rows and 2 entries. On the
 * stencil nothing is read: a jump takes a random word, and a leap one bit a jump. A random read
 * moves a cache line of 64 bytes. The event walker ends a stay in 14 flops, and draws one in 2. */
static bench_case cases[] = {
    LIMIT(READS, limit_read_randomly, 0),
    LIMIT(STREAM, limit_stream, 0),
    LIMIT(CACHE, limit_stream, 1),
    WALK(BITS, walks_random_bits, STENCIL, CACHE, 16),
    WALK("random/waiting_time", walks_waiting_times, STENCIL, BITS, 2),
    WALK("choice/pattern", walks_choices, PATTERN, READS, 2),
    WALK("choice/table", walks_choices, TABLE, READS, 2),
    WALK("choice/stencil", walks_choices, STENCIL, BITS, 1),
    JUMP("jump/pattern/event", PATTERN),
    JUMP("jump/table/event", TABLE),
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
    /* The last two numbers are flops and bytes. An entry takes 4 bytes, or 12 with its value, and
     * a line of x; a quarter of the table's are on the diagonal, where x is streamed instead. Four
     * entries share a row's start and its y. */
    PRODUCT("product/pattern_entry", products_multiply, PATTERN, READS, 1, 1, 4 + 64 + 3),
    PRODUCT("product/table_entry", products_multiply, TABLE, READS, 0.75, 2, 12 + 48 + 2 + 3),
    LOOP(blocks, "product/block_entry", blocks_multiply, TABLE, READS, 0.75, 16, 12 + 64 + 17, 0),
    /* A row of the stencil takes 10 flops; the rest of a Lanczos step and the answer, 10 more. */
    PRODUCT("product/stencil_byte", products_multiply, STENCIL, STREAM, 1, 10.0 / 16, 1),
    PRODUCT("krylov_cycle/stencil_byte", products_krylov_cycle, STENCIL, STREAM, 1, 20.0 / 32, 1),
    /* A plain pass is bound by its bytes from memory, and a wavefront by its loads and stores.
     * Each row reads x and y and writes y: 24 bytes. To those the matrix adds
     *
     *            flops  from memory           loaded and stored
     *   stencil  9      0                     5 more of x, as the shift cancels the centre: 40
     *   rows     21     7 entries of 12, + 4  those, 7 of x, and Ax out and in: 160
     *   slices   21     7 of 8.5, + 1         the same way: 132 */
    RECURRENCE("chebyshev/stencil/plain", BOX, 9, 24),
    RECURRENCE("chebyshev/stencil/wavefront", BOX + WAVEFRONT, 9, 64),
    RECURRENCE("chebyshev/rows/plain", ROWS_ALONE, 21, 112),
    RECURRENCE("chebyshev/rows/wavefront", ROWS_ALONE + WAVEFRONT, 21, 184),
    RECURRENCE("chebyshev/slices/plain", SLICES, 21, 84),
    RECURRENCE("chebyshev/slices/wavefront", SLICES + WAVEFRONT, 21, 156),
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

static void print_limits(void)
{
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
}

static markers marks; /* under `likwid-perfctr -m`, each batch is a call of its case's region */

static double run_batch(bench_case *chosen, void *context)
{
    markers_mark(&marks, chosen->name, true);
    chosen->batch = chosen->run(context);
    markers_mark(&marks, chosen->name, false);
    return chosen->batch;
}

static int refuse(const expwalk_error *error)
{
    fprintf(stderr, "expwalk-bench: %s\n", error->message);
    return 2;
}

/* Our filter takes the place of --roofline, so that a user's comes later and wins. */
static int draw_roofline(int argc, char **argv)
{
    expwalk_error error;
    roofs limits;
    if (!roofs_measure(&limits, &error))
        return refuse(&error);
    argv[1] = word_format("%s", roofline_filter(cases, CASE_COUNT, false));
    int status = bench_run(argc, argv, cases, CASE_COUNT, run_batch);
    return status || roofline_draw(&limits, cases, CASE_COUNT, &error) ? status : refuse(&error);
}

int main(int argc, char **argv)
{
    expwalk_error error;
    if (argc > 1 && word_is(argv[1], "--roofline"))
        return draw_roofline(argc, argv);
    if (markers_wanted() && !markers_open(&marks, 1, &error))
        return refuse(&error);
    int status = bench_run(argc, argv, cases, CASE_COUNT, run_batch);
    markers_close(&marks);
    print_limits();
    return status;
}

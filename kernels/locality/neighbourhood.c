#include "locality/neighbourhood.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "operator/view.h"

/* Nominal nanoseconds. A row of a large matrix comes from memory. */
static const double entry_work = 12, cached_row_work = 20, distant_row_work = 120;

enum {
    FIRST_BITS = 8,
    CACHED_ROWS = 1 << 16
};

/* Fibonacci hashing with linear probing: the row's bucket, or the empty one where it belongs. */
static ew_bucket *bucket_of(const ew_neighbourhood *near, int32_t row)
{
    uint64_t i = (uint64_t)row * 0x9e3779b97f4a7c15 >> (64 - near->bits);
    while (near->buckets[i].row >= 0 && near->buckets[i].row != row)
        i = (i + 1) & (((uint64_t)1 << near->bits) - 1);
    return &near->buckets[i];
}

int32_t ew_neighbourhood_place(const ew_neighbourhood *near, int32_t row)
{
    return bucket_of(near, row)->place;
}

/* The table is kept at most half full. */
static bool enlarge(ew_neighbourhood *near)
{
    near->bits = near->bits ? near->bits + 1 : FIRST_BITS;
    size_t count = (size_t)1 << near->bits;
    int32_t *rows = expwalk_allocate(count / 2, sizeof *rows);
    free(near->buckets);
    near->buckets = rows ? expwalk_allocate(count, sizeof *near->buckets) : NULL;
    if (near->buckets)
        memset(near->buckets, -1, count * sizeof *near->buckets);
    for (int32_t place = 0; near->buckets && place < near->found; place++) {
        rows[place] = near->rows[place];
        *bucket_of(near, rows[place]) = (ew_bucket){rows[place], place};
    }
    free(near->rows);
    near->rows = rows;
    return near->buckets;
}

/* The row's place, which is the last if it is new; -1 if memory runs out. */
static int32_t find_or_add(ew_neighbourhood *near, int32_t row)
{
    if (near->found >= (int64_t)1 << near->bits >> 1 && !enlarge(near))
        return -1;
    ew_bucket *bucket = bucket_of(near, row);
    if (bucket->row < 0) {
        *bucket = (ew_bucket){row, near->found};
        near->rows[near->found++] = row;
    }
    near->work += entry_work;
    return bucket->place;
}

bool ew_neighbourhood_seed(ew_neighbourhood *near, int32_t row)
{
    bool added = find_or_add(near, row) >= 0;
    near->layer_end = near->found;
    return added;
}

static bool search_from(ew_neighbourhood *near, int32_t row)
{
    ew_row_room room;
    ew_row_view view = ew_operator_view(near->op, row, &room);
    double rate = 0;
    for (int32_t k = 0; k < view.count; k++) {
        double entry = view.values ? fabs(view.values[k]) : 1;
        int32_t place = entry > 0 ? find_or_add(near, view.columns[k]) : 0;
        if (place < 0)
            return false;
        rate += place >= near->layer_end ? entry : 0;
    }
    near->rate = fmax(near->rate, rate);
    near->entries += view.count;
    near->work += near->op->n > CACHED_ROWS ? distant_row_work : cached_row_work;
    return true;
}

bool ew_neighbourhood_grow(ew_neighbourhood *near, double most_work)
{
    while (near->expanded < near->layer_end) {
        if (near->work > most_work)
            return true;
        if (!search_from(near, near->rows[near->expanded++]))
            return false;
    }
    near->log_escape += log(near->rate * near->duration / ++near->layers);
    near->rate = 0;
    near->inside = near->layer_end;
    near->layer_end = near->found;
    if (near->inside == near->found)
        near->log_escape = -INFINITY;
    return true;
}

void ew_neighbourhood_free(ew_neighbourhood *near)
{
    free(near->rows);
    free(near->buckets);
}

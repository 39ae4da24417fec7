/* The largest entries, by a heap whose root is the lowest of those kept. */
#include <math.h>

#include "expwalk.h"

static int ranks_below(const double *values, int32_t i, int32_t j)
{
    double a = values[i], b = values[j];
    if (isnan(a) || isnan(b))
        return isnan(a) && (!isnan(b) || i > j);
    return a < b || (a == b && i > j);
}

/* Puts `row` into the hole at `place`, or below it. */
static void sift(const double *values, int32_t *heap, int32_t count, int64_t place, int32_t row)
{
    for (int64_t child = 2 * place + 1; child < count; place = child, child = 2 * place + 1) {
        child += child + 1 < count && ranks_below(values, heap[child + 1], heap[child]);
        if (!ranks_below(values, heap[child], row))
            break;
        heap[place] = heap[child];
    }
    heap[place] = row;
}

int32_t expwalk_top(const double *values, int32_t n, int32_t count, int32_t *rows)
{
    count = count < n ? count : n;
    if (count <= 0 || !values || !rows)
        return 0;
    for (int32_t i = count - 1; i >= 0; i--)
        sift(values, rows, count, i, i);
    for (int32_t i = count; i < n; i++)
        if (ranks_below(values, rows[0], i))
            sift(values, rows, count, 0, i);
    for (int32_t left = count - 1; left > 0; left--) {
        int32_t lowest = rows[0];
        sift(values, rows, left, 0, rows[left]);
        rows[left] = lowest;
    }
    return count;
}

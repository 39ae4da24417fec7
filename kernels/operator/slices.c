#include "operator/slices.h"

#include <stdlib.h>
#include <string.h>

#include "operator/product.h"

enum {
    MOST_DIAGONALS = 64,
    MOST_FILL = 3, /* numbers stored for each entry and row, beyond which plain rows are faster */
    SAMPLES = 8,
    SLICES_A_CHUNK = EW_CHUNK / EW_SLICE
};

typedef struct {
    int32_t count; /* negative if the entries are too scattered */
    int32_t offsets[MOST_DIAGONALS];
    double values[MOST_DIAGONALS][EW_SLICE];
} diagonals;

/* Merges the rows from `first` on by j - i. */
static void gather_diagonals(const expwalk_operator *op, int32_t first, diagonals *d)
{
    const int32_t *start = op->row_start + first;
    int32_t rows = op->n - first < EW_SLICE ? op->n - first : EW_SLICE, next[EW_SLICE];
    int32_t left = start[rows] - start[0];
    int64_t most = MOST_FILL * ((int64_t)left + EW_SLICE) / EW_SLICE;
    memcpy(next, start, (size_t)rows * sizeof *next);
    for (d->count = 0; left > 0 && d->count < most && d->count < MOST_DIAGONALS; d->count++) {
        int32_t heads[EW_SLICE], offset = INT32_MAX;
        for (int32_t i = 0; i < rows; i++) {
            heads[i] = next[i] < start[i + 1] ? op->columns[next[i]] - (first + i) : INT32_MAX;
            offset = heads[i] < offset ? heads[i] : offset;
        }
        d->offsets[d->count] = offset;
        for (int32_t i = 0; i < EW_SLICE; i++) {
            bool stored = i < rows && heads[i] == offset;
            d->values[d->count][i] = stored ? ew_entry_value(op, next[i]++) : 0;
            left -= stored;
        }
    }
    if (left > 0)
        d->count = -1;
}

static bool are_equal(const diagonals *a, const diagonals *b)
{
    size_t count = (size_t)a->count;
    return a->count == b->count && !memcmp(a->offsets, b->offsets, count * sizeof *a->offsets) &&
           !memcmp((const void *)a->values, b->values, count * sizeof *a->values);
}

/* Nearly all samples must have nearly full diagonals, since one bad slice spoils its chunk. */
bool ew_slices_suit(const expwalk_operator *op)
{
    if (op->kind != EW_SPARSE || op->n < EW_CHUNK)
        return false;
    int poor = 0;
    for (int64_t i = 0; i < SAMPLES && poor <= SAMPLES / 4; i++) {
        int32_t first = (int32_t)((2 * i + 1) * op->n / SAMPLES / 2);
        double entries = op->row_start[first + EW_SLICE] - op->row_start[first];
        diagonals d;
        gather_diagonals(op, first, &d);
        poor += d.count < 0 || d.count * EW_SLICE > 1.3 * entries;
    }
    return poor <= SAMPLES / 4;
}

/* Sets the slices of one chunk, counting its diagonals from 0. */
static void survey_chunk(const expwalk_operator *op, ew_slice *slices, int32_t from, int32_t to)
{
    diagonals d[2];
    for (int32_t s = from, used = 0; s < to; s++) {
        diagonals *own = &d[s % 2];
        gather_diagonals(op, s * EW_SLICE, own);
        if (own->count < 0) {
            for (s = from; s < to; s++)
                slices[s] = (ew_slice){0, -1};
            return;
        }
        used += s > from && are_equal(own, &d[1 - s % 2]) ? 0 : own->count;
        slices[s] = (ew_slice){used - own->count, own->count};
    }
}

/* Numbers the diagonals across the chunks, and returns how many there are. */
static int64_t join_chunks(ew_slice *slices, int32_t count)
{
    int64_t before = 0, used = 0;
    for (int32_t s = 0; s < count && used <= INT32_MAX - MOST_DIAGONALS; s++) {
        before = s % SLICES_A_CHUNK ? before : used;
        slices[s].first += (int32_t)before;
        used = slices[s].first + (slices[s].count > 0 ? slices[s].count : 0);
    }
    return used <= INT32_MAX - MOST_DIAGONALS ? used : 0;
}

static void fill_slice(const expwalk_operator *op, const ew_slices *copy, int32_t s)
{
    ew_slice slice = copy->slices[s];
    if (slice.count <= 0 || (s > 0 && !memcmp(&slice, &copy->slices[s - 1], sizeof slice)))
        return;
    diagonals d;
    gather_diagonals(op, s * EW_SLICE, &d);
    memcpy(copy->offsets + slice.first, d.offsets, (size_t)slice.count * sizeof *d.offsets);
    memcpy(copy->values + slice.first, d.values, (size_t)slice.count * sizeof *d.values);
}

ew_slices ew_slices_make(const expwalk_operator *op, double most_bytes, int threads)
{
    int32_t count = (op->n - 1) / EW_SLICE + 1;
    ew_slices copy = {0};
    most_bytes -= (double)count * sizeof *copy.slices;
    if (most_bytes < 0 || !(copy.slices = ew_allocate((size_t)count, sizeof *copy.slices, NULL)))
        return copy;
#pragma omp parallel for num_threads(threads)
    for (int32_t s = 0; s < count; s += SLICES_A_CHUNK)
        survey_chunk(op, copy.slices, s, count - s < SLICES_A_CHUNK ? count : s + SLICES_A_CHUNK);
    size_t used = (size_t)join_chunks(copy.slices, count);
    if (!used || (double)used * (sizeof *copy.offsets + sizeof *copy.values) > most_bytes ||
        !(copy.offsets = ew_allocate(used, sizeof *copy.offsets, NULL)) ||
        !(copy.values = ew_allocate(used, sizeof *copy.values, NULL))) {
        ew_slices_free(&copy);
        return copy;
    }
#pragma omp parallel for num_threads(threads)
    for (int32_t s = 0; s < count; s++)
        fill_slice(op, &copy, s);
    return copy;
}

void ew_slices_free(ew_slices *copy)
{
    free(copy->slices);
    free(copy->offsets);
    free(copy->values);
    *copy = (ew_slices){0};
}

EW_CLONES static void multiply_slices(ew_slices copy, const double *x, int32_t first, int32_t count,
                                      double *restrict y)
{
    const ew_slice *slice = copy.slices + first / EW_SLICE;
    for (ptrdiff_t i = 0; i < count; i += EW_SLICE, slice++) {
        double sums[EW_SLICE] = {0};
        for (ptrdiff_t d = slice->first, end = d + slice->count; d < end; d++) {
            const double *column = x + first + i + copy.offsets[d], *values = copy.values[d];
#pragma GCC unroll 8
            for (int lane = 0; lane < EW_SLICE; lane++)
                sums[lane] += values[lane] * column[lane];
        }
#pragma GCC unroll 8
        for (int lane = 0; lane < EW_SLICE; lane++)
            y[i + lane] = sums[lane];
    }
}

void ew_slices_product(const ew_slices *copy, const expwalk_operator *op, const double *x,
                       int32_t first, int32_t count, double *y)
{
    if (copy->slices && copy->slices[first / EW_SLICE].count >= 0)
        multiply_slices(*copy, x, first, count, y);
    else
        ew_product_rows(op, x, first, count, y);
}

#include "dense/matrix.h"

#include <cblas.h>
#include <stdlib.h>
#include <string.h>

/* As EW_CLONES, with the fused multiply-add. It is exact, so the bits do not depend on it. */
#if defined(HAVE_X86) && defined(__GLIBC__)
#define FMA_CLONES __attribute__((target_clones("avx512f", "fma", "default")))
#else
#define FMA_CLONES
#endif

enum {
    BLOCK_ROWS = 256,  /* for a thread at a time; fixed, and so are the bits */
    PANEL_ROWS = 32,   /* of the right factor, to stay in cache */
    SPARSE_FACTOR = 8, /* rows are added one by one if under this part of the left is nonzero */
    WORD = 64
};

double ew_matrix_work(double terms, bool full, bool pairs)
{
    return terms * (full ? (pairs ? 0.25 : 0.04) : (pairs ? 2 : 1));
}

static bool has_bit(const uint64_t *set, int32_t i)
{
    return set[i / WORD] >> i % WORD & 1;
}

/* The transitive closure of rows of bits (Warshall 1962). */
static void close_rows(uint64_t *bits, int32_t size, ptrdiff_t words)
{
    for (int32_t k = 0; k < size; k++)
        for (int32_t i = 0; i < size; i++)
            if (has_bit(bits + i * words, k))
                for (ptrdiff_t w = 0; w < words; w++)
                    bits[i * words + w] |= bits[k * words + w];
}

/* Fills all but the columns. */
static void count_places(ew_pattern *p, const uint64_t *bits, ptrdiff_t words)
{
    p->start[0] = 0;
    for (int32_t i = 0; i < p->rows; i++) {
        int32_t length = 0;
        for (ptrdiff_t w = 0; w < words; w++)
            length += __builtin_popcountll(bits[i * words + w]);
        p->start[i + 1] = p->start[i] + length;
        p->longest = length > p->longest ? length : p->longest;
    }
    for (int32_t i = 0; i < p->rows; i++)
        for (int32_t k = 0; k < p->rows; k++)
            p->terms += has_bit(bits + i * words, k) ? p->start[k + 1] - p->start[k] : 0;
}

static expwalk_code list_places(ew_pattern *p, const uint64_t *bits, ptrdiff_t words,
                                expwalk_error *error)
{
    double all_terms = pow(p->rows, 3);
    if (ew_matrix_work(all_terms, true, false) < ew_matrix_work(p->terms, false, false)) {
        for (int32_t i = 0; i <= p->rows; i++)
            p->start[i] = i * p->width;
        p->longest = p->width;
        p->terms = all_terms;
        return EXPWALK_OK;
    }
    p->columns = ew_allocate((size_t)p->start[p->rows], sizeof *p->columns, error);
    for (int32_t i = 0, place = 0; p->columns && i < p->rows; i++)
        for (int32_t j = 0; j < p->width; j++)
            if (has_bit(bits + i * words, j))
                p->columns[place++] = j;
    return p->columns ? EXPWALK_OK : EXPWALK_EMEMORY;
}

expwalk_code ew_pattern_close(ew_pattern *pattern, int32_t size, const ew_element *elements,
                              size_t count, expwalk_error *error)
{
    ptrdiff_t words = (size + WORD - 1) / WORD;
    *pattern = (ew_pattern){size, size, .start = ew_allocate((size_t)size + 1, sizeof size, error)};
    uint64_t *bits = ew_allocate_zeroed((size_t)(size * words), sizeof *bits, error);
    expwalk_code code = EXPWALK_EMEMORY;
    if (pattern->start && bits) {
        for (int32_t i = 0; i < size; i++)
            bits[i * words + i / WORD] |= 1ULL << i % WORD;
        for (const ew_element *e = elements; e < elements + count; e++)
            bits[e->row * words + e->column / WORD] |= 1ULL << e->column % WORD;
        close_rows(bits, size, words);
        count_places(pattern, bits, words);
        code = list_places(pattern, bits, words, error);
    }
    free(bits);
    return code;
}

void ew_pattern_free(ew_pattern *pattern)
{
    free(pattern->start);
    free(pattern->columns);
}

int32_t ew_pattern_place(const ew_pattern *pattern, int32_t row, int32_t column)
{
    int32_t low = pattern->start[row], high = pattern->start[row + 1];
    if (!pattern->columns)
        return low + column;
    while (pattern->columns[low] != column) {
        int32_t middle = low + (high - low) / 2;
        *(pattern->columns[middle] <= column ? &low : &high) = middle;
    }
    return low;
}

void ew_matrix_set(ew_matrix a, const ew_element *elements, size_t count, ew_pair factor)
{
    for (const ew_element *e = elements; e < elements + count; e++) {
        int32_t place = ew_pattern_place(a.pattern, e->row, e->column);
        ew_pair product = ew_pair_times(e->value, factor);
        a.high[place] = product.high;
        if (a.low)
            a.low[place] = product.low;
    }
}

/* The full row (high, low) += factor * row k of b. Inlined with constant flags. */
static inline __attribute__((always_inline)) void
add_row_as(double *high, double *low, ew_pair factor, ew_matrix b, int32_t k, bool full, bool pairs)
{
    int32_t first = b.pattern->start[k], length = b.pattern->start[k + 1] - first;
    const int32_t *columns = full ? NULL : b.pattern->columns + first;
    const double *b_high = b.high + first, *b_low = pairs ? b.low + first : NULL;
#pragma omp simd
    for (int32_t place = 0; place < length; place++) {
        int32_t j = full ? place : columns[place];
        if (!pairs) {
            high[j] += factor.high * b_high[place];
            continue;
        }
        double product = factor.high * b_high[place], sum = high[j] + product;
        double taken = sum - high[j], lost = (high[j] - (sum - taken)) + (product - taken);
        double rest = fma(factor.high, b_high[place], -product);
        low[j] += lost + fma(factor.low, b_high[place], fma(factor.high, b_low[place], rest));
        high[j] = sum;
    }
}

/* The full row (high, low) += the places first to end - 1 of a's row i, times b. */
FMA_CLONES static void add_rows(double *high, double *low, ew_matrix a, int32_t i, int32_t first,
                                int32_t end, ew_matrix b)
{
    for (int32_t place = first; place < end; place++) {
        ew_pair factor = ew_matrix_at(a, place);
        int32_t k = ew_pattern_column(a.pattern, i, place);
        if (factor.high == 0)
            continue;
        if (b.pattern->columns && b.low)
            add_row_as(high, low, factor, b, k, false, true);
        else if (b.pattern->columns)
            add_row_as(high, low, factor, b, k, false, false);
        else if (b.low)
            add_row_as(high, low, factor, b, k, true, true);
        else
            add_row_as(high, low, factor, b, k, true, false);
    }
}

static bool suits_blas(ew_matrix a, ew_matrix b, int32_t first, int32_t end)
{
    if (a.low || b.pattern->columns || end - first == 1)
        return false;
    int32_t nonzero = 0, enough = (end - first) * a.pattern->width / SPARSE_FACTOR;
    for (int32_t place = a.pattern->start[first]; place < a.pattern->start[end]; place++)
        if (a.high[place] != 0 && ++nonzero > enough)
            return true;
    return false;
}

/* Rows first to end - 1 of a product whose left factor is full. */
static void add_block(ew_matrix c, ew_matrix a, ew_matrix b, int32_t first, int32_t end)
{
    const int32_t *start = a.pattern->start, n = a.pattern->width;
    if (suits_blas(a, b, first, end)) {
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, end - first, n, n, 1,
                    a.high + start[first], n, b.high, n, 1, c.high + start[first], n);
        return;
    }
    for (int32_t k = 0; k < n; k += PANEL_ROWS)
        for (int32_t i = first; i < end; i++)
            add_rows(c.high + start[i], b.low ? c.low + start[i] : NULL, a, i, start[i] + k,
                     start[i] + (k + PANEL_ROWS < n ? k + PANEL_ROWS : n), b);
}

/* Row i of a sparse product, summed in a full row (Gustavson 1978). */
static void add_sparse_row(ew_matrix c, ew_matrix a, ew_matrix b, int32_t i, double *scratch)
{
    const ew_pattern *p = a.pattern;
    double *high = scratch, *low = scratch + p->width;
    for (int32_t place = p->start[i]; place < p->start[i + 1]; place++)
        high[p->columns[place]] = low[p->columns[place]] = 0;
    add_rows(high, low, a, i, p->start[i], p->start[i + 1], b);
    for (int32_t place = p->start[i]; place < p->start[i + 1]; place++)
        ew_matrix_add(c, place, (ew_pair){high[p->columns[place]], low[p->columns[place]]});
}

void ew_matrix_add_product(ew_matrix c, ew_matrix a, ew_matrix b, double *scratch, int threads)
{
    const ew_pattern *p = a.pattern;
    if (p->columns) {
        for (int32_t i = 0; i < p->rows; i++)
            add_sparse_row(c, a, b, i, scratch);
        return;
    }
    int32_t blocks = (p->rows + BLOCK_ROWS - 1) / BLOCK_ROWS;
#pragma omp parallel for schedule(dynamic) num_threads(threads < blocks ? threads : blocks)
    for (int32_t block = 0; block < blocks; block++)
        add_block(c, a, b, block * p->rows / blocks, (block + 1) * p->rows / blocks);
    for (int32_t place = 0; c.low && place < p->start[p->rows]; place++)
        ew_matrix_add(c, place, (ew_pair){0, 0});
}

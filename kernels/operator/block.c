#include "operator/block.h"

#include <complex.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>

enum {
    ASSUMED_ROW = 16 /* terms in an entry of a caller's product, for its rounding */
};

static const ew_potentials no_potentials = {INFINITY, -INFINITY, 0};

static double complex entry_of(const expwalk_operator *base, int64_t k)
{
    return base->is_complex ? CMPLX(base->values[2 * k], base->values[2 * k + 1])
                            : ew_entry_value(base, k);
}

/* cabs is slow, and needed only where the squares leave the range. */
static double modulus(double complex a)
{
    double squares = creal(a) * creal(a) + cimag(a) * cimag(a);
    return squares > 1e-290 && squares < 1e290 ? sqrt(squares) : cabs(a);
}

/* Multiplying by an imaginary number exchanges the two. */
static unsigned mirrors_times(unsigned mirrors, double complex z)
{
    unsigned exchanged = (mirrors & EW_HERMITIAN_PAIRS ? EW_SKEW_PAIRS : 0) |
                         (mirrors & EW_SKEW_PAIRS ? EW_HERMITIAN_PAIRS : 0);
    return cimag(z) == 0 ? mirrors : creal(z) == 0 ? exchanged : 0;
}

static void include(ew_potentials *range, double x)
{
    range->least = x < range->least ? x : range->least;
    range->most = x > range->most ? x : range->most;
    range->mean += x;
}

/* Gershgorin's discs, with moduli for absolute values. */
typedef struct {
    ew_potentials real, imaginary; /* of the centres */
    ew_potentials heights;         /* of their tops and bottoms */
    double *sums;                  /* if not NULL: each row's and column's, over 2 */
    double *centres;
} discs;

static void survey_row(expwalk_operator *block, double complex z, int32_t i, discs *d)
{
    const expwalk_operator *base = block->block.base;
    int32_t length = base->row_start[i + 1] - base->row_start[i];
    double complex centre = 0;
    double radius = 0, scale = modulus(z) * (1 + (length + 2) * DBL_EPSILON);
    for (int64_t k = base->row_start[i]; k < base->row_start[i + 1]; k++) {
        double complex a = entry_of(base, k);
        double size = base->columns[k] == i ? 0 : base->is_complex ? modulus(a) : fabs(creal(a));
        centre = base->columns[k] == i ? a : centre;
        radius += size;
        if (d->sums)
            d->sums[base->columns[k]] += scale * size / 2;
    }
    centre *= z;
    radius *= scale;
    if (d->sums) {
        d->sums[i] += radius / 2;
        d->centres[i] = creal(centre);
    }
    include(&block->potentials[0], radius + creal(centre));
    include(&block->potentials[1], radius - creal(centre));
    include(&d->real, creal(centre));
    include(&d->imaginary, cimag(centre));
    include(&d->heights, cimag(centre) + radius);
    include(&d->heights, cimag(centre) - radius);
    block->max_rate = radius > block->max_rate ? radius : block->max_rate;
    block->mean_rate += radius / base->n;
    block->longest_row = length > block->longest_row ? length : block->longest_row;
}

/* The spectrum is `real` plus i times an interval. */
static void set_imaginary(expwalk_operator *block, double real, ew_potentials heights, bool centred)
{
    double middle = centred ? heights.least / 2 + heights.most / 2 : 0;
    double radius = fmax(heights.most - middle, middle - heights.least);
    radius += 4 * DBL_EPSILON * fabs(middle);
    block->skew = true;
    block->block.shift[1] = -middle;
    block->max_rate = block->mean_rate = radius;
    for (int negated = 0; negated < 2; negated++) {
        double growth = block->block.growth[negated] = negated ? -real : real;
        block->potentials[negated] =
            (ew_potentials){radius + growth, radius + growth, radius + growth};
    }
}

/* The Hermitian part bounds the growth. An imaginary diagonal adds only to the norm. */
static void set_general(expwalk_operator *block, const discs *d)
{
    double height = fmax(d->imaginary.most, -d->imaginary.least);
    for (int negated = 0; negated < 2; negated++) {
        double *growth = &block->block.growth[negated];
        *growth = d->sums ? -INFINITY : block->potentials[negated].most;
        for (int32_t i = 0; d->sums && i < block->block.base->n; i++)
            *growth = fmax(*growth, d->sums[i] + (negated ? -d->centres[i] : d->centres[i]));
        block->potentials[negated].mean /= block->block.base->n;
        block->potentials[negated].most += height;
    }
}

static expwalk_code survey_rows(expwalk_operator *block, double complex z, bool centred,
                                expwalk_error *error)
{
    const expwalk_operator *base = block->block.base;
    size_t n = (size_t)base->n;
    unsigned mirrors = mirrors_times(base->mirrors, z);
    discs d = {no_potentials, no_potentials, no_potentials, NULL, NULL};
    if (!mirrors && !(d.sums = ew_allocate_zeroed(2 * n, sizeof *d.sums, error)))
        return EXPWALK_EMEMORY;
    d.centres = d.sums ? d.sums + n : NULL;
    block->potentials[0] = block->potentials[1] = no_potentials;
    for (int32_t i = 0; i < base->n; i++)
        survey_row(block, z, i, &d);
    block->symmetric =
        mirrors & EW_HERMITIAN_PAIRS && d.imaginary.least == 0 && d.imaginary.most == 0;
    set_general(block, &d);
    free(d.sums);
    if (mirrors & EW_SKEW_PAIRS) { /* the Hermitian part is then the diagonal's */
        block->block.growth[0] = d.real.most;
        block->block.growth[1] = -d.real.least;
    }
    if (!block->symmetric && mirrors & EW_SKEW_PAIRS && d.real.least == d.real.most)
        set_imaginary(block, d.real.most, d.heights, centred);
    return EXPWALK_OK;
}

/* The spectrum lies on the segment between two ends, or without a symmetry in the disc on it. */
static void survey_product(expwalk_operator *block, double complex z, bool centred)
{
    const expwalk_product *p = &block->block.base->callback.product;
    double complex way = p->symmetry == EXPWALK_SKEW_HERMITIAN ? I * z : z;
    double complex a = way * p->least, b = way * p->most;
    double radius = fmax(cabs(a), cabs(b)), shift = block->block.shift[0];
    bool general = p->symmetry == EXPWALK_GENERAL;
    block->symmetric = !general && cimag(way) == 0;
    block->longest_row = ASSUMED_ROW;
    block->max_rate = block->mean_rate = cabs(b - a) / 2;
    for (int negated = 0; negated < 2; negated++) {
        double sign = negated ? -1 : 1;
        double growth = general ? radius : fmax(sign * creal(a), sign * creal(b));
        double most = (block->symmetric ? growth : radius) + sign * shift;
        block->block.growth[negated] = growth + sign * shift;
        block->potentials[negated] = (ew_potentials){most, most, most};
    }
    if (!general && !block->symmetric && creal(way) == 0)
        set_imaginary(block, shift,
                      (ew_potentials){fmin(cimag(a), cimag(b)), fmax(cimag(a), cimag(b)), 0},
                      centred);
}

expwalk_code ew_block_of(const expwalk_operator *base, const double factor[2], bool is_complex,
                         bool centred, expwalk_operator *block, expwalk_error *error)
{
    double complex z = CMPLX(factor[0], factor[1]);
    bool plain = base->kind == EW_SPARSE && z == 1, called = base->kind == EW_CALLBACK;
    double complex shift = called ? z * base->callback.shift : 0;
    z *= called ? base->callback.scale : 1;
    *block = (expwalk_operator){
        .kind = EW_BLOCK,
        .has_diagonal = !plain || base->has_diagonal,
        .positive = !plain || base->positive,
        .negative = !plain || base->negative,
        .block = {.base = base, .factor = {creal(z), cimag(z)}, .shift = {creal(shift)}}};
    if (called)
        survey_product(block, z, centred && is_complex);
    else if (survey_rows(block, z, centred && is_complex, error))
        return EXPWALK_EMEMORY;
    block->longest_row = block->longest_row * (base->is_complex ? 2 : 1) + 4; /* with z and shift */
    return ew_operator_check_range(block, error);
}

void ew_block_set_width(expwalk_operator *block, int32_t width)
{
    block->block.width = width;
    block->n = block->block.base->n * width;
    block->entries = block->block.base->entries * width;
}

/* Row 2i, or 2i + 1, of the matrix in which a + ib has become [a, -b; b, a], without its zeros.
 * Only counts if `rows` has no room yet. */
static int64_t store_row(const expwalk_operator *base, double complex z, int32_t row, ew_rows *rows,
                         int64_t next)
{
    for (int64_t k = base->row_start[row / 2]; k < base->row_start[row / 2 + 1]; k++) {
        double complex a = z * entry_of(base, k);
        double pair[2] = {row % 2 ? cimag(a) : creal(a), row % 2 ? creal(a) : -cimag(a)};
        for (int part = 0; part < 2; part++) {
            if (rows->row_start && pair[part] != 0) {
                rows->columns[next] = 2 * base->columns[k] + part;
                rows->values[next] = pair[part];
            }
            next += pair[part] != 0;
        }
    }
    return next;
}

expwalk_code ew_block_store(const expwalk_operator *base, const double factor[2],
                            expwalk_operator **stored, expwalk_error *error)
{
    double complex z = CMPLX(factor[0], factor[1]);
    ew_rows rows = {0};
    int64_t entries = 0;
    for (int32_t row = 0; row < 2 * base->n; row++)
        entries = store_row(base, z, row, &rows, entries);
    if (entries >= INT32_MAX)
        return ew_fail(error, EXPWALK_EMEMORY,
                       "as real rows, the matrix would have over 2^31 - 1 entries");
    rows = ew_rows_allocate(2 * base->n, (size_t)entries, 1, error);
    for (int32_t row = 0; rows.row_start && row <= rows.n; row++)
        rows.row_start[row] =
            row ? (int32_t)store_row(base, z, row - 1, &rows, rows.row_start[row - 1]) : 0;
    return ew_operator_own(rows, false, stored, error);
}

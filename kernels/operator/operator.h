/* The matrix A. For row i, the rate r_i is the sum of |a_ij| over j != i, and the potential d_i is
 * a_ii + r_i. Those two often cancel, and t multiplies what is left, so d_i is always summed with
 * compensation. */
#ifndef EW_OPERATOR_H
#define EW_OPERATOR_H

#include "operator/rows.h"

typedef enum {
    EW_SPARSE,
    EW_STENCIL,
    EW_BLOCK, /* see block.h */
    /* A kernel sees these only as the base of a block. */
    EW_COMPLEX,
    EW_CALLBACK
} ew_operator_kind;

/* What holds off the diagonal: a_ji is the conjugate of a_ij, or minus that. */
enum {
    EW_HERMITIAN_PAIRS = 1,
    EW_SKEW_PAIRS = 2
};

/* The last product of a caller's; or its failure, which stops the job. */
typedef struct {
    double *y;
    expwalk_code code;
    expwalk_error error;
} ew_staging;

typedef struct {
    const expwalk_operator *base;
    double factor[2], shift[2]; /* complex */
    int32_t width;
    double growth[2];    /* exp(sA), and exp(-sA), grow at most at this rate in the 2-norm */
    ew_staging *staging; /* for a caller's product */
} ew_block_layout;

/* Over all rows of A, or of -A. */
typedef struct {
    double least, most, mean;
} ew_potentials;

struct expwalk_operator {
    ew_operator_kind kind;
    int32_t n;
    int64_t entries;
    int32_t longest_row; /* terms that a product adds up */
    bool is_complex, symmetric;
    bool skew; /* not symmetric, but skew-symmetric plus a multiple of the identity */

    /* EW_SPARSE and EW_COMPLEX: columns increase strictly along a row; `values` is NULL if all
     * entries are 1. */
    const int32_t *row_start, *columns;
    const double *values;
    ew_rows owned; /* the same arrays, if they are freed with the operator */
    unsigned mirrors;

    expwalk_stencil stencil; /* EW_STENCIL */
    ew_block_layout block;   /* EW_BLOCK */
    struct {
        expwalk_product product;
        double scale, shift;
    } callback; /* EW_CALLBACK: A is scale times the product, plus shift times I */

    bool has_diagonal;          /* some a_ii is stored */
    bool positive, negative;    /* some off-diagonal entry has that sign */
    double max_rate, mean_rate; /* of r_i */
    ew_potentials
        potentials[2]; /* of A and -A: by Gershgorin, [-[1].most, [0].most] holds Re(eig) */
};

static inline double ew_entry_value(const expwalk_operator *op, int64_t k)
{
    return op->values ? op->values[k] : 1;
}

/* Whether it has real rows to copy. */
static inline bool ew_operator_has_rows(const expwalk_operator *op)
{
    return op->kind == EW_SPARSE || op->kind == EW_STENCIL;
}

/* EXPWALK_EINPUT, unless it has; `purpose` names what needs them. */
expwalk_code ew_operator_need_rows(const expwalk_operator *op, const char *purpose,
                                   expwalk_error *error);

double ew_operator_diagonal(const expwalk_operator *op, int32_t i);

/* Copies row i, in the order of its columns, and returns its length. */
int32_t ew_operator_row(const expwalk_operator *op, int32_t i, int32_t *columns, double *values);

/* The same with a diagonal entry, even if that is 0, whose place is left in *diagonal. */
int32_t ew_operator_row_with_diagonal(const expwalk_operator *op, int32_t i, int32_t *columns,
                                      double *values, int32_t *diagonal);

/* A copy of all rows, with values, and if asked with every diagonal entry. */
ew_rows ew_operator_rows(const expwalk_operator *op, bool with_diagonal, expwalk_error *error);

/* EXPWALK_EOVERFLOW unless its potentials are finite. */
expwalk_code ew_operator_check_range(const expwalk_operator *op, expwalk_error *error);

/* That, and a copy on the heap. */
expwalk_code ew_operator_publish(const expwalk_operator *draft, expwalk_operator **op,
                                 expwalk_error *error);

/* Sets `mirrors` of stored rows, believing `symmetric`. */
expwalk_code ew_operator_find_mirrors(expwalk_operator *op, expwalk_error *error);

/* An operator that owns these rows, which are sorted and free of repeats. Frees them on failure,
 * which includes a failure to allocate them. */
expwalk_code ew_operator_own(ew_rows rows, bool symmetric, expwalk_operator **op,
                             expwalk_error *error);
expwalk_code ew_operator_own_complex(ew_rows rows, bool hermitian, expwalk_operator **op,
                                     expwalk_error *error);

/* A^T of a sparse operator, as a new one. */
expwalk_code ew_operator_transpose(const expwalk_operator *op, expwalk_operator **transpose,
                                   expwalk_error *error);

/* scale A + shift I of a real operator, as a new one that does not borrow from it. */
expwalk_code ew_operator_affine(const expwalk_operator *op, double scale, double shift,
                                expwalk_operator **image, expwalk_error *error);

/* Bytes of a sparse operator's arrays. */
double ew_operator_bytes(const expwalk_operator *op);

#endif

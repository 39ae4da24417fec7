/* The matrix A. For row i, the rate r_i is the sum of |a_ij| over j != i, and the potential d_i is
 * a_ii + r_i. Those two often cancel, and t multiplies what is left, so d_i is always summed with
 * compensation. */
#ifndef EW_OPERATOR_H
#define EW_OPERATOR_H

#include "operator/rows.h"

typedef enum {
    EW_SPARSE,
    EW_STENCIL
} ew_operator_kind;

/* Over all rows of A, or of -A. */
typedef struct {
    double least, most, mean;
} ew_potentials;

struct expwalk_operator {
    ew_operator_kind kind;
    int32_t n;
    int64_t entries;
    bool is_complex, symmetric;
    bool skew; /* not symmetric, but skew-symmetric plus a multiple of the identity */

    /* EW_SPARSE: columns increase strictly along a row; `values` is NULL if all entries are 1. */
    const int32_t *row_start, *columns;
    const double *values;
    ew_rows owned; /* the same arrays, if they are freed with the operator */

    expwalk_stencil stencil; /* EW_STENCIL */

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

/* Copies row i of either kind, in the order of its columns, and returns its length. */
int32_t ew_operator_row(const expwalk_operator *op, int32_t i, int32_t *columns, double *values);

/* The same with a diagonal entry, even if that is 0, whose place is left in *diagonal. */
int32_t ew_operator_row_with_diagonal(const expwalk_operator *op, int32_t i, int32_t *columns,
                                      double *values, int32_t *diagonal);

/* A copy of all rows, with values, and if asked with every diagonal entry. */
ew_rows ew_operator_rows(const expwalk_operator *op, bool with_diagonal, expwalk_error *error);

/* An operator that owns these rows, which are sorted and free of repeats. Frees them on failure,
 * which includes a failure to allocate them. */
expwalk_code ew_operator_own(ew_rows rows, bool symmetric, expwalk_operator **op,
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

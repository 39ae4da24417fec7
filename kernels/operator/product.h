/* Products with A. The bits depend on neither the threads nor the instruction set. */
#ifndef EW_PRODUCT_H
#define EW_PRODUCT_H

#include "operator/operator.h"

/* Builds a static function once for each vector width; the loader picks one. */
#if defined(HAVE_X86) && defined(__GLIBC__) && !defined(__clang__)
#define EW_CLONES __attribute__((target_clones("avx512f", "avx2", "default")))
#define EW_NARROW_CLONES __attribute__((target_clones("avx2", "default")))
#else
#define EW_CLONES
#define EW_NARROW_CLONES
#endif

/* Rows handled at a time: few enough that fused passes find them in the first-level cache. */
enum {
    EW_CHUNK = 1024
};

/* y = Ax, where x and y do not overlap. */
void ew_product(const expwalk_operator *op, const double *x, double *y, int threads);

/* y[i] = (Ax)[first + i] for i < count. A NULL x stands for all ones. */
void ew_product_rows(const expwalk_operator *op, const double *x, int32_t first, int32_t count,
                     double *y);

/* The same for a 0/1 matrix and x_j = slope * (row j's sum) + offset, which needs no memory. */
void ew_product_of_degrees(const expwalk_operator *op, double slope, double offset, int32_t first,
                           int32_t count, double *y);

/* (Ax)[i] in extended precision. */
long double ew_product_extended(const expwalk_operator *op, const long double *x, int32_t i);

/* The threads worth starting for a pass over A or its vectors: 1 for a small matrix. */
int ew_product_threads(const expwalk_operator *op, int threads);

#endif

/* Products with A. The bits depend on neither the threads nor the instruction set. */
#ifndef EW_PRODUCT_H
#define EW_PRODUCT_H

#include "operator/clones.h"
#include "operator/operator.h"

/* Rows handled at a time: few enough that fused passes find them in the first-level cache. */
enum {
    EW_CHUNK = 1024
};

/* y = Ax, where x and y do not overlap. */
void ew_product(const expwalk_operator *op, const double *x, double *y, int threads);

/* Comes before the rows of each product, on the calling thread, in a kernel that takes blocks. */
void ew_product_prepare(const expwalk_operator *op, const double *x);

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

#include <math.h>

#include "harness/problems/problem.h"

static double stencil_norm(const expwalk_stencil *stencil)
{
    double norm = fabs(stencil->centre);
    for (int axis = 0; axis < 3; axis++)
        norm += fmin(stencil->points[axis] - 1, 2) * fabs(stencil->neighbour[axis]);
    return norm;
}

static double modulus_at(const sparse_matrix *matrix, size_t k)
{
    if (matrix->is_complex)
        return hypot(matrix->values[2 * k], matrix->values[2 * k + 1]);
    return matrix->values ? fabs(matrix->values[k]) : 1;
}

static double stored_norm(const sparse_matrix *matrix)
{
    double norm = 0;
    for (int32_t i = 0; i < matrix->n; i++) {
        double sum = 0;
        for (int32_t k = matrix->row_start[i]; k < matrix->row_start[i + 1]; k++)
            sum += modulus_at(matrix, (size_t)k);
        norm = fmax(norm, sum);
    }
    return norm;
}

double problem_norm(const problem *loaded)
{
    return hypot(loaded->question.factor, loaded->question.factor_imag) *
           (loaded->matrix_free ? stencil_norm(&loaded->stencil) : stored_norm(&loaded->matrix));
}

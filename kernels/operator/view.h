/* A row of either kind of operator, without a copy of stored ones. */
#ifndef EW_VIEW_H
#define EW_VIEW_H

#include "operator/operator.h"

typedef struct {
    int32_t columns[7];
    double values[7];
} ew_row_room;

typedef struct {
    int32_t count;
    const int32_t *columns;
    const double *values; /* NULL if all are 1 */
} ew_row_view;

static inline ew_row_view ew_operator_view(const expwalk_operator *op, int32_t i, ew_row_room *room)
{
    if (op->kind == EW_STENCIL)
        return (ew_row_view){ew_operator_row(op, i, room->columns, room->values), room->columns,
                             room->values};
    int32_t first = op->row_start[i];
    return (ew_row_view){op->row_start[i + 1] - first, op->columns + first,
                         op->values ? op->values + first : NULL};
}

#endif

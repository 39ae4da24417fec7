/* The connected components of a stored matrix, whose entries join rows in either direction. */
#ifndef EW_COMPONENTS_H
#define EW_COMPONENTS_H

#include "operator/operator.h"

/* Component c has rows[start[c]] to rows[start[c + 1] - 1], which rise. */
typedef struct {
    int32_t count, largest;
    int32_t *rows, *start;
} ew_components;

/* Of the rows that are marked in `kept`, or of all if it is NULL. Free it after a failure too. */
expwalk_code ew_components_find(ew_components *components, const expwalk_operator *op,
                                const bool *kept, expwalk_error *error);
void ew_components_free(ew_components *components);

#endif

/* Union-find with path halving, and a counting sort. */
#include "logarithm/components.h"

#include <stdlib.h>

static int32_t root_of(int32_t *parent, int32_t i)
{
    while (parent[i] != i)
        i = parent[i] = parent[parent[i]];
    return i;
}

/* Leaves each row's parent at or before it. */
static void join_rows(const expwalk_operator *op, const bool *kept, int32_t *parent)
{
    for (int32_t i = 0; i < op->n; i++)
        parent[i] = i;
    for (int32_t i = 0; i < op->n; i++)
        for (int32_t k = op->row_start[i]; k < op->row_start[i + 1]; k++) {
            int32_t j = op->columns[k];
            if ((op->symmetric && j >= i) || (kept && !(kept[i] && kept[j])) ||
                ew_entry_value(op, k) == 0)
                continue;
            int32_t a = root_of(parent, i), b = root_of(parent, j);
            parent[a > b ? a : b] = a > b ? b : a;
        }
}

expwalk_code ew_components_find(ew_components *components, const expwalk_operator *op,
                                const bool *kept, expwalk_error *error)
{
    size_t n = (size_t)op->n;
    int32_t *label = ew_allocate(n, sizeof *label, error), count = 0, largest = 0;
    int32_t *rows = ew_allocate(n, sizeof *rows, error);
    int32_t *start = ew_allocate_zeroed(n + 2, sizeof *start, error);
    *components = (ew_components){.rows = rows, .start = start};
    if (!label || !rows || !start) {
        free(label);
        return EXPWALK_EMEMORY;
    }
    join_rows(op, kept, label);
    /* Counted two places on, so that filling component c moves start[c + 1] to its final value. */
    for (int32_t i = 0; i < op->n; i++)
        if (!kept || kept[i]) {
            label[i] = label[i] == i ? count++ : label[label[i]];
            largest += ++start[label[i] + 2] > largest;
        }
    for (int32_t c = 1; c < count; c++)
        start[c + 1] += start[c];
    for (int32_t i = 0; i < op->n; i++)
        if (!kept || kept[i])
            rows[start[label[i] + 1]++] = i;
    free(label);
    *components = (ew_components){count, largest, rows, start};
    return EXPWALK_OK;
}

void ew_components_free(ew_components *components)
{
    free(components->rows);
    free(components->start);
}

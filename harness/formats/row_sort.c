#include "harness/formats/row_sort.h"

#include <stdlib.h>
#include <string.h>

enum {
    SHORT_ROW = 48 /* the longest that is sorted by insertion */
};

static void sort_short_row(int32_t *columns, double *values, int32_t count)
{
    for (int32_t k = 1; k < count; k++) {
        int32_t column = columns[k], to = k;
        double value = values ? values[k] : 1;
        for (; to > 0 && columns[to - 1] > column; to--) {
            columns[to] = columns[to - 1];
            if (values)
                values[to] = values[to - 1];
        }
        columns[to] = column;
        if (values)
            values[to] = value;
    }
}

typedef struct {
    int32_t column, position;
    double value[2];
} row_entry;

static int compare_entries(const void *left, const void *right)
{
    const row_entry *a = left, *b = right;
    return a->column != b->column ? a->column - b->column : a->position - b->position;
}

static int compare_columns(const void *left, const void *right)
{
    return *(const int32_t *)left - *(const int32_t *)right;
}

bool sort_row(int32_t *columns, double *values, size_t parts, int32_t count)
{
    if (count <= SHORT_ROW && parts == 1) {
        sort_short_row(columns, values, count);
        return true;
    }
    int32_t sorted = 1;
    while (sorted < count && columns[sorted - 1] <= columns[sorted])
        sorted++;
    if (sorted >= count)
        return true;
    if (!values) {
        qsort(columns, (size_t)count, sizeof *columns, compare_columns);
        return true;
    }
    row_entry *entries = malloc((size_t)count * sizeof *entries);
    if (!entries)
        return false;
    for (int32_t k = 0; k < count; k++) {
        entries[k] = (row_entry){columns[k], k, {0}};
        memcpy(entries[k].value, values + parts * k, parts * sizeof *values);
    }
    qsort(entries, (size_t)count, sizeof *entries, compare_entries);
    for (int32_t k = 0; k < count; k++) {
        columns[k] = entries[k].column;
        memcpy(values + parts * k, entries[k].value, parts * sizeof *values);
    }
    free(entries);
    return true;
}

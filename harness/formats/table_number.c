/* The numbers in a table's cells. */
#include <math.h>
#include <string.h>

#include "harness/formats/complex.h"
#include "harness/formats/number.h"
#include "harness/formats/table.h"

static bool could_be_thousands(const char *cell)
{
    cell += *cell == '-' || *cell == '+';
    size_t before = strspn(cell, "0123456789");
    return before >= 1 && before <= 3 && *cell != '0' && strlen(cell) == before + 4 &&
           strspn(cell + before + 1, "0123456789") == 3;
}

/* Semicolons go with decimal commas, and the other separators with decimal points. */
static bool note_mark(text_table *table, const char *cell, char mark, expwalk_error *error)
{
    if ((table->mark == mark && table->mark_is_decimal) || !strchr(cell, mark))
        return true;
    if (!table->mark) {
        table->mark = mark;
        table->mark_line = table->line;
    }
    if (table->mark != mark)
        return table_fail(table, error,
                          "\"%.40s\" has \"%c\", where line %lld has \"%c\": use one decimal mark, "
                          "and no thousands separator",
                          cell, mark, (long long)table->mark_line, table->mark);
    table->mark_is_decimal =
        (mark == ',') == (table->separator == ';') || !could_be_thousands(cell);
    return true;
}

bool table_number(text_table *table, const char *cell, double *value, expwalk_error *error)
{
    char mark = '.';
    const char *end = number_scan(cell, value);
    if (!end || *end) {
        mark = ',';
        end = number_scan_marked(cell, mark, value);
    }
    if ((!end || *end) && complex_is_number(cell))
        return table_fail(table, error,
                          "\"%.40s\" is complex, where a real number belongs; give a complex "
                          "matrix as Matrix Market or a dense table",
                          cell);
    if (!end || *end)
        return table_fail(table, error, "\"%.40s\" is not a number%s", cell,
                          end && *end && strchr(".,' ", *end)
                              ? ": write it with no thousands separator or unit"
                              : "");
    if (!isfinite(*value) && !(table->logarithms && *value < 0))
        return table_fail(table, error, "\"%.40s\" is not a finite number", cell);
    return note_mark(table, cell, mark, error);
}

bool table_complex(text_table *table, const char *cell, double z[2], bool *is_complex,
                   expwalk_error *error)
{
    complex_text parts;
    *is_complex = complex_split(cell, &parts);
    z[1] = 0;
    return table_number(table, *is_complex ? parts.real : cell, &z[0], error) &&
           (!*is_complex || table_number(table, parts.imag, &z[1], error));
}

bool table_whole(const text_table *table, const char *cell, const char *what, int32_t least,
                 int32_t most, int32_t *value, expwalk_error *error)
{
    uint64_t number;
    if (!number_is_whole(cell, &number) || number < (uint64_t)least || number > (uint64_t)most)
        return table_fail(table, error, "the %s \"%.40s\" is not a whole number from %d to %d",
                          what, cell, least, most);
    *value = (int32_t)number;
    return true;
}

/* Lines of numbers in fixed columns, as a Fortran format such as (1P,4D20.13) describes them. */
#ifndef HARNESS_FORTRAN_H
#define HARNESS_FORTRAN_H

#include "harness/common/fail.h"

enum {
    FORTRAN_FIELDS = 256 /* the most in a line */
};

typedef struct {
    char letter; /* I, F, E, D or G */
    int start, width, decimals, scale;
} fortran_field;

typedef struct {
    int count;
    fortran_field field[FORTRAN_FIELDS];
} fortran_format;

/* Parses the format in brackets that comes next in *text, and moves past it. */
bool fortran_parse(const char **text, fortran_format *format, expwalk_error *error);

/* The numbers in the line's first `count` fields. `torn`: the line has no ending. */
bool fortran_read(const fortran_format *format, const char *line, bool torn, int count,
                  double *numbers, expwalk_error *error);

#endif

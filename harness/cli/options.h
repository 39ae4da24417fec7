/* The arguments of solve, levels and export. */
#ifndef HARNESS_OPTIONS_H
#define HARNESS_OPTIONS_H

#include <stdio.h>

#include "harness/problems/problem.h"

typedef enum {
    FOR_SOLVE = 1,
    FOR_LEVELS = 2,
    FOR_EXPORT = 4
} option_use;

/* Strings point into argv. */
typedef struct {
    problem_request request;
    expwalk_options options; /* with the default rtol filled in if no tolerance was given */
    const char *output;      /* the OUT of --vector, or the file of export */
    const char *u_output, *source_output;
    int32_t levels;
    uint64_t samples;
    bool stored, json, help;
} command_line;

/* Parses argv[1...]. Even on failure, line->json says whether --json was given. */
bool options_parse(int argc, char **argv, option_use use, command_line *line, expwalk_error *error);

/* One line for each option of this use. */
void options_print(FILE *stream, option_use use);

#endif

/* The commands, and the one parser of their arguments. */
#ifndef HARNESS_COMMAND_LINE_H
#define HARNESS_COMMAND_LINE_H

#include "harness/request/options.h"

typedef struct {
    const char *name, *operands, *summary;
    size_t least, most;  /* operands */
    const char *needs;   /* those, in words */
    bool abbreviations;  /* it takes the start of an option's name for the whole */
    const char *details; /* lines of help */
} command_row;

extern const command_row command_rows[COMMAND_COUNT];

/* Parses argv[1...]. Even on failure, request->json says whether --json was given. Options that
 * replace an experiment's settings are left in request->given, for each grid to read. */
bool request_parse(int argc, char **argv, command_id command, harness_request *request,
                   expwalk_error *error);

/* An option's help, with its choices and its default. */
const char *option_describe(const option_row *row);

void command_print_help(command_id command);

#endif

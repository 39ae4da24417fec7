/* An answer as the user sees it: one JSON object, or a table. */
#ifndef HARNESS_ANSWER_H
#define HARNESS_ANSWER_H

#include <jansson.h>

#include "harness/cli/options.h"

typedef struct {
    const command_line *line;
    const problem *asked;
    int64_t entries;
    const expwalk_result *result;
    bool fixed_samples; /* from `levels`, which has no tolerance */
    double load_seconds;
    double peak_bytes, proportional_bytes; /* rank 0's, and the sum over ranks */
    json_t *placement;
} answer;

bool answer_print_json(const answer *given, expwalk_error *error);
void answer_print_table(const answer *given, FILE *stream);
void answer_print_json_failure(const expwalk_error *error);

#endif

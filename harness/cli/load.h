/* The command line's problem on every rank. Only rank 0 reads files. */
#ifndef HARNESS_LOAD_H
#define HARNESS_LOAD_H

#include "harness/cli/world.h"
#include "harness/request/request.h"

typedef struct {
    problem own;    /* what this rank loaded and must free */
    problem common; /* the same on all ranks; a view, with labels on rank 0 only */
    expwalk_operator *op;
} loaded_problem;

bool load_on_all_ranks(const harness_request *request, loaded_problem *loaded,
                       expwalk_error *error);
void load_free(loaded_problem *loaded);

#endif

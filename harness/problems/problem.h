/* From what the user typed to a matrix and a question. */
#ifndef HARNESS_PROBLEM_H
#define HARNESS_PROBLEM_H

#include "harness/formats/matrix.h"

/* Unset fields (NULL, false, 0) leave the problem's default question as it is. */
typedef struct {
    const char
        *name; /* a file, "-", a name that remote.h takes, or a spec such as smallworld:n=1e6 */
    matrix_options matrix;
    bool has_target;
    expwalk_target target;
    const char *entry, *weights_file, *u_file, *source_file;
    bool has_time;
    double time;
    int32_t times;
    bool has_scaled_time;
    double scaled_time; /* t times problem_norm */
} problem_request;

/* Holds no pointer into itself. question.u.values, weights and source point to the arrays below. */
typedef struct {
    bool matrix_free;
    expwalk_stencil stencil; /* if matrix_free */
    sparse_matrix matrix;    /* if not */
    expwalk_question question;
    double *u, *weights, *source;
    void *u_context;     /* of question.u.at; only a matrix-free problem has one */
    char entry_name[96]; /* the user's name for question.entry */
} problem;

/* Whether `name` is taken as a spec. An existing file always wins. */
bool problem_is_spec(const char *name);

/* The parameters of the family that `name` starts with, for spec_parse; NULL if there is none. */
const char *problem_spec_keys(const char *name);

/* On failure *loaded is left empty, and problem_free is harmless. */
bool problem_load(const problem_request *request, problem *loaded, expwalk_error *error);
void problem_free(problem *loaded);

int32_t problem_rows(const problem *loaded);

/* The infinity norm of A: the largest sum of absolute values in a row. */
double problem_norm(const problem *loaded);

/* Borrows the problem's arrays. */
bool problem_operator(const problem *loaded, expwalk_operator **op, expwalk_error *error);

/* Stores a matrix-free problem's rows and u, so that it is like any other. */
bool problem_store(problem *loaded, expwalk_error *error);

#endif

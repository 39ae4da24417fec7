/* From what the user typed to a matrix and a question. */
#ifndef HARNESS_PROBLEM_H
#define HARNESS_PROBLEM_H

#include "harness/formats/matrix.h"

/* Whether a target is a part of exp(tA) itself, not of x; and whether it has n numbers. */
#define target_is_of_matrix(target) ((target) == EXPWALK_DIAGONAL || (target) == EXPWALK_TRACE)
#define target_is_vector(target) ((target) == EXPWALK_VECTOR || (target) == EXPWALK_DIAGONAL)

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
    const double *at;   /* borrowed: a list of at_count times */
    int32_t at_count;
    bool has_factor;
    double factor[2];
    bool laplacian, logarithm;
} problem_request;

/* Holds no pointer into itself. question.u.values, weights and source point to the arrays below. */
typedef struct {
    bool matrix_free;
    expwalk_stencil stencil; /* if matrix_free */
    expwalk_product product; /* or a user's, if it has `apply` */
    sparse_matrix matrix;    /* if neither */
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

/* Points the question to the problem's arrays. */
void problem_link(problem *loaded);

int32_t problem_rows(const problem *loaded);

/* The k-th time of the question. */
double problem_time(const problem *loaded, int32_t k);

/* Fails for a user's product, saying that `user` needs more. */
bool problem_need_rows(const problem *loaded, const char *user, expwalk_error *error);

/* The infinity norm of A times the factor: the largest sum of moduli in a row. */
double problem_norm(const problem *loaded);

/* Borrows the problem's arrays. */
bool problem_operator(const problem *loaded, expwalk_operator **op, expwalk_error *error);

/* Stores a stencil's rows and u, so that it is like any other problem. */
bool problem_store(problem *loaded, expwalk_error *error);

/* Replaces the matrix W with W - diag(W 1). */
bool problem_make_laplacian(problem *loaded, expwalk_error *error);

#endif

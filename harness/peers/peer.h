/* What the peer programs share: the arguments, the problem and the output of `expwalk solve`,
 * around another code's exp(tB)v. */
#ifndef HARNESS_PEER_H
#define HARNESS_PEER_H

#include "harness/records/answer.h"
#include "harness/request/request.h"

/* x(t) is the first `rows` entries of exp(tB)v. Without a source B is A times the factor, and
 * v is u. */
typedef struct {
    const expwalk_question *question;
    const expwalk_options *options;
    int32_t rows;
    sparse_matrix matrix; /* B, with all its values stored */
    double *start;        /* v */
} peer_task;

typedef struct {
    double *states;         /* room for exp(tB)v at each time, one after the other */
    expwalk_result *result; /* the peer sets status, message, method, seconds, and known errors */
    double peak_bytes;      /* of the peer's own work; 0: this process's */
    bool unavailable;       /* it failed because it is not installed */
    const answer *outside;  /* as in a solution */
} peer_outcome;

/* It makes its room for the states, and fills them; or sets the result's values itself. */
typedef bool peer_solver(peer_task *task, peer_outcome *outcome, expwalk_error *error);
bool peer_states_create(const peer_task *task, peer_outcome *outcome, expwalk_error *error);

/* All of a peer's main(). Unless it takes `any_times`, they are equally spaced from 0. */
int peer_main(int argc, char **argv, const char *name, peer_solver *solve, bool any_times);

/* Takes the problem's matrix. Call peer_task_free also on failure. */
bool peer_task_create(problem *asked, const expwalk_options *options, peer_task *task,
                      expwalk_error *error);
void peer_task_free(peer_task *task);

/* Frees B and v, and keeps their size. */
void peer_task_shed(peer_task *task);

/* The question's number for x - y, where y may be NULL; for a whole vector, the 2-norm. */
double peer_target(const peer_task *task, const double *x, const double *y);

#endif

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
    double all_bytes;       /* the sum of that over the ranks; 0: the same */
    bool unavailable;       /* it failed because it is not installed */
    const answer *outside;  /* as in a solution */
} peer_outcome;

/* It makes its room for the states, and fills them; or sets the result's values itself. */
typedef bool peer_solver(peer_task *task, peer_outcome *outcome, expwalk_error *error);
bool peer_states_create(const peer_task *task, peer_outcome *outcome, expwalk_error *error);

typedef struct {
    const char *name;
    peer_solver *solve;
    bool any_times; /* else they are equally spaced from 0 */
    /* It joins a launcher's ranks, and all of them call `solve`. Only rank 0 has the problem, the
     * others' tasks have the options alone; and only its outcome counts. */
    bool ranks;
} peer_code;

/* All of a peer's main(). */
int peer_main(int argc, char **argv, peer_code code);

/* Takes the problem's matrix. Call peer_task_free also on failure. */
bool peer_task_create(problem *asked, const expwalk_options *options, peer_task *task,
                      expwalk_error *error);
void peer_task_free(peer_task *task);

/* Frees B and v, and keeps their size. */
void peer_task_shed(peer_task *task);

/* The question's number for x - y, where y may be NULL; for a whole vector, the 2-norm. It is made
 * of the sum of the parts, whose x, y and weights each start at the row `first`. */
long double peer_target_part(const expwalk_question *question, int32_t first, int32_t count,
                             const double *x, const double *y);
double peer_target_of(const expwalk_question *question, int32_t rows, long double sum);

#endif

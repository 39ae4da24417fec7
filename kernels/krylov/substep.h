/* One substep of time by restarted Krylov. Each cycle approximates the error that the cycles before
 * it left, and adds that to the answers at the times within the substep. */
#ifndef EW_SUBSTEP_H
#define EW_SUBSTEP_H

#include "krylov/answer.h"
#include "krylov/arnoldi.h"
#include "krylov/methods.h"

enum {
    EW_SUBSTEP_MAX_ROOTS = 1 << 13 /* products in a substep, beyond the first cycle */
};

/* What all substeps share. */
typedef struct {
    ew_job *job;
    ew_space space;
    ew_cycle cycle;
    double expected_steps;
    ew_arnoldi arnoldi;
    ew_schur schur;
    ew_polynomial history;  /* q before the present cycle */
    ew_polynomial residual; /* q with it */
    ew_contour contour;
    double *coordinates; /* of a cycle's correction, in its basis */
    ew_answer *answers;  /* at each time */
    double *end_state;   /* y at the end of a substep that is not the last, over its start's norm */
} ew_restarter;

typedef struct {
    /* Given; the basis starts with the direction of y(begin). */
    double begin, length; /* the substep may shorten itself */
    int32_t first_time;   /* the first that has no answer yet */
    ew_direction start;
    long double start_error;
    /* Found. */
    double end; /* exactly 1 for the last substep */
    int32_t end_time;
    long double end_error;
    bool easy; /* a longer substep is worth trying */
} ew_substep;

typedef enum {
    EW_SUBSTEP_DONE,
    EW_SUBSTEP_TOO_LONG, /* substep->length now holds a better length */
    EW_SUBSTEP_STOPPED,  /* the answers are the best so far */
    EW_SUBSTEP_FAILED
} ew_substep_outcome;

ew_substep_outcome ew_substep_run(ew_restarter *solver, ew_substep *substep);

#endif

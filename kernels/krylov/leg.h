/* One leg of time by restarted Krylov. Each cycle approximates the error that the cycles before it
 * left, and adds that to the answers at the times within the leg. */
#ifndef EW_LEG_H
#define EW_LEG_H

#include "krylov/answer.h"
#include "krylov/arnoldi.h"
#include "krylov/methods.h"

enum {
    EW_LEG_MAX_ROOTS = 1 << 13 /* products in a leg, beyond the first cycle */
};

/* What all legs share. */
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
    double *end_state;   /* y at the end of a leg that is not the last, over its start's norm */
} ew_solver;

typedef struct {
    /* Given; the basis starts with the direction of y(begin). */
    double begin, length; /* the leg may shorten itself */
    int32_t first_time;   /* the first that has no answer yet */
    ew_direction start;
    long double start_error;
    /* Found. */
    double end; /* exactly 1 for the last leg */
    int32_t end_time;
    long double end_error;
    bool easy; /* a longer leg is worth trying */
} ew_leg;

typedef enum {
    EW_LEG_DONE,
    EW_LEG_TOO_LONG, /* leg->length now holds a better length */
    EW_LEG_STOPPED,  /* the answers are the best so far */
    EW_LEG_FAILED
} ew_leg_outcome;

ew_leg_outcome ew_leg_run(ew_solver *solver, ew_leg *leg);

#endif

/* The Lanczos recurrence on tA from a panel of unit vectors, for a stored symmetric A.
 *
 * After m steps the vectors are 0 outside the rows within m entries of their seeds. Only that ball
 * is visited: its rows are numbered as they are found, and it grows by a layer a step. */
#ifndef EW_BALL_H
#define EW_BALL_H

#include "diagonal/lanes.h"
#include "operator/operator.h"

typedef struct {
    const expwalk_operator *op;
    double t;
    int32_t *place;         /* of each row of A, counted from 1; 0 outside the ball */
    int32_t *rows;          /* in the order found, from rows[1] */
    int32_t *start;         /* of each expanded row, among the columns */
    int32_t *columns;       /* as places */
    int32_t expanded, end;  /* the places after the last expanded row, and the last row found */
    ew_lanes *now, *before; /* the last two vectors, which are not normalised */
    ew_lanes norm, inverse, inverse_before; /* of those vectors */
} ew_ball;

/* For balls of up to so many rows. Close it after a failure too. */
double ew_ball_bytes(const expwalk_operator *op, int32_t most_rows);
expwalk_code ew_ball_open(ew_ball *ball, const expwalk_operator *op, double t, int32_t most_rows,
                          expwalk_error *error);
void ew_ball_close(ew_ball *ball);

/* Starts from up to EW_PANEL different rows. */
void ew_ball_seed(ew_ball *ball, const int32_t *seeds, int count);

/* Before the first step: makes a lane's vectors 0. */
void ew_ball_drop(ew_ball *ball, int lane);

/* The next coefficients. A beta below EW_LEAST_BETA is 0, and ends its lane. */
#define EW_LEAST_BETA 1e-145
void ew_ball_step(ew_ball *ball, ew_lanes *alpha, ew_lanes *beta);

#endif

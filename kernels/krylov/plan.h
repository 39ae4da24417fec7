/* Which method to try first, and what it will cost. */
#ifndef EW_PLAN_H
#define EW_PLAN_H

#include "krylov/krylov.h"
#include "krylov/methods.h"

typedef struct {
    bool restarted; /* else Lanczos without restarts */
    ew_cycle cycle;
    double steps; /* expected */
    ew_krylov_forecast forecast;
} ew_plan;

/* In constant time. With `restarted` set, Lanczos without restarts is not considered. */
ew_plan ew_plan_for(const ew_job *job, bool restarted);

/* Nominal nanoseconds of a product, and of reading one vector. */
double ew_product_work(const expwalk_operator *op);
double ew_vector_work(const expwalk_operator *op);

/* Bytes of the result and of `vectors` more vectors. */
double ew_bytes_with(const ew_job *job, double vectors);

#endif

/* A power of exp(hM), or a vector y, with what is needed to know its error.
 *
 * It is 2^exponent (S + X). The diagonal matrix S holds the identity where the diagonal is still
 * near 1, so X keeps a slow rate that 1 + X would round away. X has two shadows: copies that take
 * part in every product, and get random errors well above rounding after each. */
#ifndef EW_POWER_H
#define EW_POWER_H

#include "dense/state.h"
#include "dense/system.h"

typedef struct {
    double exponent;
    double *identity; /* S, for each row */
    ew_matrix copies[1 + EW_SHADOWS];
    ew_matrix size; /* |X| */
    bool shadowed;  /* else only copies[0] is kept */
    bool cancels;   /* its sums may have terms of both signs */
} ew_power;

typedef struct {
    const ew_system *system;
    int threads;
    double noise;              /* of the shadows, relative to the terms of a sum */
    double *scratch;           /* three full rows */
    uint32_t draws, squarings; /* so far */
} ew_arithmetic;

/* The doubles that it needs, and its arrays among them. */
size_t ew_power_doubles(const ew_pattern *pattern, bool pairs);
ew_power ew_power_in(double *memory, const ew_pattern *pattern, bool pairs);

/* Sets it to 0, without shadows. */
void ew_power_clear(ew_power *p, double exponent);

/* Adds the identity to a p that has no S. */
void ew_power_add_identity(ew_power *p);

/* Gives it shadows. */
void ew_power_shadow(ew_arithmetic *arithmetic, ew_power *p);

/* c = ab, where a is b or has no S. */
void ew_power_multiply(ew_arithmetic *arithmetic, ew_power *c, const ew_power *a,
                       const ew_power *b);

/* Whether the shadows have strayed so far that they no longer tell its error. */
bool ew_power_is_lost(const ew_power *p);

#endif

/* The roofline model (Williams, Waterman and Patterson, 2009) of one core; see docs/counters.md. */
#ifndef HARNESS_BENCH_ROOFLINE_H
#define HARNESS_BENCH_ROOFLINE_H

#include "harness/bench/shim.h"
#include "harness/common/fail.h"

typedef struct {
    double memory, cache; /* bytes a second, from memory and from the first-level cache */
    double flops, fused; /* a second, without and with fused multiply-adds; the latter may be NAN */
} roofs;

bool roofs_measure(roofs *limits, expwalk_error *error);

/* Google Benchmark's flag that chooses the cases with flops; with `timed`, those that have run. */
const char *roofline_filter(const bench_case *cases, int count, bool timed);

/* Counts the timed cases' traffic if it can. Prints them beside their roofs, and writes
 * roofline.gp with the numbers, roofline.svg and roofline.pdf. */
bool roofline_draw(const roofs *limits, const bench_case *cases, int count, expwalk_error *error);

#endif

/* In the harness a function that can fail returns false and leaves the reason in an
 * expwalk_error. Only main() prints it. */
#ifndef HARNESS_FAIL_H
#define HARNESS_FAIL_H

#include <stdbool.h>

#include "expwalk.h"

__attribute__((format(printf, 3, 4))) void describe_failure(expwalk_error *error, expwalk_code code,
                                                            const char *format, ...);

/* Causes that only the harness has. */
#define FAILURE_UNAVAILABLE ((expwalk_code)100) /* no program that is installed can do the work */
#define FAILURE_CRASH ((expwalk_code)101)       /* another program ended without an answer */
#define FAILURE_TIMEOUT ((expwalk_code)102)     /* it did not end in time */
#define FAILURE_FLAW ((expwalk_code)103)        /* what it gave as its answer is none */

/* Expressions worth false; macros, so that static analysis sees the value. */
#define fail(error, ...) (describe_failure(error, EXPWALK_EINPUT, __VA_ARGS__), false)
#define fail_as(error, code, ...) (describe_failure(error, code, __VA_ARGS__), false)
#define fail_memory(error) (describe_failure(error, EXPWALK_EMEMORY, "out of memory"), false)

#endif

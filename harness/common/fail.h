/* In the harness a function that can fail returns false and leaves the reason in an
 * expwalk_error. Only main() prints it. */
#ifndef HARNESS_FAIL_H
#define HARNESS_FAIL_H

#include <stdbool.h>

#include "expwalk.h"

__attribute__((format(printf, 3, 4))) void describe_failure(expwalk_error *error, expwalk_code code,
                                                            const char *format, ...);

/* A cause that only the harness has: a program that the work needs is not installed. */
#define FAILURE_UNAVAILABLE ((expwalk_code)100)

/* Expressions worth false; macros, so that static analysis sees the value. */
#define fail(error, ...) (describe_failure(error, EXPWALK_EINPUT, __VA_ARGS__), false)
#define fail_memory(error) (describe_failure(error, EXPWALK_EMEMORY, "out of memory"), false)

#endif

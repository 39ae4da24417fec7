/* cmocka, with the headers that it needs first. */
#ifndef TESTS_UNIT_H
#define TESTS_UNIT_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

/* The harness has a fail() of its own, so include this header before the harness's. */
#undef fail

/* Ends the test with a message unless `condition` holds. */
#define require(condition, ...)                                                                    \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            print_error(__VA_ARGS__);                                                              \
            print_error("\n");                                                                     \
            _fail(__FILE__, __LINE__);                                                             \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

static inline void check_near(double got, double want, double tolerance, const char *file, int line)
{
    if (fabs(got - want) <= tolerance)
        return;
    print_error("%.17g is not within %.3g of %.17g\n", got, tolerance, want);
    _fail(file, line);
}
#define assert_near(got, want, tolerance) check_near(got, want, tolerance, __FILE__, __LINE__)

#endif

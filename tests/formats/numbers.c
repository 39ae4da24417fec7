#include "tests/formats/files.h"

#include <stdio.h>
#include <string.h>

#include "harness/formats/number.h"

static void require_value(const char *text, double want)
{
    double got;
    const char *end = number_scan(text, &got);
    require(end && !*end && got == want && !signbit(got) == !signbit(want), "%s is %a, not %a",
            text, got, want);
}

static void spellings(void **state)
{
    (void)state;
    require_value(" +.5", 0.5);
    require_value("12.", 12);
    require_value("-0", -0.0);
    require_value("1.5D+02", 150);
    require_value("1.5d-2", 0.015);
    require_value("0.25-100", 0.25e-100);
    require_value("\u22122", -2);
    require_value("1e999999999999999999999", INFINITY);
    require_value("0e999", 0);
    require_value("4.9406564584124654e-324", 0x1p-1074);
    require_value("18446744073709551616", 0x1p64);
    static const char *const others[] = {"",     "-",     ".",    "e5",   "1e",
                                         "1.5-", "1-100", "0x10", "1.2.3"};
    for (size_t i = 0; i < sizeof others / sizeof *others; i++)
        require(!number_is_real(others[i]), "%s is no number", others[i]);
}

/* A tie goes to the even neighbour, unless a digit far to the right breaks it. */
static void ties(void **state)
{
    (void)state;
    char text[1100];
    require_value("9007199254740993", 0x1p53);
    snprintf(text, sizeof text, "9007199254740993.%01000d", 0);
    require_value(text, 0x1p53);
    snprintf(text, sizeof text, "9007199254740993.%01000d", 1);
    require_value(text, 0x1p53 + 2);
}

/* Random doubles, and the points halfway between them, where rounding twice would go wrong. */
static void agrees_with_strtod(void **state)
{
    (void)state;
    unsigned short seed[3] = {1, 2, 3};
    char text[64];
    for (int i = 0; i < 200000; i++) {
        int range = i % 8 ? 60 : 1000;
        double x = ldexp(erand48(seed) + erand48(seed) * 0x1p-40,
                         (int)(nrand48(seed) % (2L * range)) - range);
        long double halfway = ((long double)x + nextafter(x, INFINITY)) / 2;
        if (i % 2)
            snprintf(text, sizeof text, "%.18Le", halfway);
        else
            snprintf(text, sizeof text, "%.*g", 1 + (int)(nrand48(seed) % 22), x);
        require_value(text, strtod(text, NULL));
    }
}

static void whole_numbers(void **state)
{
    (void)state;
    uint64_t value;
    assert_true(number_is_whole("18446744073709551615", &value) && value == UINT64_MAX);
    assert_true(number_is_whole("9007199254740993.0", &value) && value == 9007199254740993);
    assert_true(number_is_whole("000000000000000000000007", &value) && value == 7);
    assert_true(number_is_whole("1.200000000000000000e+01", &value) && value == 12);
    static const char *const others[] = {"18446744073709551616", "1.23457E+11", "1.5", "-1", "nan"};
    for (size_t i = 0; i < sizeof others / sizeof *others; i++)
        require(!number_is_whole(others[i], &value), "%s is not whole", others[i]);
}

int test_numbers(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(spellings), cmocka_unit_test(ties),
                                       cmocka_unit_test(agrees_with_strtod),
                                       cmocka_unit_test(whole_numbers)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "tests/support/unit.h"

#include <signal.h>

#include "harness/common/process.h"
#include "harness/sweep/check.h"
#include "harness/sweep/launch.h"
#include "harness/sweep/summary.h"
#include "harness/sweep/words.h"

/* The sign test's table: of n values, the k-th from each end, with this confidence. */
static void median_interval_matches_the_table(void **state)
{
    (void)state;
    static const struct {
        size_t n, k;
        double confidence;
    } table[] = {{1, 1, 0},      {3, 1, 0.75},    {6, 1, 0.96875},
                 {9, 2, 0.9609}, {20, 6, 0.9586}, {100, 40, 0.9648}};
    for (size_t row = 0; row < sizeof table / sizeof *table; row++) {
        double values[100], n = (double)table[row].n;
        for (size_t i = 0; i < table[row].n; i++)
            values[i] = n - (double)i;
        spread found = spread_of(values, table[row].n);
        assert_near(found.median, (n + 1) / 2, 0);
        assert_near(found.low, (double)table[row].k, 0);
        assert_near(found.high, n + 1 - (double)table[row].k, 0);
        assert_near(found.confidence, table[row].confidence, 1e-4);
        assert_near(found.best, 1, 0);
    }
    assert_true(isnan(spread_of(NULL, 0).median));
}

static json_t *measurement(const char *kernel, const char *status, double value)
{
    return json_pack("{ss s{sf} s{ss ss sf sf s{sf sf}}}", "outcome", "measured", "point", "eps",
                     0.01, "result", "kernel", kernel, "status", status, "value", value, "error",
                     5.0, "seconds", "setup", 1.0, "solve", value);
}

static void one_wrong_repeat_spoils_the_point(void **state)
{
    (void)state;
    json_t *repeats =
        json_pack("[ooo]", measurement("mc", "converged", 3), measurement("mc", "converged", 1),
                  measurement("mc", "converged", 8));
    assert_true(summarise_point(repeats).sound);
    assert_near(summarise_point(repeats).seconds.median, 4, 0);
    json_object_set_new(json_array_get(repeats, 1), "check", json_pack("{sb}", "wrong", true));
    json_array_append_new(repeats, json_pack("{ss}", "outcome", "timeout"));
    assert_false(summarise_point(repeats).sound);
    assert_string_equal(summarise_point(repeats).state, "wrong");
    json_decref(repeats);
}

static void a_timeout_hides_no_crash(void **state)
{
    (void)state;
    json_t *repeats = json_pack("[{ss} {ss}]", "outcome", "timeout", "outcome", "crashed");
    assert_string_equal(summarise_point(repeats).state, "crashed");
    json_decref(repeats);
}

static void require_outcome(process_result ended, const char *want)
{
    ended.output = ended.errors = "";
    json_t *fields = outcome_of(&ended, &(launch_request){0}, (launch_conditions){1e9, false});
    assert_string_equal(record_text(fields, "outcome"), want);
    json_decref(fields);
}

/* Of 1 GB. A launcher exits with 137 when its child is killed. */
static void only_a_killed_process_that_filled_the_memory_did_not_fit(void **state)
{
    (void)state;
    require_outcome((process_result){.signal = SIGKILL, .peak_bytes = 9e8}, "no-memory");
    require_outcome((process_result){.status = 137, .peak_bytes = 9e8}, "no-memory");
    require_outcome((process_result){.signal = SIGKILL, .peak_bytes = 1e8}, "crashed");
    require_outcome((process_result){.signal = SIGSEGV, .peak_bytes = 9e8}, "crashed");
    require_outcome((process_result){.status = 1, .peak_bytes = 9e8}, "crashed");
}

/* The outer shell stands for a launcher. */
static void the_peak_of_a_killed_grandchild_is_known(void **state)
{
    (void)state;
    const char *argv[] = {"sh", "-c", "sh -c 'x=$(printf %080000000d 0); kill -9 $$'; exit $?",
                          NULL};
    process_result result;
    expwalk_error error;
    require(process_run(&(process_request){.argv = argv}, &result, &error), "%s", error.message);
    assert_int_equal(result.status, 137);
    assert_true(result.peak_bytes > 8e7 && result.peak_bytes < 8e8);
    process_result_free(&result);
}

static void one_bad_byte_spoils_no_other_character(void **state)
{
    (void)state;
    json_t *word = word_printable("é\xff😀\n\xe2\x82");
    assert_string_equal(json_string_value(word), "é?😀 ??");
    json_decref(word);
}

static bool is_wrong(const char *kernel, const char *status, double value)
{
    json_t *record = measurement(kernel, status, value),
           *reference = json_pack("{sf}", "value", 1.0);
    json_t *check = check_answer(record, reference, NULL, NULL);
    bool wrong = json_is_true(record_at(check, "wrong"));
    json_decref(check);
    json_decref(reference);
    json_decref(record);
    return wrong;
}

/* The tolerance is 0.01, and the large error that each answer reports must not excuse it. */
static void wrong_is_judged_by_the_tolerance(void **state)
{
    (void)state;
    assert_false(is_wrong("mlmc", "converged", 1.059));
    assert_true(is_wrong("mlmc", "converged", 0.939));
    assert_false(is_wrong("krylov", "converged", 1.019));
    assert_true(is_wrong("krylov", "converged", 1.021));
    assert_false(is_wrong("mlmc", "unreliable", 100));
}

static void quoted_words_survive_a_shell(void **state)
{
    (void)state;
    json_t *words = json_pack("[ssssss]", "printf", "<%s>", "a b", "it's", "$HOME;`x`\\", "");
    json_t *line = words_quote(words);
    const char *argv[] = {"sh", "-c", json_string_value(line), NULL};
    process_result result;
    expwalk_error error;
    require(process_run(&(process_request){.argv = argv}, &result, &error), "%s", error.message);
    assert_string_equal(result.output, "<a b><it's><$HOME;`x`\\><>");
    process_result_free(&result);
    json_decref(line);
    json_decref(words);
}

static void a_process_gets_its_folder_and_environment(void **state)
{
    (void)state;
    const char *argv[] = {"sh", "-c", "echo \"$A ${HOME-unset}\"; pwd >&2; exit 7", NULL};
    const char *environment[] = {"A=b", "HOME", NULL};
    process_request request = {.argv = argv, .environment = environment, .directory = "/"};
    process_result result;
    expwalk_error error;
    require(process_run(&request, &result, &error), "%s", error.message);
    assert_string_equal(result.output, "b unset\n");
    assert_string_equal(result.errors, "/\n");
    assert_int_equal(result.status, 7);
    process_result_free(&result);

    argv[0] = "/no such program";
    assert_false(process_exists(argv[0]));
    assert_false(process_run(&request, &result, &error));
    assert_string_equal(error.message, "cannot run /no such program: No such file or directory");
}

static void a_process_that_overstays_is_ended(void **state)
{
    (void)state;
    const char *argv[] = {"sleep", "infinity", NULL};
    process_result result;
    expwalk_error error;
    assert_true(process_run(&(process_request){.argv = argv, .timeout = 0.05}, &result, &error));
    assert_true(result.timed_out);
    assert_true(result.signal == SIGTERM || result.signal == SIGKILL);
    process_result_free(&result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(median_interval_matches_the_table),
        cmocka_unit_test(one_wrong_repeat_spoils_the_point),
        cmocka_unit_test(a_timeout_hides_no_crash),
        cmocka_unit_test(only_a_killed_process_that_filled_the_memory_did_not_fit),
        cmocka_unit_test(the_peak_of_a_killed_grandchild_is_known),
        cmocka_unit_test(one_bad_byte_spoils_no_other_character),
        cmocka_unit_test(wrong_is_judged_by_the_tolerance),
        cmocka_unit_test(quoted_words_survive_a_shell),
        cmocka_unit_test(a_process_gets_its_folder_and_environment),
        cmocka_unit_test(a_process_that_overstays_is_ended),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "tests/support/unit.h"

#include <signal.h>

#include "harness/common/process.h"
#include "harness/records/summary.h"
#include "harness/sweep/check.h"
#include "harness/sweep/launch.h"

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
        spread found = spread_of((number_list){values, table[row].n});
        assert_near(found.median, (n + 1) / 2, 0);
        assert_near(found.low, (double)table[row].k, 0);
        assert_near(found.high, n + 1 - (double)table[row].k, 0);
        assert_near(found.confidence, table[row].confidence, 1e-4);
        assert_near(found.best, 1, 0);
    }
    assert_true(isnan(spread_of((number_list){0}).median));
}

static measurement *ended_as(state_code outcome)
{
    measurement record = measurement_blank();
    record.outcome = state_of(outcome);
    return pool_copy(&record, sizeof record);
}

static measurement *measured(const char *kernel, const char *status, double value)
{
    measurement *record = ended_as(STATE_MEASURED);
    record->point.options.eps = 0.01;
    record->result =
        answer_parse(word_format("{\"kernel\": \"%s\", \"status\": \"%s\", \"value\": %.17g, "
                                 "\"error\": 5, \"seconds\": {\"setup\": 1, \"solve\": %.17g}}",
                                 kernel, status, value, value));
    return record;
}

static void one_wrong_repeat_spoils_the_point(void **state)
{
    (void)state;
    measurement *second = measured("mc", "converged", 1);
    const measurement *all[] = {measured("mc", "converged", 3), second,
                                measured("mc", "converged", 8), ended_as(STATE_TIMEOUT)};
    assert_int_equal(summarise_point((measurement_list){all, 3}).state.code, STATE_CONVERGED);
    assert_near(summarise_point((measurement_list){all, 3}).seconds.median, 4, 0);
    second->check.wrong = true;
    assert_int_equal(summarise_point((measurement_list){all, 4}).state.code, STATE_WRONG);
    assert_string_equal(summarise_point((measurement_list){all, 4}).state.name, "wrong");
}

static void a_timeout_hides_no_crash(void **state)
{
    (void)state;
    const measurement *all[] = {ended_as(STATE_TIMEOUT), ended_as(STATE_CRASHED)};
    assert_string_equal(summarise_point((measurement_list){all, 2}).state.name, "crashed");
}

static void require_outcome(process_result ended, const char *want)
{
    ended.output = ended.errors = "";
    measurement record = measurement_blank();
    outcome_judge(&record, &ended, (launch_conditions){1e9, false});
    assert_string_equal(record.outcome.name, want);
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
    assert_string_equal(word_printable("é\xff😀\n\xe2\x82"), "é?😀 ??");
}

static void a_dictionary_keeps_its_order_as_it_grows(void **state)
{
    (void)state;
    dictionary counts = {0};
    for (int i = 0; i < 3000; i++)
        dictionary_count(&counts, number_text(999 - i % 1000));
    assert_int_equal(counts.count, 1000);
    for (int i = 0; i < 1000; i++) {
        assert_string_equal(counts.items[i].key, number_text(999 - i));
        assert_int_equal(*(size_t *)dictionary_get(counts, number_text(i)), 3);
    }
    assert_null(dictionary_get(counts, "1000"));
}

static bool is_wrong(const char *kernel, const char *status, double value)
{
    measurement *record = measured(kernel, status, value);
    reference_record reference = reference_blank();
    reference.result.value = 1;
    check_answer(record, &reference, NULL, NULL);
    return record->check.wrong;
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
    const char *words[] = {"printf", "<%s>", "a b", "it's", "$HOME;`x`\\", ""};
    const char *argv[] = {"sh", "-c", words_quote((word_list){words, COUNT_OF(words)}), NULL};
    process_result result;
    expwalk_error error;
    require(process_run(&(process_request){.argv = argv}, &result, &error), "%s", error.message);
    assert_string_equal(result.output, "<a b><it's><$HOME;`x`\\><>");
    process_result_free(&result);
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
        cmocka_unit_test(a_dictionary_keeps_its_order_as_it_grows),
        cmocka_unit_test(wrong_is_judged_by_the_tolerance),
        cmocka_unit_test(quoted_words_survive_a_shell),
        cmocka_unit_test(a_process_gets_its_folder_and_environment),
        cmocka_unit_test(a_process_that_overstays_is_ended),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

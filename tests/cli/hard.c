/* The stiff, oscillatory and rare-state problems of ../shared/data/hard: each kernel is right, or
 * does not say that it converged. `auto` answers them all. */
#include "tests/support/unit.h"

#include <string.h>
#include <unistd.h>

#include "harness/request/command_line.h"

/* A run is interrupted after so many progress reports, one for each block of paths or Krylov
 * cycle: a limit of work, not of time. FEW covers a pilot, after which false convergence is most
 * likely. */
enum {
    FEW_REPORTS = 10,
    MANY_REPORTS = 100000,
    MOST_WORDS = 32,
    SKIPPED = 77
};

#ifndef __has_feature /* clang's; gcc has __SANITIZE_ADDRESS__ */
#define __has_feature(name) 0
#endif

/* On these some kernel needs from minutes to years. */
#define SLOW_PROBLEMS "fission precession spins wave births queue-tail gene mixed-network"

typedef struct {
    harness_request request;
    char name[64];
    problem asked;
    expwalk_operator *op;
    double truth;
} hard_case;

typedef struct {
    int reports_left;
    sig_atomic_t spent;
} allowance;

static void count_report(void *context, const expwalk_progress *progress)
{
    (void)progress;
    allowance *own = context;
    own->spent = --own->reports_left < 0;
}

/* A row is a problem, the options of `expwalk solve` and the value. The case borrows from it. */
static void load_case(char *row, hard_case *loaded)
{
    char *words[MOST_WORDS] = {"solve"};
    int count = 1;
    while (count < MOST_WORDS && (words[count] = strtok(count == 1 ? row : NULL, " \t\n")))
        count++;
    require(count > 2 && count < MOST_WORDS, "a row of %d words", count - 1);
    loaded->truth = strtod(words[count - 1], NULL);
    assert_int_equal(sscanf(words[1], "hard/%63[^.]", loaded->name), 1);
    expwalk_error error = {0};
    require(request_parse(count - 1, words, COMMAND_SOLVE, &loaded->request, &error) &&
                problem_load(&loaded->request.problem, &loaded->asked, &error) &&
                problem_operator(&loaded->asked, &loaded->op, &error),
            "%s", error.message);
}

/* Returns whether it converged. */
static bool right_or_silent(const hard_case *hard, const char *kernel, expwalk_walker walker)
{
    bool slow = strstr(SLOW_PROBLEMS, hard->name) ||
                (walker == EXPWALK_STEPPED && strcmp(hard->name, "brief-reward") == 0);
    allowance work = {slow && strcmp(kernel, "auto") != 0 ? FEW_REPORTS : MANY_REPORTS, 0};
    expwalk_options options = hard->request.options;
    options.kernel = kernel;
    options.walker = walker;
    options.threads = 1;
    options.progress = count_report;
    options.context = &work;
    options.interrupt = &work.spent;
    expwalk_result *result;
    expwalk_error error;
    expwalk_code code = expwalk_solve(hard->op, &hard->asked.question, &options, &result, &error);
    require(code != EXPWALK_EMEMORY, "%s by %s: %s", hard->name, kernel, error.message);
    bool converged = !code && result->status == EXPWALK_CONVERGED;
    if (converged) {
        double distance = fabs(result->value / hard->truth - 1) / options.rtol;
        require(distance <= (result->level_count ? 4.5 : 1),
                "%s by %s, walker %d: converged, and %g tolerances off", hard->name, kernel, walker,
                distance);
    }
    expwalk_result_free(result);
    return converged;
}

static void try_every_kernel(const hard_case *hard)
{
    bool brief = strncmp(hard->name, "brief-", strlen("brief-")) == 0;
    for (int32_t i = 0; expwalk_kernel_name(i); i++) {
        if (!(expwalk_kernel_at(i)->targets >> EXPWALK_VECTOR & 1))
            continue;
        const char *kernel = expwalk_kernel_name(i);
        bool converged = right_or_silent(hard, kernel, EXPWALK_EVENT);
        bool must = i == 0 || (brief && expwalk_kernel_at(i)->sampled);
        require(converged || !must, "%s by %s has not converged", hard->name, kernel);
        if (strcmp(kernel, "mc") == 0 || strcmp(kernel, "mlmc") == 0)
            right_or_silent(hard, kernel, EXPWALK_STEPPED);
    }
}

static void no_wrong_answer_is_converged(void **state)
{
    (void)state;
    FILE *table = fopen("hard/cases.tsv", "re");
    char row[1024];
    require(table && fgets(row, sizeof row, table), "cannot read hard/cases.tsv");
    int rows = 0;
    for (; fgets(row, sizeof row, table); rows++) {
        hard_case hard = {0};
        load_case(row, &hard);
        try_every_kernel(&hard);
        expwalk_operator_free(hard.op);
        problem_free(&hard.asked);
    }
    fclose(table);
    assert_true(rows > 0);
}

int main(void)
{
#if defined(__SANITIZE_ADDRESS__) || __has_feature(address_sanitizer)
    puts("skipped: too slow under the sanitizers, where the other tests run the same kernels");
    return SKIPPED;
#endif
    const char *source = getenv("EXPWALK_SOURCE");
    if (!source || chdir(source) || chdir("../shared/data")) {
        puts("skipped: ../shared/data is absent");
        return SKIPPED;
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_wrong_answer_is_converged)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

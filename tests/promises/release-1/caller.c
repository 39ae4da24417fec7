/* Calls every function of the release, and checks the answers against closed forms. Each struct
 * ends where an unreadable page begins and has garbage in its last padding, so a library that looks
 * for a later field in it fails. */
#include <expwalk.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define CHECK(condition) check(condition, #condition, __LINE__)
#define FENCED(value) fenced(&(value), sizeof(value))

static expwalk_error *error;

static void check(int holds, const char *condition, int line)
{
    if (holds)
        return;
    fprintf(stderr, "caller.c:%d: %s is false. %s\n", line, condition, error ? error->message : "");
    exit(1);
}

static void *fenced(const void *value, size_t bytes)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(pages != MAP_FAILED && mprotect(pages + page, page, PROT_NONE) == 0);
    return memcpy(pages + page - bytes, value, bytes);
}

/* The decays 0 -> 1 -> 2 at the rates 2 and 1. */
static expwalk_operator *decays(void)
{
    static const int32_t row_start[] = {0, 1, 3, 4}, columns[] = {0, 0, 1, 1};
    static const double values[] = {-2, 2, -1, 1};
    expwalk_sparse sparse = EXPWALK_SPARSE_INIT;
    sparse.n = 3;
    sparse.row_start = row_start;
    sparse.columns = columns;
    sparse.values = values;
    expwalk_sparse *placed = FENCED(sparse);
    size_t end = offsetof(expwalk_sparse, symmetric) + sizeof sparse.symmetric;
    if (sizeof sparse - end < sizeof(void *))
        memset((char *)placed + end, 0xa5, sizeof sparse - end);
    expwalk_operator *op;
    CHECK(expwalk_operator_sparse(placed, &op, error) == EXPWALK_OK);
    CHECK(expwalk_operator_rows(op) == 3 && expwalk_operator_entries(op) == 4);
    CHECK(!expwalk_operator_symmetric(op));
    return op;
}

/* x_1(t) from u = (1, 0, 0). */
static double middle(double t)
{
    return 2 * (exp(-t) - exp(-2 * t));
}

static double first_only(void *context, int32_t i)
{
    return i == 0 ? *(const double *)context : 0;
}

static double source_at(void *context, double s, int32_t i)
{
    return s * first_only(context, i);
}

static void count_region(void *context, const char *name, int begin)
{
    ((int *)context)[begin != 0] += *name != 0;
}

static expwalk_result *solve(const expwalk_operator *op, expwalk_question question,
                             expwalk_options options, double truth)
{
    expwalk_result *result;
    CHECK(expwalk_solve(op, FENCED(question), FENCED(options), &result, error) == EXPWALK_OK);
    CHECK(result->status == EXPWALK_CONVERGED && result->times == question.times);
    CHECK(fabs(result->value - truth) <= 6 * options.eps && result->error <= options.eps);
    CHECK(result->values[result->times - 1] == result->value);
    CHECK(strcmp(result->kernel, options.kernel) == 0 && result->threads >= 1 &&
          result->ranks == 1);
    return result;
}

static void ask_every_target(const expwalk_operator *op, const char *kernel, expwalk_walker walker)
{
    static const double u[] = {1, 0, 0}, weights[] = {0, 3, 0}, source[] = {0, 0, 0, 1, 0, 0};
    double one = 1, x0 = exp(-2), x1 = middle(1);
    int regions[2] = {0};
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.kernel = kernel;
    options.walker = walker;
    options.eps = strcmp(kernel, "krylov") == 0 ? 1e-9 : 1e-2;
    options.threads = 1;
    options.region = count_region;
    options.context = regions;
    expwalk_question question = EXPWALK_QUESTION_INIT;
    expwalk_result_free(solve(op, question, options, 1));
    CHECK(regions[0] > 0 && regions[0] == regions[1]);

    question.u = (expwalk_vector){NULL, first_only, &one, 0, 1};
    question.target = EXPWALK_WEIGHTS;
    question.weights = weights;
    expwalk_result_free(solve(op, question, options, 3 * x1));

    question.u = (expwalk_vector){u, NULL, NULL, 0, 0};
    question.target = EXPWALK_VECTOR;
    question.times = 2;
    expwalk_result *result = solve(op, question, options, hypot(hypot(x0, x1), 1 - x0 - x1));
    CHECK(fabs(result->vector[1] - middle(0.5)) <= 6 * options.eps);
    CHECK(fabs(result->vector[4] - x1) <= 6 * options.eps);
    expwalk_result_free(result);

    /* The decays keep the sum, to which f(s) = (s, 0, 0) adds t^2 / 2. */
    question.target = EXPWALK_SUM;
    if (strcmp(kernel, "mlmc") == 0) {
        question.source_at = source_at;
        question.source_context = &one;
    } else {
        question.source = source;
        question.source_terms = 2;
    }
    expwalk_result_free(solve(op, question, options, 1.5));
}

static void ask_for_levels(const expwalk_operator *op)
{
    expwalk_question question = EXPWALK_QUESTION_INIT;
    question.target = EXPWALK_ENTRY;
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.l0 = 2;
    expwalk_result *result;
    CHECK(expwalk_levels(op, FENCED(question), FENCED(options), 3, 1000, &result, error) == 0);
    CHECK(result->level_count == 3 && !expwalk_result_level(result, 3));
    for (int32_t i = 0; i < 3; i++) {
        const expwalk_level *level = expwalk_result_level(result, i);
        CHECK(level->l == 2 + i && level->samples == 1000 && level->difference == (i > 0));
        /* Row 0 has no neighbour, so every path scores exp(-2). */
        CHECK(fabs(level->mean - (i ? 0 : exp(-2))) < 1e-12);
    }
    expwalk_result_free(result);
}

static void stop_and_refuse(const expwalk_operator *op)
{
    static const volatile sig_atomic_t interrupt = 1;
    expwalk_question question = EXPWALK_QUESTION_INIT;
    expwalk_options options = EXPWALK_OPTIONS_INIT;
    options.kernel = "mlmc";
    options.eps = 1e-12;
    options.interrupt = &interrupt;
    expwalk_result *result;
    CHECK(expwalk_solve(op, FENCED(question), FENCED(options), &result, error) == EXPWALK_OK);
    CHECK(result->status == EXPWALK_BUDGET);
    expwalk_result_free(result);

    question.target = EXPWALK_ENTRY;
    question.entry = 3;
    CHECK(expwalk_solve(op, FENCED(question), NULL, &result, error) == EXPWALK_EINPUT);
    CHECK(!result && error->code == EXPWALK_EINPUT && *error->message);
    CHECK(expwalk_solve(op, FENCED(question), NULL, &result, NULL) == EXPWALK_EINPUT);
}

/* On two points, (1, 1) is an eigenvector. */
static void use_a_stencil(void)
{
    expwalk_stencil stencil = EXPWALK_STENCIL_INIT;
    stencil.points[1] = 2;
    stencil.centre = -3;
    stencil.neighbour[1] = 2;
    expwalk_operator *op;
    CHECK(expwalk_operator_stencil(FENCED(stencil), &op, error) == EXPWALK_OK);
    CHECK(expwalk_operator_rows(op) == 2 && expwalk_operator_symmetric(op));
    expwalk_question question = EXPWALK_QUESTION_INIT;
    expwalk_result *result;
    CHECK(expwalk_solve(op, FENCED(question), NULL, &result, error) == EXPWALK_OK);
    CHECK(result->status == EXPWALK_CONVERGED && fabs(result->value / exp(-1) - 1) < 6e-3);
    expwalk_result_free(result);
    expwalk_operator_free(op);
}

static int is_listed(const char *kernel)
{
    int32_t i = 0;
    while (expwalk_kernel_name(i) && strcmp(expwalk_kernel_name(i), kernel) != 0)
        i++;
    return expwalk_kernel_name(i) != NULL;
}

int main(void)
{
    expwalk_error none = {EXPWALK_OK, ""};
    error = FENCED(none);
    expwalk_operator *op = decays();
    static const char *const kernels[] = {"mc", "mlmc", "unbiased", "krylov"};
    for (int i = 0; i < 4; i++) {
        CHECK(is_listed(kernels[i]));
        ask_every_target(op, kernels[i], EXPWALK_EVENT);
    }
    ask_every_target(op, "mlmc", EXPWALK_STEPPED);
    ask_for_levels(op);
    stop_and_refuse(op);
    expwalk_operator_free(op);
    use_a_stencil();

    CHECK(is_listed("auto") && *expwalk_version() && *expwalk_isa());
    CHECK(strcmp(expwalk_status_name(EXPWALK_BUDGET), "budget") == 0);
    CHECK(strcmp(expwalk_status_name(EXPWALK_UNRELIABLE), "unreliable") == 0);
    double *memory = expwalk_allocate(3, sizeof *memory);
    CHECK(memory != NULL);
    free(memory);
    return 0;
}

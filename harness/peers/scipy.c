/* expwalk-scipy: hands the task to expm_multiply.py, which describes the file that they share. */
#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

#include "harness/common/folders.h"
#include "harness/common/process.h"
#include "harness/peers/peer.h"

enum {
    SCRIPT_NO_SCIPY = 3,
    SCRIPT_NO_MEMORY = 4
};

static bool send_task(const peer_task *task, FILE *file, expwalk_error *error)
{
    const sparse_matrix *matrix = &task->matrix;
    int32_t n = matrix->n, entries = matrix->row_start[n];
    const double head[] = {n, entries, task->question->times, task->question->time};
    fwrite(head, sizeof head, 1, file);
    fwrite(matrix->row_start, sizeof(int32_t), (size_t)n + 1, file);
    fwrite(matrix->columns, sizeof(int32_t), entries, file);
    fwrite(matrix->values, sizeof(double), entries, file);
    fwrite(task->start, sizeof(double), n, file);
    return (!fflush(file) && !ferror(file)) ||
           fail(error, "cannot pass the matrix to SciPy: %s", strerror(errno));
}

static bool receive_answer(const peer_task *task, FILE *file, peer_outcome *outcome,
                           expwalk_error *error)
{
    double head[2];
    size_t count = (size_t)task->question->times * task->matrix.n;
    rewind(file);
    if (fread(head, sizeof head, 1, file) != 1 ||
        fread(outcome->states, sizeof(double), count, file) != count)
        return fail(error, "SciPy's answer is incomplete");
    outcome->result->solve_seconds = head[0];
    outcome->result->status = EXPWALK_CONVERGED;
    outcome->peak_bytes = head[1];
    return true;
}

static bool interpret(const process_result *ended, const peer_task *task, FILE *file,
                      peer_outcome *outcome, expwalk_error *error)
{
    expwalk_result *result = outcome->result;
    if (ended->timed_out) {
        result->status = EXPWALK_BUDGET;
        result->solve_seconds = ended->seconds;
        snprintf(result->message, sizeof result->message, "stopped before SciPy had an answer");
        return true;
    }
    if (ended->status == 0) {
        snprintf(result->method, sizeof result->method, "%s", word_last_line(ended->output));
        return receive_answer(task, file, outcome, error);
    }
    outcome->unavailable = ended->status == SCRIPT_NO_SCIPY;
    if (ended->status == SCRIPT_NO_MEMORY)
        return fail_memory(error);
    if (ended->signal)
        return fail(error, "%s was ended by signal %d", SCIPY_PYTHON, ended->signal);
    return fail(error, "%s: %s", SCIPY_PYTHON, word_last_line(ended->errors));
}

static bool run_script(const peer_task *task, FILE *file, peer_outcome *outcome,
                       expwalk_error *error)
{
    const char *script = data_path("harness/peers/expm_multiply.py", error);
    const char *const argv[] = {SCIPY_PYTHON, script, number_text(fileno(file)), NULL};
    const char *const environment[] = {"OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1", NULL};
    process_request request = {
        .argv = argv, .environment = environment, .timeout = task->options->max_seconds};
    process_result ended = {0};
    bool done = script && process_run(&request, &ended, error) &&
                interpret(&ended, task, file, outcome, error);
    process_result_free(&ended);
    return done;
}

static bool solve_by_scipy(peer_task *task, peer_outcome *outcome, expwalk_error *error)
{
    if (!peer_states_create(task, outcome, error))
        return false;
    outcome->unavailable = !process_exists(SCIPY_PYTHON);
    if (outcome->unavailable)
        return fail(error, "%s is missing; install python3-scipy", SCIPY_PYTHON);
    FILE *file = fdopen(memfd_create("task", 0), "w+");
    if (!file)
        return fail(error, "cannot make a file for SciPy: %s", strerror(errno));
    bool done = send_task(task, file, error) && run_script(task, file, outcome, error);
    fclose(file);
    return done;
}

int main(int argc, char **argv)
{
    return peer_main(argc, argv, (peer_code){.name = "scipy", .solve = solve_by_scipy});
}

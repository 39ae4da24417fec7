/* Other programs, run without a shell, so that no name is ever read as a command. */
#ifndef HARNESS_PROCESS_H
#define HARNESS_PROCESS_H

#include "harness/common/fail.h"

/* Only argv is needed. Both lists end with NULL. */
typedef struct {
    const char *const *argv;        /* argv[0] is looked up in PATH */
    const char *const *environment; /* changes: NAME=value sets, NAME alone removes */
    const char *directory;          /* the program's working folder */
    double timeout;                 /* seconds; 0: none */
} process_request;

typedef struct {
    int status; /* the exit status, or -1 after a signal */
    int signal;
    bool timed_out;
    double seconds;
    double peak_bytes; /* the largest resident set of the program, or of one that it waited for */
    char *output, *errors; /* all of standard output and standard error */
} process_result;

/* Runs a program to its end, with empty standard input, and as no launcher's task. Fails only if it
 * cannot be started. Neither it nor its children outlive the call, even if the caller is killed. */
bool process_run(const process_request *request, process_result *result, expwalk_error *error);

/* Removes the variables by which mpirun or srun tell this process that it is their task. With them,
 * MPI would take a rank that is spent, and another launcher would refuse, or wait for our cores. */
void process_leave_launcher(void);

/* Harmless on a zeroed struct, and after a failed process_run. */
void process_result_free(process_result *result);

/* The path of `program` if it is an executable file: in PATH, unless it holds a slash. Or NULL. */
const char *process_find(const char *program);
#define process_exists(program) (process_find(program) != NULL)

#endif

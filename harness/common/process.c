#include "harness/common/process.h"

#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <math.h>
#include <omp.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "harness/common/folders.h"
#include "harness/common/words.h"

/* Between SIGTERM and SIGKILL, so that a launcher can end ranks that we cannot reach. */
#define GRACE_SECONDS 2.0

#define MPIRUN_TASK_VARIABLES                                                                      \
    "OMPI_COMM_WORLD_* OMPI_UNIVERSE_SIZE OMPI_*APP_CTX* OMPI_FIRST_RANKS OMPI_FILE_LOCATION "     \
    "OMPI_ARGV OMPI_COMMAND OMPI_MCA_ess* OMPI_MCA_pmix OMPI_MCA_initial_wdir "                    \
    "OMPI_MCA_mpi_oversubscribe OMPI_MCA_orte_ess_* OMPI_MCA_orte_*_uri OMPI_MCA_orte_*_dir "      \
    "OMPI_MCA_orte_*launch OMPI_MCA_orte_app_num OMPI_MCA_orte_num_nodes "                         \
    "OMPI_MCA_orte_precondition_transports OMPI_MCA_hwloc_base_binding_policy "                    \
    "OMPI_MCA_rmaps_base_mapping_policy"
#define PMI_TASK_VARIABLES                                                                         \
    "PMI_* PMIX_RANK PMIX_ID PMIX_NAMESPACE PMIX_HOSTNAME PMIX_SERVER_* PMIX_DSTORE_* "            \
    "PMIX_GDS_MODULE PMIX_BFROP_* PMIX_SECURITY_MODE PMIX_SYSTEM_TMPDIR PMIX_VERSION"
#define SRUN_TASK_VARIABLES                                                                        \
    "SLURM_STEP* SLURM_PROCID SLURM_LOCALID SLURM_GTIDS SLURM_NTASKS* SLURM_NPROCS SLURM_NNODES "  \
    "SLURM_CPUS_PER_TASK SLURM_TRES_PER_TASK SLURM_CPU_BIND* SLURM_MEM_BIND* SLURM_DISTRIBUTION "  \
    "SLURM_SRUN_COMM_* SLURM_PMIX_MAPPING_SERV SLURM_PMIXP_* SLURM_LABELIO"

/* The descriptors of one run. A pipe's writing end follows its reading end. */
enum {
    OUTPUT,
    ERRORS,
    LIFELINE, /* reaches its end when the caller dies */
    LIFELINE_HELD,
    FAILURE, /* carries errno if exec fails */
    FAILURE_SENT,
    DESCRIPTORS,
};

#ifdef KMP_VERSION_MAJOR
/* LLVM's OpenMP starts anew in each forked child, and version 14 corrupts the heap in doing so if
 * OMP_PLACES is set. Our children need no OpenMP, so it is started without that handler. Starting
 * it here also binds this thread to its place before main, as GCC's does. */
__attribute__((constructor)) static void start_openmp(void)
{
    setenv("KMP_INIT_AT_FORK", "false", 1);
    (void)omp_get_num_places();
    unsetenv("KMP_INIT_AT_FORK");
}
#endif

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* Ends early if `event` is a descriptor and becomes readable. */
static void pause_for(double seconds, int event)
{
    struct timespec time = {(time_t)seconds, (long)(1e9 * fmod(seconds, 1))};
    ppoll(&(struct pollfd){.fd = event, .events = POLLIN}, 1, &time, NULL);
}

/* A descriptor that becomes readable when the child ends; -1 before Linux 5.3. */
static int watch_child(pid_t child)
{
#ifdef SYS_pidfd_open
    return (int)syscall(SYS_pidfd_open, child, 0);
#else
    (void)child;
    return -1;
#endif
}

/* Leads the program's process group, and ends that group if the caller dies. */
static _Noreturn void guard(const int *descriptors)
{
    char byte;
    if (setpgid(0, 0))
        _exit(1);
    signal(SIGTERM, SIG_IGN);
    signal(SIGHUP, SIG_IGN);
    close(STDOUT_FILENO);
    close(STDERR_FILENO);
    close(descriptors[LIFELINE_HELD]);
    close(descriptors[FAILURE_SENT]);
    while (read(descriptors[LIFELINE], &byte, 1) < 0 && errno == EINTR)
        continue;
    kill(0, SIGTERM);
    pause_for(GRACE_SECONDS, -1);
    kill(0, SIGKILL);
    _exit(1);
}

static void unset_matching(const char *patterns)
{
    word_list names = {0};
    FOR_EACH (pattern, words_split(patterns, " "))
        for (char **variable = environ; *variable; variable++) {
            const char *name = word_part(*variable, strcspn(*variable, "="));
            if (!fnmatch(pattern, name, 0))
                LIST_ADD(names, name);
        }
    FOR_EACH (name, names)
        unsetenv(name);
}

/* What describes the whole job stays, and so do the user's settings of MPI. */
void process_leave_launcher(void)
{
    if (getenv("OMPI_COMM_WORLD_RANK"))
        unset_matching(MPIRUN_TASK_VARIABLES);
    if (getenv("PMIX_RANK") || getenv("PMI_RANK"))
        unset_matching(PMI_TASK_VARIABLES);
    if (!getenv("SLURM_STEP_NUM_TASKS"))
        return;
    unset_matching(SRUN_TASK_VARIABLES);
    setenv("SLURM_OVERLAP", "1", 1);
    const char *slots = getenv("SLURM_JOB_CPUS_PER_NODE");
    if (slots)
        setenv("SLURM_TASKS_PER_NODE", slots, 1); /* mpirun's slots */
}

static _Noreturn void become(const process_request *request, const int *descriptors, pid_t group)
{
    process_leave_launcher();
    for (const char *const *change = request->environment; change && *change; change++)
        if (strchr(*change, '='))
            putenv((char *)*change);
        else
            unsetenv(*change);
    if (!setpgid(0, group) && dup2(open("/dev/null", O_RDONLY), STDIN_FILENO) >= 0 &&
        dup2(descriptors[OUTPUT], STDOUT_FILENO) >= 0 &&
        dup2(descriptors[ERRORS], STDERR_FILENO) >= 0 &&
        (!request->directory || !chdir(request->directory)))
        execvp(request->argv[0], (char *const *)request->argv);
    int cause = errno;
    _exit(write(descriptors[FAILURE_SENT], &cause, sizeof cause) < 0 ? 126 : 127);
}

/* Whether the child ended within `limit` seconds. Where its end does not cut a pause short, the
 * pauses, which grow with the time spent, add at most 2% to its time. */
static bool await(pid_t child, double limit, int *status, struct rusage *usage)
{
    double start = now();
    int end = watch_child(child);
    bool running;
    while ((running = wait4(child, status, WNOHANG, usage) == 0) && now() - start < limit)
        pause_for(fmin(2e-4 + (now() - start) / 50, 0.05), end);
    if (end >= 0)
        close(end);
    return !running;
}

static void supervise(pid_t child, pid_t group, double start, double timeout,
                      process_result *result)
{
    int status = 0;
    struct rusage usage = {0};
    result->timed_out = !await(child, timeout > 0 ? timeout : INFINITY, &status, &usage);
    result->seconds = now() - start;
    if (result->timed_out) {
        kill(-group, SIGTERM);
        if (!await(child, GRACE_SECONDS, &status, &usage)) {
            kill(child, SIGKILL);
            await(child, INFINITY, &status, &usage);
        }
    }
    result->peak_bytes = 1024 * (double)usage.ru_maxrss;
    result->status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    result->signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
}

/* Returns 0, or the errno that kept the program from starting. */
static int launch(const process_request *request, int *descriptors, process_result *result)
{
    /* If our own parent left SIGCHLD ignored, exit statuses would be thrown away. */
    signal(SIGCHLD, SIG_DFL);
    pid_t group = fork();
    if (group < 0)
        return errno;
    if (group == 0)
        guard(descriptors);
    setpgid(group, group);
    double start = now();
    pid_t child = fork();
    if (child == 0)
        become(request, descriptors, group);
    int cause = child < 0 ? errno : 0;
    close(descriptors[FAILURE_SENT]);
    descriptors[FAILURE_SENT] = -1;
    if (child > 0) {
        while (read(descriptors[FAILURE], &cause, sizeof cause) < 0 && errno == EINTR)
            continue;
        supervise(child, group, start, request->timeout, result);
    }
    kill(-group, SIGKILL);
    while (waitpid(group, NULL, 0) < 0 && errno == EINTR)
        continue;
    return cause;
}

static char *read_whole(int descriptor)
{
    struct stat status;
    char *text = fstat(descriptor, &status) ? NULL : calloc(status.st_size + 1, 1);
    if (text && pread(descriptor, text, status.st_size, 0) < 0)
        text[0] = 0;
    return text;
}

bool process_run(const process_request *request, process_result *result, expwalk_error *error)
{
    *result = (process_result){0};
    int descriptors[DESCRIPTORS] = {
        memfd_create("output", MFD_CLOEXEC), memfd_create("errors", MFD_CLOEXEC), -1, -1, -1, -1};
    bool ready = descriptors[OUTPUT] >= 0 && descriptors[ERRORS] >= 0 &&
                 !pipe2(descriptors + LIFELINE, O_CLOEXEC) &&
                 !pipe2(descriptors + FAILURE, O_CLOEXEC);
    int cause = ready ? launch(request, descriptors, result) : errno;
    if (ready && !cause) {
        result->output = read_whole(descriptors[OUTPUT]);
        result->errors = read_whole(descriptors[ERRORS]);
    }
    for (int i = 0; i < DESCRIPTORS; i++)
        if (descriptors[i] >= 0)
            close(descriptors[i]);
    if (result->output && result->errors)
        return true;
    process_result_free(result);
    return fail(error, "cannot run %s: %s", request->argv[0], strerror(cause ? cause : ENOMEM));
}

void process_result_free(process_result *result)
{
    free(result->output);
    free(result->errors);
    *result = (process_result){0};
}

static const char *if_executable(const char *path)
{
    return is_plain_file(path) && !access(path, X_OK) ? path : NULL;
}

const char *process_find(const char *program)
{
    if (strchr(program, '/'))
        return if_executable(program);
    const char *folder = getenv("PATH"), *found = NULL;
    while (!found && folder && *folder) {
        int length = (int)strcspn(folder, ":");
        found = if_executable(
            word_format("%.*s/%s", length ? length : 1, length ? folder : ".", program));
        folder += length + (folder[length] == ':');
    }
    return found;
}

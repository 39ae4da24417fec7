#include "harness/cli/world.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#ifdef HAVE_MPI
#include <mpi.h>
#endif

#include "harness/common/memory.h"
#include "harness/common/process.h"
#include "harness/common/words.h"

enum {
    MAX_WINDOWS = 8,
    PIECE_BYTES = 4 << 20
};

static struct {
    int rank, size;
#ifdef HAVE_MPI
    bool started;
    MPI_Comm all;
    expwalk_shared *windows[MAX_WINDOWS];
    int window_count;
#endif
} world = {.size = 1};

/* The first of these variables that is set, as a number, or -1. */
static int launcher_says(const char *names)
{
    FOR_EACH (name, words_split(names, " ")) {
        const char *text = getenv(name);
        if (text)
            return (int)strtol(text, NULL, 10);
    }
    return -1;
}

/* mpirun's variables come first, since it starts its own daemons by srun. */
launcher_task world_task(void)
{
    const char *alone = getenv("EXPWALK_ALONE");
    if (alone && *alone && !word_is(alone, "0"))
        return (launcher_task){.size = 1, .alone = true};
    int rank = launcher_says("OMPI_COMM_WORLD_RANK PMIX_RANK PMI_RANK");
    int size = launcher_says("OMPI_COMM_WORLD_SIZE PMI_SIZE SLURM_STEP_NUM_TASKS");
    if (rank >= 0)
        return (launcher_task){rank, size, .joinable = true};
    return size > 1 ? (launcher_task){launcher_says("SLURM_PROCID"), size, .joinable = false}
                    : (launcher_task){.size = 1};
}

int world_rank(void)
{
    return world.rank;
}

int world_size(void)
{
    return world.size;
}

bool world_agree(bool succeeded, expwalk_error *error)
{
    expwalk_code code = succeeded ? EXPWALK_OK : error->code ? error->code : EXPWALK_EINPUT;
    return !expwalk_agree(world_communicator(), code, error) && succeeded;
}

#ifdef HAVE_MPI

/* Returns why these tasks are no world of ranks, or NULL. */
static const char *start_mpi(launcher_task task)
{
    if (!task.joinable)
        return "they have no PMI rank, so MPI cannot join them: use srun --mpi=pmix, or mpirun";
    int provided;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    world.started = true;
    world.all = MPI_COMM_WORLD;
    MPI_Comm_rank(world.all, &world.rank);
    MPI_Comm_size(world.all, &world.size);
    return world.size == 1 && task.size > 1
               ? "MPI did not join them: use srun --mpi=pmix, or the mpirun of this build's MPI"
               : NULL;
}

void world_leave(void)
{
    if (world.started) {
        while (world.window_count > 0)
            expwalk_shared_free(world.windows[--world.window_count]);
        MPI_Finalize();
    }
}

const void *world_communicator(void)
{
    return world.size > 1 ? &world.all : NULL;
}

void world_broadcast(void *bytes, size_t count)
{
    if (world.size > 1)
        MPI_Bcast(bytes, (int)count, MPI_BYTE, 0, world.all);
}

/* Gives the whole pages within a range back to the system. */
static void release_pages(char *start, size_t bytes)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE), skip = -(uintptr_t)start % page;
    if (bytes > skip)
        madvise(start + skip, (bytes - skip) / page * page, MADV_DONTNEED);
}

/* Piece by piece, so that rank 0 never holds the array twice. */
static void fill_window(MPI_Comm writers, char *shared, char *own, size_t bytes)
{
    for (size_t done = 0; done < bytes; done += PIECE_BYTES) {
        size_t piece = bytes - done < PIECE_BYTES ? bytes - done : PIECE_BYTES;
        if (world.rank == 0) {
            memcpy(shared + done, own + done, piece);
            release_pages(own + done, piece);
        }
        MPI_Bcast(shared + done, (int)piece, MPI_BYTE, 0, writers);
    }
}

/* Whether this node has room for its writers' copies. Rank 0's own turns into a lone one. */
static bool copies_fit(int writer, size_t bytes, expwalk_error *error)
{
    MPI_Comm node;
    int copies = 0;
    MPI_Comm_split_type(world.all, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Allreduce(&writer, &copies, 1, MPI_INT, MPI_SUM, node);
    MPI_Comm_free(&node);
    return !writer || (world.rank == 0 && copies == 1) ||
           memory_check(copies * (double)bytes,
                        copies > 1 ? "a copy of the matrix for each rank" : "the matrix", error);
}

bool world_share(void **array, size_t bytes, expwalk_error *error)
{
    if (world.size == 1)
        return true;
    void *own = *array;
    int writer = 0;
    expwalk_shared **window = &world.windows[world.window_count];
    *array = NULL;
    bool done = !expwalk_shared_allocate(&world.all, bytes, window, array, &writer, error);
    world.window_count += done;
    done = done && world_agree(copies_fit(writer, bytes, error), error);
    if (done) {
        MPI_Comm writers;
        MPI_Comm_split(world.all, writer, 0, &writers);
        if (writer)
            fill_window(writers, *array, own, bytes);
        MPI_Comm_free(&writers);
        expwalk_shared_publish(*window);
    }
    free(own);
    return done;
}

const char *world_gather(const char *text)
{
    if (world.size == 1)
        return text;
    int width = (int)strlen(text) + 1;
    MPI_Allreduce(MPI_IN_PLACE, &width, 1, MPI_INT, MPI_MAX, world.all);
    const char *own = word_format("%-*s\n", width - 1, text);
    char *all = pool_allocate((world.rank == 0 ? (size_t)world.size * width : 0) + 1);
    MPI_Gather(own, width, MPI_CHAR, all, width, MPI_CHAR, 0, world.all);
    return all;
}

double world_sum(double number)
{
    if (world.size > 1)
        MPI_Allreduce(MPI_IN_PLACE, &number, 1, MPI_DOUBLE, MPI_SUM, world.all);
    return number;
}

#else

static const char *start_mpi(launcher_task task)
{
    return task.size > 1
               ? "this build has no MPI: install Open MPI (libopenmpi-dev) and build again"
               : NULL;
}

void world_leave(void)
{
}

const void *world_communicator(void)
{
    return NULL;
}

void world_broadcast(void *bytes, size_t count)
{
    (void)bytes, (void)count;
}

bool world_share(void **array, size_t bytes, expwalk_error *error)
{
    (void)array, (void)bytes, (void)error;
    return true;
}

const char *world_gather(const char *text)
{
    return text;
}

double world_sum(double number)
{
    return number;
}

#endif

bool world_join(expwalk_error *error)
{
    launcher_task task = world_task();
    if (task.size == 1) {
        process_leave_launcher();
        return true;
    }
    const char *obstacle = start_mpi(task);
    if (!obstacle)
        return true;
    world_leave();
    if (task.rank <= 0)
        describe_failure(error, FAILURE_UNAVAILABLE,
                         "started as %d tasks, but %s. With EXPWALK_ALONE=1 each solves by itself",
                         task.size, obstacle);
    else
        sleep(1); /* An earlier exit would make the launcher end the first before it prints. */
    return false;
}

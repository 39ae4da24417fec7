#include "harness/cli/world.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#ifdef HAVE_MPI
#include <mpi.h>
#endif

#include "harness/common/memory.h"

enum {
    MAX_WINDOWS = 8,
    PIECE_BYTES = 4 << 20
};

struct world {
    int rank, size;
#ifdef HAVE_MPI
    bool started;
    MPI_Comm all;
    expwalk_shared *windows[MAX_WINDOWS];
    int window_count;
#endif
};

/* The first of these variables that is set, as a number, or -1. */
static int launcher_says(const char *const names[3])
{
    for (int i = 0; i < 3; i++) {
        const char *text = getenv(names[i]);
        if (text)
            return (int)strtol(text, NULL, 10);
    }
    return -1;
}

static int launcher_rank(void)
{
    return launcher_says((const char *[]){"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"});
}

int world_rank(const world *ranks)
{
    return ranks->rank;
}

int world_size(const world *ranks)
{
    return ranks->size;
}

bool world_agree(const world *ranks, bool succeeded, expwalk_error *error)
{
    expwalk_code code = succeeded ? EXPWALK_OK : error->code ? error->code : EXPWALK_EINPUT;
    return !expwalk_agree(world_communicator(ranks), code, error) && succeeded;
}

static world *world_alone(expwalk_error *error)
{
    world *ranks = malloc(sizeof *ranks);
    if (ranks)
        *ranks = (world){.size = 1};
    else
        (void)fail_memory(error);
    return ranks;
}

#ifdef HAVE_MPI

world *world_join(expwalk_error *error)
{
    world *ranks = world_alone(error);
    if (!ranks || launcher_rank() < 0)
        return ranks;
    int provided;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    ranks->started = true;
    ranks->all = MPI_COMM_WORLD;
    MPI_Comm_rank(ranks->all, &ranks->rank);
    MPI_Comm_size(ranks->all, &ranks->size);
    return ranks;
}

void world_leave(world *ranks)
{
    if (ranks->started) {
        while (ranks->window_count > 0)
            expwalk_shared_free(ranks->windows[--ranks->window_count]);
        MPI_Finalize();
    }
    free(ranks);
}

const void *world_communicator(const world *ranks)
{
    return ranks->size > 1 ? &ranks->all : NULL;
}

void world_broadcast(const world *ranks, void *bytes, size_t count)
{
    if (ranks->size > 1)
        MPI_Bcast(bytes, (int)count, MPI_BYTE, 0, ranks->all);
}

/* Gives the whole pages within a range back to the system. */
static void release_pages(char *start, size_t bytes)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE), skip = -(uintptr_t)start % page;
    if (bytes > skip)
        madvise(start + skip, (bytes - skip) / page * page, MADV_DONTNEED);
}

/* Piece by piece, so that rank 0 never holds the array twice. */
static void fill_window(const world *ranks, MPI_Comm writers, char *shared, char *own, size_t bytes)
{
    for (size_t done = 0; done < bytes; done += PIECE_BYTES) {
        size_t piece = bytes - done < PIECE_BYTES ? bytes - done : PIECE_BYTES;
        if (ranks->rank == 0) {
            memcpy(shared + done, own + done, piece);
            release_pages(own + done, piece);
        }
        MPI_Bcast(shared + done, (int)piece, MPI_BYTE, 0, writers);
    }
}

bool world_share(world *ranks, void **array, size_t bytes, expwalk_error *error)
{
    if (ranks->size == 1)
        return true;
    void *own = *array;
    int writer = 0;
    expwalk_shared **window = &ranks->windows[ranks->window_count];
    *array = NULL;
    bool done = !expwalk_shared_allocate(&ranks->all, bytes, window, array, &writer, error);
    ranks->window_count += done;
    bool fits = !writer || ranks->rank == 0 || memory_check((double)bytes, "the matrix", error);
    done = done && world_agree(ranks, fits, error);
    if (done) {
        MPI_Comm writers;
        MPI_Comm_split(ranks->all, writer, 0, &writers);
        if (writer)
            fill_window(ranks, writers, *array, own, bytes);
        MPI_Comm_free(&writers);
        expwalk_shared_publish(*window);
    }
    free(own);
    return done;
}

char *world_gather(const world *ranks, const char *text)
{
    if (ranks->size == 1)
        return strdup(text);
    int width = (int)strlen(text) + 1;
    MPI_Allreduce(MPI_IN_PLACE, &width, 1, MPI_INT, MPI_MAX, ranks->all);
    size_t slots = ranks->rank == 0 ? (size_t)ranks->size : 1;
    char *all = malloc(slots * (size_t)width + 1);
    expwalk_error ignored = {0};
    if (world_agree(ranks, all, &ignored) && all) {
        snprintf(all, (size_t)width + 1, "%-*s\n", width - 1, text);
        MPI_Gather(ranks->rank == 0 ? MPI_IN_PLACE : all, width, MPI_CHAR, all, width, MPI_CHAR, 0,
                   ranks->all);
        all[slots * (size_t)width] = 0;
        if (ranks->rank == 0)
            return all;
    }
    free(all);
    return NULL;
}

double world_sum(const world *ranks, double number)
{
    if (ranks->size > 1)
        MPI_Allreduce(MPI_IN_PLACE, &number, 1, MPI_DOUBLE, MPI_SUM, ranks->all);
    return number;
}

#else

world *world_join(expwalk_error *error)
{
    int size =
        launcher_says((const char *[]){"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"});
    if (size <= 1 || launcher_rank() < 0)
        return world_alone(error);
    if (launcher_rank() == 0)
        describe_failure(error, EXPWALK_EINPUT,
                         "started on %d ranks, but this build has no MPI: install Open MPI "
                         "(libopenmpi-dev) and build again",
                         size);
    else
        sleep(1); /* An earlier exit would make the launcher end rank 0 before it prints. */
    return NULL;
}

void world_leave(world *ranks)
{
    free(ranks);
}

const void *world_communicator(const world *ranks)
{
    (void)ranks;
    return NULL;
}

void world_broadcast(const world *ranks, void *bytes, size_t count)
{
    (void)ranks, (void)bytes, (void)count;
}

bool world_share(world *ranks, void **array, size_t bytes, expwalk_error *error)
{
    (void)ranks, (void)array, (void)bytes, (void)error;
    return true;
}

char *world_gather(const world *ranks, const char *text)
{
    (void)ranks;
    return strdup(text);
}

double world_sum(const world *ranks, double number)
{
    (void)ranks;
    return number;
}

#endif

/* On three ranks, whose folder for shared memory has 64 MB. */
#include <mpi.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "expwalk.h"

enum {
    BYTES = 35 << 20
};

static bool expect(bool holds, const char *what)
{
    if (!holds)
        fprintf(stderr, "not so: %s\n", what);
    return holds;
}

/* Both are allocated before either is written, and only one fits. */
static bool the_second_window_is_copied(const MPI_Comm *all, int rank)
{
    expwalk_shared *shared[2];
    void *bytes[2];
    int writer[2];
    for (int i = 0; i < 2; i++)
        if (expwalk_shared_allocate(all, BYTES, &shared[i], &bytes[i], &writer[i], NULL))
            return false;
    bool right = writer[0] == (rank == 0) && writer[1];
    for (int i = 0; i < 2; i++) {
        if (writer[i])
            memset(bytes[i], i + 1, BYTES);
        expwalk_shared_publish(shared[i]);
        right &= ((char *)bytes[i])[BYTES - 1] == i + 1;
    }
    expwalk_shared_free(shared[1]);
    expwalk_shared_free(shared[0]);
    return right;
}

static bool too_many_copies_are_refused(const MPI_Comm *all)
{
    size_t half = (size_t)sysconf(_SC_PHYS_PAGES) / 2 * (size_t)sysconf(_SC_PAGESIZE);
    expwalk_shared *shared;
    expwalk_error error;
    void *bytes;
    int writer;
    return expwalk_shared_allocate(all, half, &shared, &bytes, &writer, &error) ==
               EXPWALK_EMEMORY &&
           !shared && strstr(error.message, "node's 3 ranks");
}

int main(void)
{
    int rank;
    MPI_Init(NULL, NULL);
    MPI_Comm all = MPI_COMM_WORLD;
    MPI_Comm_rank(all, &rank);
    bool copied = expect(the_second_window_is_copied(&all, rank), "the second window is copied");
    bool refused = expect(too_many_copies_are_refused(&all), "too many copies are refused");
    MPI_Finalize();
    return !(copied && refused);
}

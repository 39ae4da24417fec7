/* Memory with one copy on each node: an MPI window, or where the node has no room for one, a copy
 * for each rank. */
#include <stdlib.h>

#include "base/ranks.h"

static expwalk_code allocate_privately(size_t bytes, ew_shared *shared, expwalk_error *error)
{
    *shared = (ew_shared){.bytes = ew_allocate(bytes, 1, error), .writer = true};
    return shared->bytes ? EXPWALK_OK : EXPWALK_EMEMORY;
}

#ifdef HAVE_MPI

#include <dlfcn.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

enum {
    /* Open MPI's messages within a node go through a file for each rank, which lies in the same
     * folder by default, and takes its room only as it is used. */
    MESSAGE_ROOM = 4 << 20,
    MOST_CLAIMED = 256 << 20
};

/* Where MPI keeps the file behind a window. Open MPI's setting may come from the command line, the
 * environment or a file. MPI_T would tell it too, but loads every component first, which takes a
 * quarter of a second. */
static const char *backing_folder(void)
{
    int (*find)(const char *name, int *index), index;
    int (*get)(int index, const void *value, void *source, const char **file);
    void *symbols[] = {dlsym(RTLD_DEFAULT, "mca_base_var_find_by_name"),
                       dlsym(RTLD_DEFAULT, "mca_base_var_get_value")};
    memcpy(&find, &symbols[0], sizeof find);
    memcpy(&get, &symbols[1], sizeof get);
    const char *const *folder = NULL;
    if (find && get && !find("osc_sm_backing_directory", &index))
        get(index, &folder, NULL, NULL);
    return folder && *folder ? *folder : "/dev/shm";
}

static double room_in(const char *folder)
{
    struct statvfs system;
    if (access(folder, W_OK) || statvfs(folder, &system))
        return 0;
    return (double)system.f_bavail * (double)system.f_frsize;
}

/* Without room, MPI_Win_allocate_shared fails on the node's first rank and leaves the others
 * waiting. So that rank looks first, and allows the twentieth more that Open MPI asks for. */
static bool window_fits(MPI_Comm node, int node_rank, int node_size, size_t bytes)
{
    double needed = 1.05 * (double)bytes + (double)node_size * MESSAGE_ROOM;
    int fits = node_rank == 0 && needed <= room_in(backing_folder());
    MPI_Bcast(&fits, 1, MPI_INT, 0, node);
    return fits;
}

static expwalk_code allocate_copies(int copies, size_t bytes, size_t most_bytes, ew_shared *shared,
                                    expwalk_error *error)
{
    double memory = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    memory = most_bytes > 0 && (double)most_bytes < memory ? (double)most_bytes : memory;
    if (copies == 1 || (double)copies * (double)bytes <= memory)
        return allocate_privately(bytes, shared, error);
    const char *folder = backing_folder();
    return ew_fail(
        error, EXPWALK_EMEMORY,
        "too little memory: the folder %s has %.3g GB free, too little to share %.3g GB, "
        "and a copy for each of the node's %d ranks does not fit into %.3g GB; enlarge "
        "the folder (docker run --shm-size), name another (mpirun --mca "
        "osc_sm_backing_directory), or use fewer ranks with more threads",
        folder, room_in(folder) / 1e9, (double)bytes / 1e9, copies, memory / 1e9);
}

static expwalk_code allocate_window(MPI_Comm node, bool writer, size_t bytes, ew_shared *shared,
                                    expwalk_error *error)
{
    MPI_Aint size = writer ? (MPI_Aint)bytes + 1 : 0;
    void *own;
    int unit;
    MPI_Comm_set_errhandler(node, MPI_ERRORS_RETURN);
    if (MPI_Win_allocate_shared(size, 1, MPI_INFO_NULL, node, &own, &shared->window))
        return ew_fail(error, EXPWALK_EMEMORY, "cannot map %.3g GB of shared memory",
                       (double)bytes / 1e9);
    MPI_Win_shared_query(shared->window, 0, &size, &unit, &shared->bytes);
    shared->windowed = true;
    shared->writer = writer;
    return EXPWALK_OK;
}

expwalk_code ew_shared_allocate(const ew_ranks *ranks, size_t bytes, size_t most_bytes,
                                ew_shared *shared, expwalk_error *error)
{
    if (ranks->size == 1)
        return allocate_privately(bytes, shared, error);
    MPI_Comm node;
    int node_rank, node_size;
    MPI_Comm_split_type(ranks->all, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_rank(node, &node_rank);
    MPI_Comm_size(node, &node_size);
    *shared = (ew_shared){0};
    expwalk_code code = node_size > 1 && window_fits(node, node_rank, node_size, bytes)
                            ? allocate_window(node, node_rank == 0, bytes, shared, error)
                            : allocate_copies(node_size, bytes, most_bytes, shared, error);
    MPI_Comm_free(&node);
    code = ew_ranks_agree(ranks, code, error);
    if (code)
        ew_shared_free(shared);
    return code;
}

/* A window takes its room only as it is written, and a caller may allocate another before that. A
 * large one is left alone, so that its contents can be moved in without being held twice. */
static void claim_room(const ew_shared *shared, size_t bytes)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    if (shared->windowed && shared->writer && bytes <= MOST_CLAIMED)
        for (size_t i = 0; i < bytes; i += page)
            ((volatile char *)shared->bytes)[i] = 0;
}

void expwalk_shared_publish(const ew_shared *shared)
{
    if (shared->windowed)
        MPI_Win_fence(0, shared->window);
}

void ew_shared_free(ew_shared *shared)
{
    if (shared->windowed)
        MPI_Win_free(&shared->window);
    else
        free(shared->bytes);
    *shared = (ew_shared){0};
}

#else

expwalk_code ew_shared_allocate(const ew_ranks *ranks, size_t bytes, size_t most_bytes,
                                ew_shared *shared, expwalk_error *error)
{
    (void)ranks, (void)most_bytes;
    return allocate_privately(bytes, shared, error);
}

static void claim_room(const ew_shared *shared, size_t bytes)
{
    (void)shared, (void)bytes;
}

void expwalk_shared_publish(const ew_shared *shared)
{
    (void)shared;
}

void ew_shared_free(ew_shared *shared)
{
    free(shared->bytes);
    *shared = (ew_shared){0};
}

#endif

expwalk_code expwalk_shared_allocate(const void *communicator, size_t size, expwalk_shared **shared,
                                     void **bytes, int *writer, expwalk_error *error)
{
    ew_ranks ranks;
    *shared = NULL;
    if (ew_ranks_open(&ranks, communicator, error))
        return EXPWALK_EINPUT;
    ew_shared *own = ew_allocate(1, sizeof *own, error);
    expwalk_code code = ew_ranks_agree(&ranks, own ? EXPWALK_OK : EXPWALK_EMEMORY, error);
    if (!code && own)
        code = ew_shared_allocate(&ranks, size, 0, own, error);
    if (code || !own) {
        free(own);
        return code;
    }
    claim_room(own, size);
    *shared = own;
    *bytes = own->bytes;
    *writer = own->writer;
    return EXPWALK_OK;
}

void expwalk_shared_free(expwalk_shared *shared)
{
    if (shared)
        ew_shared_free(shared);
    free(shared);
}

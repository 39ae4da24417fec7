#include "base/ranks.h"

#include <stdlib.h>

static expwalk_code allocate_privately(size_t bytes, ew_shared *shared, expwalk_error *error)
{
    *shared = (ew_shared){.bytes = ew_allocate(bytes, 1, error), .writer = true};
    return shared->bytes ? EXPWALK_OK : EXPWALK_EMEMORY;
}

#ifdef HAVE_MPI

enum {
    MOST_AT_ONCE = 1 << 26 /* MPI counts are ints */
};

expwalk_code ew_ranks_open(ew_ranks *ranks, const void *communicator, expwalk_error *error)
{
    int started = 0;
    *ranks = (ew_ranks){.size = 1};
    if (!communicator)
        return EXPWALK_OK;
    MPI_Initialized(&started);
    if (!started)
        return ew_fail(error, EXPWALK_EINPUT, "a communicator was given before MPI_Init");
    ranks->all = *(const MPI_Comm *)communicator;
    MPI_Comm_rank(ranks->all, &ranks->rank);
    MPI_Comm_size(ranks->all, &ranks->size);
    return EXPWALK_OK;
}

expwalk_code ew_ranks_agree(const ew_ranks *ranks, expwalk_code code, expwalk_error *error)
{
    if (ranks->size == 1)
        return code;
    int first = code ? ranks->rank : ranks->size;
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, ranks->all);
    if (first == ranks->size)
        return code;
    expwalk_error told = error && code ? *error : (expwalk_error){.code = code};
    MPI_Bcast(&told, sizeof told, MPI_BYTE, first, ranks->all);
    if (error)
        *error = told;
    return told.code;
}

static int next_piece(size_t left)
{
    return left < MOST_AT_ONCE ? (int)left : MOST_AT_ONCE;
}

void ew_ranks_sum(const ew_ranks *ranks, uint64_t *words, size_t count)
{
    for (size_t done = 0; ranks->size > 1 && done < count; done += MOST_AT_ONCE)
        MPI_Allreduce(MPI_IN_PLACE, words + done, next_piece(count - done), MPI_UINT64_T, MPI_SUM,
                      ranks->all);
}

void ew_ranks_broadcast(const ew_ranks *ranks, void *bytes, size_t count)
{
    for (size_t done = 0; ranks->size > 1 && done < count; done += MOST_AT_ONCE)
        MPI_Bcast((char *)bytes + done, next_piece(count - done), MPI_BYTE, 0, ranks->all);
}

expwalk_code ew_shared_allocate(const ew_ranks *ranks, size_t bytes, ew_shared *shared,
                                expwalk_error *error)
{
    if (ranks->size == 1)
        return allocate_privately(bytes, shared, error);
    MPI_Comm node;
    int node_rank, unit;
    MPI_Comm_split_type(ranks->all, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_set_errhandler(node, MPI_ERRORS_RETURN);
    MPI_Comm_rank(node, &node_rank);
    *shared = (ew_shared){.writer = node_rank == 0};
    MPI_Aint size = shared->writer ? (MPI_Aint)bytes + 1 : 0;
    expwalk_code code = EXPWALK_OK;
    if (MPI_Win_allocate_shared(size, 1, MPI_INFO_NULL, node, &shared->bytes, &shared->window))
        code = ew_fail(error, EXPWALK_EMEMORY, "cannot map %.3g GB of shared memory",
                       (double)bytes / 1e9);
    MPI_Comm_free(&node);
    code = ew_ranks_agree(ranks, code, error);
    shared->windowed = !code;
    shared->bytes = NULL;
    if (shared->windowed)
        MPI_Win_shared_query(shared->window, 0, &size, &unit, &shared->bytes);
    return code;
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

expwalk_code ew_ranks_open(ew_ranks *ranks, const void *communicator, expwalk_error *error)
{
    *ranks = (ew_ranks){.size = 1};
    if (communicator)
        return ew_fail(error, EXPWALK_EINPUT, "this library was built without MPI");
    return EXPWALK_OK;
}

expwalk_code ew_ranks_agree(const ew_ranks *ranks, expwalk_code code, expwalk_error *error)
{
    (void)ranks, (void)error;
    return code;
}

void ew_ranks_sum(const ew_ranks *ranks, uint64_t *words, size_t count)
{
    (void)ranks, (void)words, (void)count;
}

void ew_ranks_broadcast(const ew_ranks *ranks, void *bytes, size_t count)
{
    (void)ranks, (void)bytes, (void)count;
}

expwalk_code ew_shared_allocate(const ew_ranks *ranks, size_t bytes, ew_shared *shared,
                                expwalk_error *error)
{
    (void)ranks;
    return allocate_privately(bytes, shared, error);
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

expwalk_code expwalk_agree(const void *communicator, expwalk_code code, expwalk_error *error)
{
    ew_ranks ranks;
    expwalk_code opened = ew_ranks_open(&ranks, communicator, error);
    return opened ? opened : ew_ranks_agree(&ranks, code, error);
}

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
        code = ew_shared_allocate(&ranks, size, own, error);
    if (code || !own) {
        free(own);
        return code;
    }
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

#include "base/ranks.h"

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

void ew_ranks_combine(const ew_ranks *ranks, void *words, size_t bytes, ew_combiner *combine)
{
    if (ranks->size == 1)
        return;
    MPI_Datatype whole; /* one item, so that MPI cannot cut it */
    MPI_Op join;
    MPI_Type_contiguous((int)(bytes / sizeof(uint64_t)), MPI_UINT64_T, &whole);
    MPI_Type_commit(&whole);
    MPI_Op_create(combine, false, &join);
    MPI_Allreduce(MPI_IN_PLACE, words, 1, whole, join, ranks->all);
    MPI_Op_free(&join);
    MPI_Type_free(&whole);
}

void ew_ranks_broadcast(const ew_ranks *ranks, void *bytes, size_t count)
{
    for (size_t done = 0; ranks->size > 1 && done < count; done += MOST_AT_ONCE)
        MPI_Bcast((char *)bytes + done, next_piece(count - done), MPI_BYTE, 0, ranks->all);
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

void ew_ranks_combine(const ew_ranks *ranks, void *words, size_t bytes, ew_combiner *combine)
{
    (void)ranks, (void)words, (void)bytes, (void)combine;
}

void ew_ranks_broadcast(const ew_ranks *ranks, void *bytes, size_t count)
{
    (void)ranks, (void)bytes, (void)count;
}

#endif

expwalk_code expwalk_agree(const void *communicator, expwalk_code code, expwalk_error *error)
{
    ew_ranks ranks;
    expwalk_code opened = ew_ranks_open(&ranks, communicator, error);
    return opened ? opened : ew_ranks_agree(&ranks, code, error);
}

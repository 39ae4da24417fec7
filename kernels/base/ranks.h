/* The caller's MPI communicator, or this process alone. Every function is called by all ranks. */
#ifndef EW_RANKS_H
#define EW_RANKS_H

#ifdef HAVE_MPI
#include <mpi.h>
#endif

#include "base/base.h"

typedef struct {
    int rank, size;
#ifdef HAVE_MPI
    MPI_Comm all;
#endif
} ew_ranks;

/* Memory with one copy on each node, if the node can share it; see shared.c. */
typedef struct expwalk_shared {
    void *bytes;
    bool writer; /* this rank fills it, before expwalk_shared_publish */
#ifdef HAVE_MPI
    bool windowed;
    MPI_Win window;
#endif
} ew_shared;

expwalk_code ew_ranks_open(ew_ranks *ranks, const void *communicator, expwalk_error *error);

/* The first failing rank's code and message, on all ranks. */
expwalk_code ew_ranks_agree(const ew_ranks *ranks, expwalk_code code, expwalk_error *error);

/* Sums over ranks, modulo 2^64. Where only one rank's word is nonzero, that copies any bits. */
void ew_ranks_sum(const ew_ranks *ranks, uint64_t *words, size_t count);

#ifdef HAVE_MPI
typedef MPI_Datatype ew_datatype;
#else
typedef void ew_datatype;
#endif

/* Joins what some ranks have to what the next ranks have, in `upper`. It must be associative, and
 * need not be commutative. The last two arguments are MPI's, and say nothing. */
typedef void ew_combiner(void *lower, void *upper, int *count, ew_datatype *type);

/* Leaves every rank with the join of all ranks' words, which are `bytes` long. */
void ew_ranks_combine(const ew_ranks *ranks, void *words, size_t bytes, ew_combiner *combine);

/* Copies rank 0's bytes to the others. */
void ew_ranks_broadcast(const ew_ranks *ranks, void *bytes, size_t count);

/* Fails on all ranks or on none. If a node's ranks each need a copy, those must fit into
 * `most_bytes` together, unless that is 0. Fill it before allocating more. */
expwalk_code ew_shared_allocate(const ew_ranks *ranks, size_t bytes, size_t most_bytes,
                                ew_shared *shared, expwalk_error *error);
void ew_shared_free(ew_shared *shared);

#endif

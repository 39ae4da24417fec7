#include "harness/peers/ranks.h"

#include <slepcsys.h>
#include <stdlib.h>
#include <unistd.h>

#include "harness/cli/commands.h"
#include "harness/cli/world.h"

enum {
    PATIENCE_MILLISECONDS = 2000 /* for the other ranks to fail too */
};

/* Apart from the communicator in which ranks that did not fail may be waiting. */
static MPI_Comm failures;

/* SLEPc's basis gets the same huge pages as the kernels' own. */
static PetscErrorCode allocate(size_t bytes, PetscBool clear, int line, const char *function,
                               const char *file, void **memory)
{
    (void)line, (void)function, (void)file;
    *memory = bytes ? expwalk_allocate(bytes, 1) : NULL;
    if (*memory && clear)
        memset(*memory, 0, bytes);
    return *memory || !bytes ? 0 : PETSC_ERR_MEM;
}

static PetscErrorCode release(void *memory, int line, const char *function, const char *file)
{
    (void)line, (void)function, (void)file;
    free(memory);
    return 0;
}

static PetscErrorCode resize(size_t bytes, int line, const char *function, const char *file,
                             void **memory)
{
    (void)line, (void)function, (void)file;
    void *resized = realloc(*memory, bytes ? bytes : 1);
    if (resized)
        *memory = resized;
    return resized ? 0 : PETSC_ERR_MEM;
}

PetscErrorCode ranks_begin(void)
{
    /* Unless MPI has been started, this is one rank, and needs neither a daemon nor a network. */
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
    PetscCall(PetscMallocSet(allocate, release, resize));
    PetscCall(SlepcInitializeNoArguments());
    PetscCall(PetscPopSignalHandler());
    PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
    MPI_Comm_dup(PETSC_COMM_WORLD, &failures);
    return 0;
}

void ranks_end(void)
{
    MPI_Comm_free(&failures);
    SlepcFinalize();
}

double over_ranks(MPI_Op operation, double number)
{
    MPI_Allreduce(MPI_IN_PLACE, &number, 1, MPI_DOUBLE, operation, PETSC_COMM_WORLD);
    return number;
}

bool petsc_succeeded(PetscErrorCode code, expwalk_error *error)
{
    if (code == PETSC_ERR_MEM)
        return fail_memory(error);
    if (!code)
        return true;
    char *cause = NULL;
    PetscErrorMessage(code, NULL, &cause);
    return fail(error, "SLEPc failed with code %d: %s", code, cause ? cause : "");
}

static bool others_failed(void)
{
    MPI_Request arrival;
    int arrived = 0;
    MPI_Ibarrier(failures, &arrival);
    for (int waited = 0; waited < PATIENCE_MILLISECONDS; waited++) {
        MPI_Test(&arrival, &arrived, MPI_STATUS_IGNORE);
        if (arrived)
            break;
        usleep(1000);
    }
    return arrived;
}

PetscErrorCode failure_of_all(PetscErrorCode code)
{
    expwalk_error error;
    if (!petsc_succeeded(code, &error) && !others_failed()) {
        fprintf(stderr, "expwalk-slepc: rank %d: %s\n", world_rank(), error.message);
        MPI_Abort(PETSC_COMM_WORLD, EXIT_REFUSED);
    }
    return code;
}

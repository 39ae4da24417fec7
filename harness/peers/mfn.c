#include "harness/peers/mfn.h"

#include <malloc.h>
#include <omp.h>
#include <slepc/private/mfnimpl.h> /* a monitor has no public way to end a run */
#include <stdlib.h>
#include <string.h>

#include "harness/common/memory.h"

enum {
    MAX_STACK = 4000, /* the order of the restarts' dense matrix, whose cost is cubic */
    MAX_SUBSTEPS = 1000000
};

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

PetscErrorCode mfn_begin(const peer_task *task, Mat *matrix)
{
    const sparse_matrix *b = &task->matrix;
    /* One rank needs neither Open MPI's daemon nor a network. */
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
    PetscCall(PetscMallocSet(allocate, release, resize));
    PetscCall(SlepcInitializeNoArguments());
    PetscCall(PetscPopSignalHandler());
    PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
    return MatCreateSeqAIJWithArrays(PETSC_COMM_SELF, b->n, b->n, b->row_start, b->columns,
                                     b->values, matrix);
}

PetscErrorCode mfn_end(Mat *matrix)
{
    PetscCall(MatDestroy(matrix));
    return SlepcFinalize();
}

typedef struct {
    mfn_trial *trial;
    double began;
    const double *x;
    bool abandoned;
} stopwatch;

static PetscErrorCode monitor(MFN solver, PetscInt cycle, PetscReal estimate, void *context)
{
    stopwatch *watch = context;
    mfn_trial *trial = watch->trial;
    double seconds = omp_get_wtime() - watch->began;
    bool go_on =
        !trial->observe || trial->observe(trial->context, cycle, seconds, estimate, watch->x);
    watch->began = omp_get_wtime() - seconds;
    trial->overflowed = !isfinite(estimate);
    if (!go_on || seconds > trial->limit || trial->overflowed) {
        watch->abandoned = true;
        solver->reason = MFN_DIVERGED_ITS;
    }
    return 0;
}

static PetscErrorCode configure(MFN solver, Mat matrix, double step, stopwatch *watch)
{
    const mfn_setting *setting = &watch->trial->setting;
    bool restarts = strcmp(setting->type, MFNKRYLOV) == 0;
    FN function;
    BV basis;
    PetscCall(MFNSetOperator(solver, matrix));
    PetscCall(MFNSetType(solver, setting->type));
    PetscCall(MFNSetDimensions(solver, setting->ncv));
    PetscCall(MFNSetTolerances(solver, setting->tolerance,
                               restarts ? MAX_STACK / setting->ncv : MAX_SUBSTEPS));
    PetscCall(MFNGetFN(solver, &function));
    PetscCall(FNSetType(function, FNEXP));
    PetscCall(FNSetScale(function, step, 1));
    PetscCall(MFNGetBV(solver, &basis));
    PetscCall(BVSetOrthogonalization(
        basis, BV_ORTHOG_CGS, setting->refine ? BV_ORTHOG_REFINE_IFNEEDED : BV_ORTHOG_REFINE_NEVER,
        PETSC_DEFAULT, BV_ORTHOG_BLOCK_GS));
    return MFNMonitorSet(solver, monitor, watch, NULL);
}

/* to = exp(step B) from. */
static PetscErrorCode advance(MFN solver, int32_t n, const double *from, double *to,
                              stopwatch *watch)
{
    Vec b = NULL, x = NULL;
    watch->x = to;
    PetscErrorCode code = VecCreateSeqWithArray(PETSC_COMM_SELF, 1, n, from, &b);
    if (!code)
        code = VecCreateSeqWithArray(PETSC_COMM_SELF, 1, n, to, &x);
    if (!code)
        code = MFNSolve(solver, b, x);
    watch->trial->cycles += solver->its;
    watch->trial->converged = !code && !watch->abandoned && solver->reason > 0;
    VecDestroy(&b);
    VecDestroy(&x);
    return code;
}

/* Each run starts as a new process would, with nothing left from the one before. */
static void reset_peak_memory(void)
{
#ifdef __GLIBC__
    malloc_trim(0);
#endif
    FILE *control = fopen("/proc/self/clear_refs", "we");
    if (!control)
        return;
    fputs("5", control);
    fclose(control);
}

PetscErrorCode mfn_run(const peer_task *task, Mat matrix, mfn_trial *trial, double *states)
{
    const expwalk_question *question = task->question;
    int32_t n = task->matrix.n;
    if (sizeof(double) * n * (trial->setting.ncv + 4) > memory_available())
        return PETSC_ERR_MEM;
    reset_peak_memory();
    stopwatch watch = {.trial = trial, .began = omp_get_wtime()};
    MFN solver;
    trial->converged = true;
    trial->cycles = 0;
    PetscCall(MFNCreate(PETSC_COMM_SELF, &solver));
    PetscErrorCode code = configure(solver, matrix, question->time / question->times, &watch);
    for (int32_t k = 0; k < question->times && !code && trial->converged; k++) {
        double *x = states + (size_t)k * n;
        code = advance(solver, n, k ? x - n : task->start, x, &watch);
    }
    trial->seconds = omp_get_wtime() - watch.began;
    trial->converged &= !code;
    trial->peak_bytes = (double)memory_peak();
    MFNDestroy(&solver);
    return code;
}

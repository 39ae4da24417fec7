/* Google Benchmark, for benchmarks written in C. */
#ifndef HARNESS_SHIM_H
#define HARNESS_SHIM_H

#ifdef __cplusplus
extern "C" {
#endif

/* Of one item, for the roofline. A loop without flops is not on it. */
typedef struct {
    double flops, bytes;
    int cached; /* the bytes are all that are loaded and stored, not those from memory alone */
} bench_work;

typedef struct bench_case {
    const char *name;
    /* Untimed, and called once. NULL on failure. */
    void *(*open)(int variant);
    /* One timed batch. Returns the items done, or 0 if its result is wrong. */
    double (*run)(void *context);
    void (*close)(void *context);
    int variant;
    const char *limit;  /* the case that bounds this one; NULL for a limit itself */
    double limit_items; /* how many of the limit's items one of ours needs at the least */
    bench_work work;
    double batch; /* out: the items of a batch */
    double rate;  /* out: items a second, the best of the repetitions; 0 if not run */
} bench_case;

/* Runs the cases in order, under Google Benchmark's own flags. `run_batch` calls a case's `run`.
 * Returns an exit status. */
typedef double bench_batch(bench_case *chosen, void *context);
int bench_run(int argc, char **argv, bench_case *cases, int count, bench_batch *run_batch);

#ifdef __cplusplus
}
#endif
#endif

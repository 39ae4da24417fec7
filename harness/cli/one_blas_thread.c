/* A threaded OpenBLAS starts its workers when it is loaded, before main(). They spin against
 * OpenMP's threads, take likwid-pin's first cores, and hang under a tight memory limit; our dense
 * matrices are too small to gain from them. Only the environment can stop them, and it cannot be
 * changed that early, so the program starts itself again with the variable set. */
#include <stddef.h>
#include <string.h>
#include <sys/auxv.h>
#include <unistd.h>

#ifdef __GLIBC__
enum {
    MAX_VARIABLES = 4096
};

/* Runs before every library's constructor, the sanitizers' included: it allocates nothing. */
__attribute__((no_sanitize("address"))) static void restart(int argc, char **argv, char **given)
{
    static char setting[] = "OPENBLAS_NUM_THREADS=1";
    char *environment[MAX_VARIABLES + 2];
    size_t count = 0;
    for (; given[count]; count++) {
        if (count == MAX_VARIABLES || strncmp(given[count], setting, sizeof setting - 2) == 0)
            return;
        environment[count] = given[count];
    }
    environment[count] = setting;
    environment[count + 1] = NULL;
    const char *program = (const char *)getauxval(AT_EXECFN); // NOLINT(performance-no-int-to-ptr)
    if (argc > 0 && program)
        execve(program, argv, environment);
}

__attribute__((section(".preinit_array"), used)) static void (*const hook)(int, char **,
                                                                           char **) = restart;
#endif

#include "walk/isa.h"

#include <string.h>

const ew_isa *ew_isa_find(const char *name)
{
    const ew_isa *best_first[] = {
#ifdef HAVE_X86
        __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") ? &ew_isa_avx512
                                                                                : NULL,
        __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
                __builtin_cpu_supports("fma")
            ? &ew_isa_avx2
            : NULL,
#endif
        &ew_isa_portable};
    for (size_t i = 0; i < sizeof best_first / sizeof(const ew_isa *); i++)
        if (best_first[i] && (!name || strcmp(name, best_first[i]->name) == 0))
            return best_first[i];
    return NULL;
}

const char *expwalk_isa(void)
{
    return ew_isa_find(NULL)->name;
}

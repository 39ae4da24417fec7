#include "harness/request/kernels.h"

#include "expwalk.h"

#define ALL_TARGETS ((2U << EXPWALK_VECTOR) - 1)

static const kernel_description peers[] = {
    {"slepc", "SLEPc's MFN, tuned with hindsight", false, false, ALL_TARGETS, "", "expwalk-slepc"},
    {"scipy", "SciPy's expm_multiply", false, false, ALL_TARGETS, "", "expwalk-scipy"},
};

/* This build's i-th kernel; false past the last. */
static bool kernel_at(size_t i, kernel_description *found)
{
    size_t functions = 0;
    while (expwalk_kernel_at((int32_t)functions))
        functions++;
    const expwalk_kernel *function = expwalk_kernel_at((int32_t)i);
    if (function)
        *found = (kernel_description){function->name,  function->summary, function->sampled,
                                      function->ranks, function->targets, function->parameters,
                                      .command = ""};
    else if (i - functions < COUNT_OF(peers))
        *found = peers[i - functions];
    return i < functions + COUNT_OF(peers);
}

kernel_list kernels_known(kernel_list own)
{
    kernel_list all = {0};
    kernel_description found;
    while (kernel_at(all.count, &found))
        LIST_ADD(all, found);
    FOR_EACH (kernel, own)
        if (!kernel_find((kernel_list){0}, kernel.name, &found))
            LIST_ADD(all, kernel);
    return all;
}

bool kernel_find(kernel_list own, const char *name, kernel_description *found)
{
    FOR_EACH (kernel, own)
        if (word_is(kernel.name, name)) {
            *found = kernel;
            return true;
        }
    for (size_t i = 0; kernel_at(i, found); i++)
        if (word_is(found->name, name))
            return true;
    *found = (kernel_description){name, "", .sampled = true, .parameters = "", .command = ""};
    return false;
}

word_list kernel_group(kernel_list own, const char *word)
{
    word_list names = {0};
    kernel_description named = {.name = word};
    if (!kernel_find(own, word, &named))
        FOR_EACH (kernel, kernels_known(own))
            if (word_is(word, "all") || word_is(word, *kernel.command ? "peers" : "built-in"))
                LIST_ADD(names, kernel.name);
    if (!names.count)
        LIST_ADD(names, word);
    return names;
}

bool kernel_has_walker(const kernel_description *kernel)
{
    return word_listed("walker", kernel->parameters) && !word_is(kernel->name, AUTO_KERNEL);
}

#include "harness/request/kernels.h"

#include <ini.h>

/* A peer, or a program that is told a matrix and u, finds only x. */
#define TARGETS_BEYOND_X (1U << EXPWALK_DIAGONAL | 1U << EXPWALK_TRACE)

extern const char shipped_kernels[]; /* the text of harness/peers/kernels.ini */

kernel_description kernel_outside(const char *name)
{
    unsigned all = expwalk_kernel_at(0)->targets;
    return (kernel_description){name, "", .targets = all, .parameters = "", .command = ""};
}

bool kernel_set(kernel_description *kernel, const char *key, word_list words, expwalk_error *error)
{
    const char *text = words_join(words, " ");
    if (word_is(key, "command")) {
        kernel->words = words;
        kernel->command = words_quote(words);
        if (kernel->shipped || kernel_is_wrapped(kernel))
            kernel->targets &= ~TARGETS_BEYOND_X;
    } else if (word_is(key, "summary")) {
        kernel->summary = text;
    } else if (word_listed(text, "yes, true, no, false")) {
        *(word_is(key, "ranks") ? &kernel->ranks : &kernel->sampled) =
            word_listed(text, "yes, true");
    } else {
        return fail(error, "in [kernel], %s is yes or no, not '%.50s'", key, text);
    }
    return true;
}

static int take_shipped(void *context, const char *section, const char *key, const char *value)
{
    kernel_list *kernels = context;
    const char *name = words_split(section, " ").items[1];
    if (!kernels->count || !word_is(kernels->items[kernels->count - 1].name, name))
        LIST_ADD(*kernels, kernel_outside(name));
    kernel_description *kernel = &kernels->items[kernels->count - 1];
    kernel->shipped = true;
    return kernel_set(kernel, key, words_split(value, " "), &(expwalk_error){0});
}

static kernel_list peers(void)
{
    kernel_list kernels = {0};
    ini_parse_string(shipped_kernels, take_shipped, &kernels);
    return kernels;
}

/* The library's i-th kernel; false past the last. */
static bool function_at(size_t i, kernel_description *found)
{
    const expwalk_kernel *function = expwalk_kernel_at((int32_t)i);
    if (function)
        *found = (kernel_description){function->name,  function->summary, function->sampled,
                                      function->ranks, function->targets, function->parameters,
                                      .command = ""};
    return function;
}

static bool find_among(kernel_list kernels, const char *name, kernel_description *found)
{
    FOR_EACH (kernel, kernels)
        if (word_is(kernel.name, name)) {
            *found = kernel;
            return true;
        }
    return false;
}

kernel_list kernels_known(kernel_list own)
{
    kernel_list all = {0};
    kernel_description found;
    while (function_at(all.count, &found))
        LIST_ADD(all, found);
    LIST_EXTEND(all, peers());
    FOR_EACH (kernel, own)
        if (!kernel_find((kernel_list){0}, kernel.name, &found))
            LIST_ADD(all, kernel);
    return all;
}

bool kernel_find(kernel_list own, const char *name, kernel_description *found)
{
    if (find_among(own, name, found))
        return true;
    for (size_t i = 0; function_at(i, found); i++)
        if (word_is(found->name, name))
            return true;
    if (find_among(peers(), name, found))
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
            if (word_is(word, "all") || (word_is(word, "peers") && kernel.shipped) ||
                (word_is(word, "built-in") && !*kernel.command))
                LIST_ADD(names, kernel.name);
    if (!names.count)
        LIST_ADD(names, word);
    return names;
}

bool kernel_has_walker(const kernel_description *kernel)
{
    return word_listed("walker", kernel->parameters) && !word_is(kernel->name, AUTO_KERNEL);
}

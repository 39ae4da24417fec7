/* The kernels that the harness can run: the library's, the peers, and an experiment's own. */
#ifndef HARNESS_KERNELS_H
#define HARNESS_KERNELS_H

#include "harness/common/fail.h"
#include "harness/common/words.h"

#define AUTO_KERNEL "auto"
/* The keys of [kernel NAME]. Any other is a parameter, which as an axis has this prefix. */
#define KERNEL_KEYS "command, summary, sampled, ranks"
#define KERNEL_PREFIX "kernel."
/* In the order of expwalk_target. */
#define TARGET_NAMES "mean, sum, entry, weights, vector, diagonal, trace"
#define target_name(target) (words_split(TARGET_NAMES, ", ").items[target])

typedef struct {
    const char *name, *summary;
    bool sampled;           /* its error is a standard deviation, not a bound */
    bool ranks;             /* it spreads over ranks */
    unsigned targets;       /* bit 1 << target for each that it answers */
    const char *parameters; /* the keys that tune it, separated by blanks */
    const char *command;    /* for a person to read; "" for a function of the library */
    /* Records hold neither of these, so nothing that they name can be run. */
    word_list words; /* the command, with its placeholders */
    bool shipped;    /* its program stands beside expwalk, and is part of the build */
} kernel_description;
typedef LIST(kernel_description) kernel_list;

/* The library's kernels, "auto" first; then the peers; then those of `own` that are new. */
kernel_list kernels_known(kernel_list own);

/* Looks in `own` first. An unknown kernel gets a description that assumes the least. */
bool kernel_find(kernel_list own, const char *name, kernel_description *found);

/* The kernels that `word` stands for in an experiment: the library's "built-in", the shipped
 * "peers", or "all" of those and `own`; else the word itself. */
word_list kernel_group(kernel_list own, const char *word);

/* The description of an empty [kernel NAME], and what one of KERNEL_KEYS adds to it. */
kernel_description kernel_outside(const char *name);
bool kernel_set(kernel_description *kernel, const char *key, word_list words, expwalk_error *error);

/* A direct kernel's program takes the arguments of `expwalk solve`, and answers as that does.
 * expwalk-outside stands between a sweep and any other program. */
#define kernel_is_direct(kernel) words_have((kernel)->words, "{arguments}")
#define kernel_is_wrapped(kernel) ((kernel)->words.count && !kernel_is_direct(kernel))

/* Whether it makes paths with the walker that it is told to, which is then part of its method. */
bool kernel_has_walker(const kernel_description *kernel);

#endif

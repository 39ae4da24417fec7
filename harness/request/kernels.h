/* The kernels that the harness can run: the library's, the peers, and an experiment's own. */
#ifndef HARNESS_KERNELS_H
#define HARNESS_KERNELS_H

#include "harness/common/words.h"

#define AUTO_KERNEL "auto"
#define TARGET_NAMES "mean, sum, entry, weights, vector" /* in the order of expwalk_target */

typedef struct {
    const char *name, *summary;
    bool sampled;           /* its error is a standard deviation, not a bound */
    bool ranks;             /* it spreads over ranks */
    unsigned targets;       /* bit 1 << target for each that it answers */
    const char *parameters; /* the keys that tune it, separated by blanks */
    /* "" for a function of the library. Else a program beside expwalk, which takes the arguments of
     * `expwalk solve` and answers as that does. */
    const char *command;
} kernel_description;
typedef LIST(kernel_description) kernel_list;

/* The library's kernels, "auto" first; then the peers; then those of `own` that are new. */
kernel_list kernels_known(kernel_list own);

/* Looks in `own` first. An unknown kernel gets a description that assumes the least. */
bool kernel_find(kernel_list own, const char *name, kernel_description *found);

/* The kernels that `word` stands for in an experiment: "all", the library's "built-in", the other
 * "peers"; else the word itself. */
word_list kernel_group(kernel_list own, const char *word);

/* Whether it makes paths with the walker that it is told to, which is then part of its method. */
bool kernel_has_walker(const kernel_description *kernel);

#endif

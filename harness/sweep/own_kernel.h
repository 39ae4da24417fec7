/* An outside kernel's command: its section of the INI file, and what a point makes of it.
 * `folder` is that of the INI file. */
#ifndef HARNESS_OWN_KERNEL_H
#define HARNESS_OWN_KERNEL_H

#include "harness/sweep/experiment.h"

/* Reads the line of a key in [kernel NAME]. */
bool own_kernel_values(const char *key, const char *line, scalar_list *values,
                       expwalk_error *error);

/* Makes a kernel of its section's keys, and lists its parameters as axes. *line is the section's,
 * and on failure that of the fault. */
bool own_kernel_describe(const char *name, grid_key_list keys, kernel_description *kernel,
                         grid_key_list *parameters, long *line, expwalk_error *error);

/* The kernel's words with the point's settings. Those of the problem stay placeholders. */
word_list own_kernel_words(const sweep_point *point, const char *folder);

/* The program and the files that those words name, each with its path; none for a shipped kernel.
 */
setting_list own_kernel_files(const sweep_point *point, const char *folder);

/* Why the point cannot be put to its kernel; NULL if it can. */
const char *own_kernel_hindrance(const sweep_point *point, const char *folder);

#endif

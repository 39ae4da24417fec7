/* From a point to a command line. `folder` is that of the INI file. */
#ifndef HARNESS_COMMAND_H
#define HARNESS_COMMAND_H

#include "harness/sweep/experiment.h"

/* The parameters of a spec, with the axes problem.NAME; none for a file. */
bool spec_parameters(const char *problem_name, setting_list axes, setting_list *parameters,
                     expwalk_error *error);

/* Whether a spec's parameter names an input file. */
bool spec_names_file(const char *key);

/* "expwalk", "expwalk-outside" or the kernel's program, then its arguments. A whole vector is
 * written to `vector`. */
word_list point_arguments(const sweep_point *point, const char *folder, const char *vector);

/* The words that start the point on its ranks; none for one rank. */
word_list point_launcher(const sweep_point *point);

/* Those, unless expwalk-outside puts them before the kernel's program. */
word_list point_wrapper(const sweep_point *point);

/* The whole command, for a person to type. */
const char *point_command(const sweep_point *point, const char *folder);

#endif

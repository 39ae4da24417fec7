/* From a point's axes to a command line. */
#ifndef HARNESS_ARGUMENTS_H
#define HARNESS_ARGUMENTS_H

#include "harness/common/fail.h"
#include "harness/sweep/words.h"

/* The parameters of the point's spec, those of problem.NAME included: {key: text}, empty for a
 * file. NULL if the problem does not have one of them. */
json_t *point_parameters(const json_t *axes, expwalk_error *error);

/* The names of the files that the point reads, as the INI file has them. */
json_t *point_files(const json_t *axes);

/* The path of a file that an INI file in `folder` names. */
json_t *input_path(const char *folder, const char *name);

/* "expwalk" or a peer's program, then its arguments. A whole vector is written to `vector`. */
json_t *point_arguments(const json_t *axes, const char *folder, const char *vector);

/* The words that start the point on its ranks; none for one rank. */
json_t *point_launcher(const json_t *axes, const json_t *grid);

/* The whole command, for a person to type. */
json_t *point_command(const json_t *axes, const json_t *grid, const char *folder);

#endif

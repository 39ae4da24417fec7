/* Where the program and its data are, and folders for its output. */
#ifndef HARNESS_FOLDERS_H
#define HARNESS_FOLDERS_H

#include "harness/common/fail.h"

/* Each path lies in the pool, and is NULL on failure. */

/* The absolute path of the running executable. */
const char *program_path(expwalk_error *error);

/* The absolute path of `name`, such as "plots/lines.gp", in the folder that holds experiments/,
 * plots/ and results/published/; `name` need not exist. That folder is $EXPWALK_DATA, else the
 * source tree for a program in its build folder, else the installed one, even in a moved prefix. */
const char *data_path(const char *name, expwalk_error *error);

/* The absolute path without links; NULL, with errno, if there is no such file. */
const char *real_path(const char *path);

/* The path of a file that an INI file names. `folder` is that file's, and ends with any slash. */
const char *input_path(const char *folder, const char *name);

bool is_plain_file(const char *path);

/* Creates a folder and those above it, unless they exist. */
bool folder_create(const char *path, expwalk_error *error);

#endif

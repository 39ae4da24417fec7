/* The report's files. A folder may come from someone else, so no symbolic link in it is followed.
 */
#ifndef HARNESS_REPORT_FILES_H
#define HARNESS_REPORT_FILES_H

#include "harness/common/fail.h"
#include "harness/common/words.h"

/* Waits for other reports on the folder, so that the last to finish has read the latest records.
 * Returns a descriptor to close, or -1. Where there are no locks, the report goes on without. */
int report_folder_lock(const char *folder);

/* Fails if the path is a link to a folder. */
bool report_folder_create(const char *path, expwalk_error *error);

/* Replaces whatever is at the path. */
bool report_file_store(const char *path, const char *bytes, size_t count, expwalk_error *error);

/* `wanted` as a plain file name in lower case, numbered if it is taken; then it is taken too. */
const char *report_file_name(const char *wanted, word_list *taken);

#endif

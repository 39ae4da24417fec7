/* The report's files. A folder may come from someone else, so no symbolic link in it is followed.
 */
#ifndef HARNESS_REPORT_FILES_H
#define HARNESS_REPORT_FILES_H

#include "harness/report/markup.h"

/* Waits for other reports on the folder, so that the last to finish has read the latest records.
 * Returns a descriptor to close, or -1. Where there are no locks, the report goes on without. */
int report_folder_lock(const char *folder);

/* FOLDER/PART, which must be a folder itself. */
bool report_folder_create(const char *folder, const char *part, expwalk_error *error);

/* Where a file goes: FOLDER/PART/NAME.ENDING. */
typedef struct {
    const char *folder, *part, *name, *ending;
} report_file;

bool report_file_write(report_file file, table_writer *write, const json_t *content,
                       expwalk_error *error);
bool report_file_store(report_file file, const char *bytes, size_t count, expwalk_error *error);
void report_file_remove(report_file file);

/* A new string: `wanted` as a plain file name in lower case, numbered if the object `taken` holds
 * it already. It is added to `taken`. */
json_t *report_file_name(const char *wanted, json_t *taken);

#endif

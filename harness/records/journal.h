/* Appending to a folder's records, one sweep at a time and one whole line at a time. */
#ifndef HARNESS_JOURNAL_H
#define HARNESS_JOURNAL_H

#include "harness/records/records.h"

typedef struct {
    const char *folder;
    const char *path, *lock_path;
    const char *scratch; /* a folder for files that last no longer than the sweep */
    int file, lock;
    record_set records; /* all that the file holds */
} record_journal;

/* Creates the folder, locks it and reads its records. Call journal_close also on failure. */
bool journal_open(record_journal *journal, const char *folder, bool wait, expwalk_error *error);

/* Appends a line from run_line or its kin, or nothing; with `precious`, waits for the disk. */
bool journal_append(record_journal *journal, const char *line, bool precious, expwalk_error *error);

/* Moves the records aside to records.N.jsonl, and starts an empty file. */
bool journal_rotate(record_journal *journal, expwalk_error *error);

void journal_clear_scratch(const record_journal *journal);

/* Harmless on a zeroed struct. */
void journal_close(record_journal *journal);

#endif

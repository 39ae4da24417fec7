/* The records in DIR/records.jsonl; docs/records.md has the fields. */
#ifndef HARNESS_RECORDS_H
#define HARNESS_RECORDS_H

#include "harness/records/answer.h"
#include "harness/request/request.h"

#define RECORD_FILE "records.jsonl"
/* Part of the format: a check's `missing` under `reference = none`. */
#define CHECK_WAIVED "the experiment asks for no reference"

/* In each struct that has it, `missing` is why the rest is absent, or "". */

typedef struct {
    const char *version, *commit, *code, *compiler, *flags;
    setting_list libraries;
} run_build;

typedef struct {
    const char *processor, *isa, *system;
    double cores, memory_bytes;
} run_machine;

typedef struct {
    const char *missing;
    double sockets, cores_per_socket, threads_per_core, numa_domains;
    word_list caches;
} run_topology;

typedef struct {
    double threads, value;
} bandwidth_rate;

typedef struct {
    const void *original; /* as it was read; it is copied whole into a later run's record */
    const char *missing, *test;
    LIST(bandwidth_rate) bytes_per_second;
    bool separate_cores; /* each thread is known to have had a core of its own */
} run_bandwidth;

typedef struct {
    double run;
    const char *date;
    run_build build;
    run_machine machine;
    run_topology topology;
    run_bandwidth bandwidth;
} run_record;

typedef struct {
    const char *missing, *flaw, *reference;
    double value, value_imag, distance;
    bool wrong;
} answer_check;

typedef struct {
    const char *name;
    named_values_list rows; /* for each event or metric, a value a thread */
} counter_region;

typedef struct {
    const char *group, *missing;
    LIST(counter_region) regions;
} counter_readings;

typedef struct {
    double run, repeat, timeout;
    const char *experiment, *size, *grid, *id, *command, *reason, *pin;
    harness_request point; /* its axes are point.given */
    named_state outcome;
    answer result;
    counter_readings counters;
    answer_check check;
} measurement;
typedef LIST(const measurement *) measurement_list;

typedef struct {
    double run;
    const char *id, *method, *command, *missing;
    answer result; /* its value, error and series */
} reference_record;

typedef struct {
    double run;
    const char *experiment, *size, *title;
    named_values_list report; /* the lines of each key of [report] */
    setting_list inputs;      /* each file's checksum */
    word_list points;         /* ids */
    kernel_list kernels;      /* those that its points name */
    /* Not in the file: the repeats of each of its points that has any. Set by records_read. */
    LIST(measurement_list) measured;
} experiment_record;
typedef LIST(experiment_record *) experiment_list;

typedef struct {
    LIST(const run_record *) runs;
    experiment_list experiments; /* the last of each name and size, in order of first appearance */
    dictionary repeats;          /* a point's id to its measurement_list */
    dictionary references;       /* an id to its reference_record */
    int64_t whole_bytes;         /* of the file, without a torn last line */
} record_set;

bool records_read(const char *folder, record_set *records, expwalk_error *error);

/* Takes in one more line. */
bool records_add(record_set *records, const char *line, size_t length, expwalk_error *error);

/* NULL, or empty, if there is none. */
const run_record *records_last_run(const record_set *records);
experiment_record *records_experiment(const record_set *records, const char *name,
                                      const char *size);
measurement_list records_repeats(const record_set *records, const char *id);

/* Records in which nothing is known yet. */
run_record run_blank(void);
measurement measurement_blank(void);
reference_record reference_blank(void);

/* A record's line in the file; NULL if a name in it is not UTF-8. A measurement's result is written
 * as it was read, less what point.measuring.keep drops. */
const char *run_line(const run_record *record);
const char *experiment_line(const experiment_record *record);
const char *measurement_line(const measurement *record);
const char *reference_line(const reference_record *record);

/* Whether an experiment's new record says no more than an earlier one, which may be NULL. */
bool experiment_unchanged(const experiment_record *record, const experiment_record *earlier);

/* The first thing that makes two runs' times incomparable, such as "build/flags", or NULL. */
const char *run_difference(const run_record *a, const run_record *b);
bool same_machine(const run_record *a, const run_record *b);

/* A text that is the same for the same settings in any order. */
const char *settings_text(setting_list settings);

/* Checksums of all that changes what a record says. `settings` are the point's grid's. */
const char *point_id(const measurement *where, setting_list inputs, word_list launcher,
                     setting_list settings);
const char *reference_id(setting_list axes, setting_list inputs);

#endif

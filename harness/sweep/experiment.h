/* An INI file, checked and resolved for one size: its grids, and their points. */
#ifndef HARNESS_EXPERIMENT_H
#define HARNESS_EXPERIMENT_H

#include "harness/request/options.h"

typedef struct {
    const char *key;
    scalar_list values;
    long line;
} grid_key;
typedef LIST(grid_key) grid_key_list;

/* With the keys of [experiment], and the settings of the command line. */
typedef struct {
    const char *name;
    long line;
    grid_key_list axes;
    dictionary
        kernel_axes;       /* from the name in each [kernel] to a grid_key_list of its parameters */
    setting_list settings; /* as they were written; of a list, the first */
    harness_request base;  /* what those ask of each point */
} sweep_grid;

typedef struct {
    const sweep_grid *grid;
    harness_request request; /* its axes are request.given */
    setting_list parameters; /* of its spec, as texts, with those of problem.NAME */
    word_list files;         /* that it reads, as the INI file names them */
    bool selected;           /* by --only and --skip */
    setting_list inputs;     /* the files' checksums, and the id; a sweep sets these two */
    const char *id;
    const expwalk_error *unfetched; /* why its download cannot be had, or NULL */
} sweep_point;

typedef struct {
    const char *path, *name, *title, *size;
    const char *folder; /* of the INI file, with its slash; "" if that is the working folder */
    named_values_list report;
    LIST(const sweep_grid *) grids;
    LIST(sweep_point *) points;
} sweep_experiment;

typedef struct {
    const harness_request *command_line;
    int cores; /* allowed here */
    /* Judges a line of [report], whose keys a sweep only stores. */
    bool (*check_report_key)(const char *key, const char *value, expwalk_error *error);
} experiment_context;

/* `name` is a file, "-", or an installed experiment. Fills all but the points. */
bool experiment_read(const char *name, const experiment_context *context,
                     sweep_experiment *experiment, expwalk_error *error);

/* Lists the points, and checks that each makes a valid request and that its files exist. */
bool experiment_expand(sweep_experiment *experiment, expwalk_error *error);

/* Marks the points that --only and --skip leave in. */
bool experiment_select(sweep_experiment *experiment, const run_request *run, expwalk_error *error);
size_t experiment_selected(const sweep_experiment *experiment);

#endif

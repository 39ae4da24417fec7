/* An INI file, checked and resolved for one size. */
#ifndef HARNESS_EXPERIMENT_H
#define HARNESS_EXPERIMENT_H

#include "harness/common/fail.h"
#include "harness/sweep/words.h"

/* A grid is {"name", "line", "values": {key: [value]}, "lines": {key: line}}. */
typedef struct {
    json_t *axes;
    const json_t *grid;
    json_t *inputs; /* file name to checksum */
    char id[ID_SIZE];
} sweep_point;

typedef struct {
    char *path, *name;
    char *folder; /* of the INI file, with its slash; "" if that is the working folder */
    const char *size;
    json_t *title, *report, *grids;
    json_t *inputs; /* of all points */
    sweep_point *points;
    size_t point_count;
} sweep_experiment;

typedef struct {
    const char *size;
    int cores;         /* allowed here */
    json_t *overrides; /* settings from the command line: {key: [value]} */
} experiment_context;

/* `name` is a file, "-", or an installed experiment. Fills all but the points and inputs.
 * Call experiment_free also on failure. */
bool experiment_read(const char *name, const experiment_context *context,
                     sweep_experiment *experiment, expwalk_error *error);

/* Lists the points, and checks that each makes a valid command and that its files exist. */
bool experiment_expand(sweep_experiment *experiment, expwalk_error *error);

void experiment_free(sweep_experiment *experiment);

/* A grid's setting; NULL, or `otherwise`, if it has the default. */
json_t *grid_setting(const json_t *grid, const char *key);
double grid_number(const json_t *grid, const char *key, double otherwise);
const char *grid_text(const json_t *grid, const char *key, const char *otherwise);

/* The point's threads or ranks. */
int point_count_of(const json_t *axes, const char *key);

#endif

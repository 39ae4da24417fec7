/* The parameters of a spec, NAME:key=value,key=value. A doubled comma is a literal one. */
#ifndef HARNESS_SPEC_H
#define HARNESS_SPEC_H

#include "harness/common/fail.h"

enum {
    SPEC_MAX_PARAMETERS = 256
};

typedef struct {
    const char *key, *value;
} spec_parameter;

typedef struct {
    char *name; /* its allocation also holds the keys and values */
    int count;
    spec_parameter parameters[SPEC_MAX_PARAMETERS];
} problem_spec;

/* `keys` lists the parameters allowed, as "n, k, family.NAME". Call spec_free also on failure. */
bool spec_parse(const char *text, const char *keys, problem_spec *spec, expwalk_error *error);
void spec_free(problem_spec *spec);

/* NULL if the parameter was not given. */
const char *spec_text(const problem_spec *spec, const char *key);

/* Fails unless the parameter was given. */
bool spec_require(const problem_spec *spec, const char *key, expwalk_error *error);

/* Each leaves *value as it is if the parameter was not given. */
bool spec_real(const problem_spec *spec, const char *key, double least, double most, double *value,
               expwalk_error *error);
bool spec_count(const problem_spec *spec, const char *key, int32_t least, int32_t most,
                int32_t *value, expwalk_error *error);
bool spec_seed(const problem_spec *spec, uint64_t *value, expwalk_error *error);

#endif

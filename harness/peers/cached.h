/* The inputs of outside programs, as files in the cache that are named by their content. Each
 * function returns an absolute path, or NULL on failure. */
#ifndef HARNESS_CACHED_H
#define HARNESS_CACHED_H

#include "harness/formats/vector.h"

/* The matrix must have all its values stored. */
const char *cached_matrix(const sparse_matrix *matrix, expwalk_error *error);
const char *cached_vector(const vector_columns *vector, expwalk_error *error);

#endif

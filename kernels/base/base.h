/* Errors, memory and the clock. Names that are private to the library start with ew_. */
#ifndef EW_BASE_H
#define EW_BASE_H

#include <stdbool.h>

#include "expwalk.h"

/* Records a failure in *error, which may be NULL. */
__attribute__((format(printf, 3, 4))) void ew_describe(expwalk_error *error, expwalk_code code,
                                                       const char *format, ...);

/* ew_describe as an expression worth `code`; a macro, so that static analysis sees the value. */
#define ew_fail(error, code, ...) (ew_describe(error, code, __VA_ARGS__), code)

/* expwalk_allocate that records EXPWALK_EMEMORY on failure. The library allocates no other way. */
void *ew_allocate(size_t count, size_t item_bytes, expwalk_error *error);
void *ew_allocate_zeroed(size_t count, size_t item_bytes, expwalk_error *error);

/* Overlays a caller's struct, which starts with its size, on `own`, which holds the defaults. */
expwalk_code ew_adopt(void *own, const void *given, const char *name, expwalk_error *error);

/* Seconds on a monotonic clock. */
double ew_now(void);

static inline double ew_vector_at(const expwalk_vector *vector, int32_t i)
{
    if (vector->values)
        return vector->values[i];
    return vector->at ? vector->at(vector->context, i) : vector->constant;
}

static inline bool ew_vector_is_constant(const expwalk_vector *vector)
{
    return !vector->values && !vector->at;
}

#endif

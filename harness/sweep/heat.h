/* The heat problem's exact answer, which shares no code with the kernels or the generator. */
#ifndef HARNESS_HEAT_H
#define HARNESS_HEAT_H

#include <jansson.h>

/* {"method", "value", "error", "series"} for a question, or NULL if it has no closed form. */
json_t *heat_reference(const json_t *question);

#endif

/* The heat problem's exact answer, which shares no code with the kernels or the generator. */
#ifndef HARNESS_HEAT_H
#define HARNESS_HEAT_H

#include "harness/records/records.h"
#include "harness/sweep/experiment.h"

/* Sets the reference's method and result, if the point's question has a closed form. */
bool heat_reference(const sweep_point *point, reference_record *reference);

#endif

/* Whether the threads of a measurement had a CPU each. */
#ifndef HARNESS_CROWDING_H
#define HARNESS_CROWDING_H

#include "harness/records/answer.h"

/* Whether on some host the threads of all ranks cannot be given different CPUs, each one that it is
 * allowed. A rank that names no host is judged by itself. */
bool is_crowded(placement_list placement);

#endif

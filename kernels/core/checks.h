/* What a caller asks, checked and with its defaults filled in. */
#ifndef EW_CHECKS_H
#define EW_CHECKS_H

#include "base/base.h"

/* Given a list of times, sets `time` to the last. */
expwalk_code ew_complete_question(expwalk_question *q, int32_t n, expwalk_error *error);

expwalk_code ew_complete_options(expwalk_options *o, expwalk_error *error);

#endif

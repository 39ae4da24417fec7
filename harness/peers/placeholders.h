/* What an outside program is told of a task. */
#ifndef HARNESS_PLACEHOLDERS_H
#define HARNESS_PLACEHOLDERS_H

#include "harness/peers/peer.h"

/* The values of those `names` that hold for every time, with their files written. Fails as
 * unavailable if the task has a part that these placeholders cannot convey. */
bool placeholders_fill(const peer_task *task, word_list names, setting_list *values,
                       expwalk_error *error);

/* Whether they tell a program which number is wanted, so that it need not write a vector. */
bool placeholders_tell_target(const peer_task *task, word_list names);

#endif

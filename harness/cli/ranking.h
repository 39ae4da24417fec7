/* The largest entries of a vector or diagonal, by label. */
#ifndef HARNESS_RANKING_H
#define HARNESS_RANKING_H

#include "harness/records/answer.h"
#include "harness/request/request.h"

/* Adds request->top entries of the result's j-th vector, whose value is `whole`. */
bool ranking_add(const harness_request *request, const problem *asked, const expwalk_result *result,
                 size_t j, answer_time whole, rank_list *top, expwalk_error *error);

#endif

/* The paper's nine claims, judged from the records. */
#ifndef HARNESS_REPORT_CLAIMS_H
#define HARNESS_REPORT_CLAIMS_H

#include "harness/report/values.h"

/* In the order in which they prevail when a claim has several parts. */
typedef enum {
    HOLDS,
    UNTOLD,
    FAILS
} verdict;

/* An experiment that bears on a claim. Tolerance and size are the paper's. */
typedef struct {
    const char *experiment;
    const char *only; /* a selector, or NULL */
    double eps, n;
} claim_part;

typedef struct {
    const claim_part *part;
    const json_t *points; /* of one size: one walker's, and those that use no walker */
    json_t *evidence;     /* a string, for the rule to append to */
} hearing;

typedef verdict claim_rule(const hearing *heard);
claim_rule judge_decay, judge_sample_cost, judge_coarsest_level, judge_complexity, judge_mlmc_gain,
    judge_size_dependence, judge_against_krylov, judge_scaling, judge_earlier_times;

typedef struct {
    double low, value, high;
} estimate;

/* Holds if all of the estimate lies in [least, most], fails if none of it does. */
verdict judge_range(estimate found, double least, double most);

/* The verdict on two things that must both hold. */
verdict both(verdict a, verdict b);

/* Appends why nothing can be told; worth UNTOLD. */
#define untold(heard, ...) (append((heard)->evidence, __VA_ARGS__), UNTOLD)

/* Appends the estimate, as "1.52 (1.41 to 1.66)". */
void append_estimate(const hearing *heard, estimate found);

/* One object for each claim: "statement", "rule", "verdicts" (a cell for each walker), and
 * "evidence" (a table). */
json_t *claims_judge(const json_t *experiments);

/* The verdicts, and the evidence of all claims, as one table each. */
json_t *table_of_verdicts(const json_t *judged);
json_t *table_of_evidence(const json_t *judged);

/* 0 for quick, 1 for standard, 2 for paper. */
int size_rank(const json_t *experiment);

#endif

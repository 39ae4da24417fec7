/* The rule by which each of the paper's claims is judged. claims.c states them in words. */
#ifndef HARNESS_PAPER_RULES_H
#define HARNESS_PAPER_RULES_H

#include "harness/report/fit.h"
#include "harness/report/numerals.h"
#include "harness/report/selectors.h"

/* In the order in which they prevail when a claim has several parts. */
typedef enum {
    HOLDS,
    UNDECIDED,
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
    point_list points;    /* at least one, of one size: one walker's, and those of Krylov */
    const char *findings; /* for the rule to append to */
} claim_evidence;

typedef verdict claim_rule(claim_evidence *evidence);
claim_rule judge_decay, judge_sample_cost, judge_coarsest_level, judge_complexity, judge_mlmc_gain,
    judge_size_dependence, judge_against_krylov, judge_scaling, judge_earlier_times;

typedef struct {
    double low, value, high;
} estimate;

/* Holds if all of the estimate lies in [least, most], fails if none of it does. */
verdict judge_range(estimate found, double least, double most);

/* The verdict on two things that must both hold. */
verdict both(verdict a, verdict b);

#define is_by(asked, kernel_name) word_is((asked)->record->point.kernel.name, kernel_name)

#define note(evidence, ...) word_append(&(evidence)->findings, __VA_ARGS__)

/* Notes why nothing can be told; worth UNDECIDED. */
#define undecided(evidence, ...) (note(evidence, __VA_ARGS__), UNDECIDED)

/* Notes an estimate, as "1.52 (1.41 to 1.66)". */
void note_estimate(claim_evidence *evidence, estimate found);

#endif

#include "harness/report/claims.h"

#include "harness/report/points.h"
#include "harness/report/table.h"

enum {
    MOST_PARTS = 7,
    LARGEST_SIZE = 2
};

typedef struct {
    const char *statement, *rule;
    claim_rule *judge;
    claim_part parts[MOST_PARTS + 1];
} claim;

#define WHOLE(experiment)                                                                          \
    {                                                                                              \
        experiment, NULL, 0, 0                                                                     \
    }
#define PART(experiment, only)                                                                     \
    {                                                                                              \
        experiment, only, 0, 0                                                                     \
    }
#define TABLE(number, eps, n)                                                                      \
    {                                                                                              \
        "table-" #number, NULL, eps, n                                                             \
    }

static const claim claims[] = {
    {"The mean and the variance of the level differences fall fourfold with each level.",
     "On every network, the slopes of log2 |mean| and of log2 variance against the level are "
     "−2 ± 0.3. Each is fitted to the finest 3 to 5 levels from level 2 on; a mean counts if it "
     "is 4 standard errors from zero.",
     judge_decay,
     {WHOLE("figure-2")}},
    {"The cost of a sample is flat at coarse levels, then doubles with each level.",
     "The slope of log2 time a sample is within ± 0.5 over the three coarsest levels, and "
     "1 ± 0.25 over the three finest. It takes 8 levels, each timed for 0.02 s.",
     judge_sample_cost,
     {PART("figure-3", "problem=smallworld"), PART("figure-3", "problem=scalefree")}},
    {"The best coarsest level l0 is near log2(2 β dmax).",
     "Some l0 within 1 of the formula takes at most 1.15 times the least time, and the choice "
     "matters: the largest l0, at least 3 above the formula, takes 1.25 times as long as that "
     "one or more. Every run must last 0.02 s.",
     judge_coarsest_level,
     {PART("figure-4", "problem=smallworld"), PART("figure-4", "problem=scalefree")}},
    {"The time of MLMC grows as ε to the power −2, that of classical MC as ε to the power −2.5.",
     "The slope of log solve time against log ε is −2 ± 0.25 for mlmc and −2.5 ± 0.25 for mc. "
     "It takes 4 runs of at least 0.02 s that span a factor of 8 in ε, and to refute it for mc, "
     "an ε that makes mc take a finer level.",
     judge_complexity,
     {PART("figure-5", "kernel=mlmc"), PART("figure-5", "kernel=mc")}},
    {"MLMC is faster than classical MC (1.3 to 3 times in the paper's tables).",
     "In each table, at the point where mlmc runs longest, mc takes at least 1.1 times as long. "
     "Runs must last 0.02 s. The gain grows as ε falls, so a smaller ratio counts against the "
     "claim only if ε is at most 4 times the paper's.",
     judge_mlmc_gain,
     {TABLE(1, 5e-4, 0), TABLE(2, 5e-4, 0), TABLE(3, 5e-4, 0), TABLE(4, 5e-4, 0),
      TABLE(5, 6.25e-4, 0), TABLE(7, 6.25e-4, 0), TABLE(8, 2.5e-8, 0)}},
    {"Monte Carlo time hardly depends on n; Krylov's is linear in n.",
     "The slope of log time against log n is within ± 0.33 for mlmc, and from 0.75 to 1.5 for "
     "krylov. It takes 3 sizes that span a factor of 20 and reach 500000 unknowns, and to refute "
     "it, runs of 0.02 s.",
     judge_size_dependence,
     {PART("table-4", "kernel=mlmc"), PART("table-4", "kernel=krylov"),
      PART("table-7", "kernel=mlmc"), PART("table-7", "kernel=krylov")}},
    {"MLMC beats Krylov on the largest problems, in time and in memory.",
     "On the most cores measured, mlmc takes less time than krylov and at most 0.95 of its "
     "memory, or krylov does not fit. It takes a quarter of the paper's n, and a win takes its ε. "
     "On fewer than the "
     "paper's 12 cores, a loss in time counts only if ideal scaling of mlmc alone to 12 cores "
     "would not undo it.",
     judge_against_krylov,
     {TABLE(1, 5e-4, 16581375), TABLE(2, 5e-4, 133432831), TABLE(3, 5e-4, 2375211),
      TABLE(5, 6.25e-4, 1e8), TABLE(8, 2.5e-8, 1e8)}},
    {"Strong and weak scaling are close to ideal.",
     "On the most cores measured, the efficiency of mlmc against one core is at least 0.8, in "
     "runs of 0.25 s or more. Any number of cores can refute this, but to confirm it takes the "
     "paper's 12 threads, or its 720 cores under MPI. Projections do not count.",
     judge_scaling,
     {PART("strong-scaling", "parallel=threads"), PART("strong-scaling", "parallel=ranks"),
      PART("weak-scaling", "parallel=threads"), PART("weak-scaling", "parallel=ranks")}},
    {"The solution at earlier times comes at no further cost.",
     "With equal samples, 16 times take at most 1.15 times as long as one. Runs must last 0.02 s.",
     judge_earlier_times,
     {WHOLE("earlier-times")}},
};

static const char *const walkers[] = {"stepped", "event"};

verdict judge_range(estimate found, double least, double most)
{
    if (found.low >= least && found.high <= most)
        return HOLDS;
    return found.high < least || found.low > most ? FAILS : UNTOLD;
}

verdict both(verdict a, verdict b)
{
    return a > b ? a : b;
}

void append_estimate(const hearing *heard, estimate found)
{
    append(heard->evidence, "%s (%s to %s)", numeral_of(found.value, 3).text,
           numeral_of(found.low, 3).text, numeral_of(found.high, 3).text);
}

int size_rank(const json_t *experiment)
{
    if (record_is(experiment, "size", "paper"))
        return LARGEST_SIZE;
    return record_is(experiment, "size", "standard");
}

static json_t *add_verdict(json_t *row, verdict found)
{
    static const char *const texts[] = {"holds", "cannot be told", "does not hold"};
    static const char *const marks[] = {"good", "open", "bad"};
    json_t *cell = add_cell(row, "%s", texts[found]);
    mark_cell(cell, marks[found]);
    return cell;
}

static verdict hear(const claim *judged, const claim_part *part, const char *walker,
                    const json_t *experiment, json_t *evidence)
{
    json_t *all = points_of(experiment, true), *points = json_array(), *point;
    json_t *selected = points_where(all, part->only ? part->only : "");
    size_t i;
    json_array_foreach (selected, i, point) {
        /* An experiment may do without a reference, but a verdict may not. */
        if (point_is_sound(point) && record_at(point, "unchecked"))
            put(point, "state", json_string("unchecked"));
        if (record_is(point, "walker", walker) || record_is(point, "kernel", "krylov"))
            json_array_append(points, point);
    }
    hearing heard = {part, points, evidence};
    verdict found =
        json_array_size(points) ? judged->judge(&heard) : untold(&heard, "no points were measured");
    RELEASE(selected, points, all);
    return found;
}

/* Adds a row for the largest size that can tell, or else for the largest that there is. */
static verdict judge_part(const claim *judged, const claim_part *part, const char *walker,
                          const json_t *experiments, json_t *table)
{
    json_t *kept = NULL, *experiment;
    const char *size = "–";
    verdict found = UNTOLD;
    size_t i;
    for (int rank = LARGEST_SIZE; rank >= 0; rank--)
        json_array_foreach (experiments, i, experiment) {
            if (found != UNTOLD || size_rank(experiment) != rank ||
                !record_is(experiment, "experiment", part->experiment))
                continue;
            json_t *evidence = json_string("");
            found = hear(judged, part, walker, experiment, evidence);
            if (!kept || found != UNTOLD) {
                json_decref(kept);
                kept = json_incref(evidence);
                size = record_text(experiment, "size");
            }
            json_decref(evidence);
        }
    json_t *row = table_add_row(table);
    add_cell(row, "%s", walker);
    add_cell(row, "%s%s%s", part->experiment, part->only ? ", " : "", part->only ? part->only : "");
    add_cell(row, "%s", size);
    add_verdict(row, found);
    add_cell(row, "%s", kept ? json_string_value(kept) : "no records");
    json_decref(kept);
    return found;
}

static json_t *evidence_table(const char *first_heading)
{
    json_t *table = table_new();
    const char *headings[] = {first_heading, "walker", "experiment", "size", "verdict", "evidence"};
    for (size_t i = !first_heading; i < sizeof headings / sizeof *headings; i++)
        add_cell(table_head(table), "%s", headings[i]);
    return table;
}

static json_t *judge_claim(const claim *judged, const json_t *experiments)
{
    json_t *table = evidence_table(NULL), *cells = json_array();
    for (int w = 0; w < 2; w++) {
        verdict overall = HOLDS;
        int counts[3] = {0}, parts = 0;
        for (; judged->parts[parts].experiment; parts++) {
            verdict found =
                judge_part(judged, &judged->parts[parts], walkers[w], experiments, table);
            overall = both(overall, found);
            counts[found]++;
        }
        json_t *cell = add_verdict(cells, overall);
        if (counts[overall] < parts)
            put(cell, "detail",
                json_sprintf("parts: %d for, %d against, %d open", counts[HOLDS], counts[FAILS],
                             counts[UNTOLD]));
    }
    return json_pack("{ss ss so so}", "statement", judged->statement, "rule", judged->rule,
                     "verdicts", cells, "evidence", table);
}

json_t *claims_judge(const json_t *experiments)
{
    json_t *judged = json_array();
    for (size_t i = 0; i < sizeof claims / sizeof *claims; i++)
        push(judged, judge_claim(&claims[i], experiments));
    return judged;
}

json_t *table_of_verdicts(const json_t *judged)
{
    json_t *table = table_new(), *item;
    put(table, "title", json_string("The paper's claims"));
    add_cell(table_head(table), "claim");
    add_cell(table_head(table), "statement");
    for (int w = 0; w < 2; w++)
        add_cell(table_head(table), "%s walker", walkers[w]);
    size_t i;
    json_array_foreach (judged, i, item) {
        json_t *row = table_add_row(table);
        add_cell(row, "%zu", i + 1);
        add_cell(row, "%s", record_text(item, "statement"));
        json_array_extend(row, record_at(item, "verdicts"));
    }
    return table;
}

json_t *table_of_evidence(const json_t *judged)
{
    json_t *table = evidence_table("claim"), *item, *cells;
    put(table, "title", json_string("The evidence on the paper's claims"));
    size_t i, r;
    json_array_foreach (judged, i, item) {
        json_array_foreach (record_at(item, "evidence/rows"), r, cells) {
            json_t *row = table_add_row(table);
            add_cell(row, "%zu", i + 1);
            json_array_extend(row, cells);
        }
        table_add_note(table, "Rule %zu. %s", i + 1, record_text(item, "rule"));
    }
    return table;
}

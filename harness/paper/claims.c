/* The paper's nine claims, judged from the records. */
#include "harness/paper/paper.h"
#include "harness/paper/rules.h"
#include "harness/report/html.h"

enum {
    MOST_PARTS = 7,
    LARGEST_SIZE = 2
};

typedef struct {
    const char *statement, *rule;
    claim_rule *judge;
    claim_part parts[MOST_PARTS + 1];
} claim;

/* clang-format off */
#define WHOLE(experiment) {experiment, NULL, 0, 0}
#define PART(experiment, only) {experiment, only, 0, 0}
#define TABLE(number, eps, n) {"table-" #number, NULL, eps, n}
/* clang-format on */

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

static const char verdict_guide[] =
    "<p>The claims are those of Acebrón, Herrero and Monteiro, <i>A highly parallel algorithm for "
    "computing the action of a matrix exponential on a vector based on a multilevel Monte Carlo "
    "method</i>. The <i>stepped</i> walker is the paper's loop; the <i>event</i> walker draws the "
    "same distribution and visits only the jumps.</p>\n";

static const char rule_guide[] =
    "<p class=note>A claim holds if all its parts do, and does not hold if one of them does not. "
    "Each part is judged on the largest size that can tell. A number is judged with its range, in "
    "brackets: two standard errors for a slope; for a ratio of times, what the two intervals "
    "allow, and at least 5% (25% for single runs). A range that straddles a limit cannot "
    "tell.</p>\n";

static table_cell *add_verdict(table_row *row, verdict found)
{
    static const char *const texts[] = {"holds", "cannot be told", "does not hold"};
    static const cell_mark marks[] = {MARK_GOOD, MARK_OPEN, MARK_BAD};
    table_cell *cell = add_cell(row, "%s", texts[found]);
    cell->mark = marks[found];
    return cell;
}

static claim_evidence gather(const claim_part *part, const char *walker,
                             const experiment_record *experiment)
{
    claim_evidence evidence = {part, {0}, ""};
    FOR_EACH (point, points_where(points_of(experiment, true), part->only ? part->only : "")) {
        /* An experiment may do without a reference, but a verdict may not. */
        if (point_is_sound(point) && *point->record->check.missing)
            point->state = state_of(STATE_UNCHECKED);
        if (word_is(scalar_text(point_value(point, "walker")), walker) || is_by(point, "krylov"))
            LIST_ADD(evidence.points, point);
    }
    return evidence;
}

/* Adds a row for the largest size that can tell, or else for the largest that there is. */
static verdict judge_part(const claim *judged, const claim_part *part, const char *walker,
                          experiment_list experiments, table_row *row)
{
    const char *size = NULL, *findings = "no records";
    verdict found = UNDECIDED;
    for (int rank = LARGEST_SIZE; rank >= 0; rank--)
        FOR_EACH (experiment, experiments) {
            if (found != UNDECIDED || size_rank(experiment) != rank ||
                !word_is(experiment->experiment, part->experiment))
                continue;
            claim_evidence evidence = gather(part, walker, experiment);
            found = evidence.points.count ? judged->judge(&evidence)
                                          : undecided(&evidence, "no points were measured");
            if (!size || found != UNDECIDED) {
                size = experiment->size;
                findings = evidence.findings;
            }
        }
    add_cell(row, "%s", walker);
    add_cell(row, "%s%s%s", part->experiment, part->only ? ", " : "", part->only ? part->only : "");
    add_cell(row, "%s", size ? size : "–");
    add_verdict(row, found);
    add_cell(row, "%s", findings);
    return found;
}

#define EVIDENCE_HEADINGS "walker|experiment|size|verdict|evidence"

/* Adds a verdict for each walker to the row, and returns the evidence. */
static report_table *judge_claim(const claim *judged, experiment_list experiments, table_row *row)
{
    report_table *table = table_new(EVIDENCE_HEADINGS);
    for (int w = 0; w < 2; w++) {
        verdict overall = HOLDS;
        int counts[3] = {0}, parts = 0;
        for (; judged->parts[parts].experiment; parts++) {
            verdict found = judge_part(judged, &judged->parts[parts], walkers[w], experiments,
                                       table_add_row(table));
            overall = both(overall, found);
            counts[found]++;
        }
        table_cell *cell = add_verdict(row, overall);
        if (counts[overall] < parts)
            cell->detail = word_format("parts: %d for, %d against, %d open", counts[HOLDS],
                                       counts[FAILS], counts[UNDECIDED]);
    }
    return table;
}

static bool has_evidence(experiment_list experiments)
{
    for (const claim *each = claims; each < claims + COUNT_OF(claims); each++)
        for (const claim_part *part = each->parts; part->experiment; part++)
            FOR_EACH (experiment, experiments)
                if (word_is(experiment->experiment, part->experiment))
                    return true;
    return false;
}

static const char *chapter_html(const report_table *verdicts, report_table *const *evidence)
{
    word_builder html;
    FILE *out = word_begin(&html);
    fprintf(out, "<h2>The paper's claims</h2>\n%s", verdict_guide);
    write_html_table(out, verdicts);
    fprintf(out, "<h3>Rules and evidence</h3>\n%s", rule_guide);
    for (size_t i = 0; i < COUNT_OF(claims); i++) {
        fprintf(out, "<details open><summary><b>%zu.</b> ", i + 1);
        write_html_element(out, "<b>", claims[i].statement, "</b></summary>\n");
        write_html_element(out, "<p>Rule: ", claims[i].rule, "</p>\n");
        write_html_table(out, evidence[i]);
        fputs("</details>\n", out);
    }
    return word_end(&html);
}

report_chapter paper_chapter(experiment_list experiments)
{
    report_table *verdicts = table_new("claim|statement|stepped walker|event walker");
    report_table *all = table_new("claim|" EVIDENCE_HEADINGS), *evidence[COUNT_OF(claims)];
    verdicts->title = "The paper's claims";
    all->title = "The evidence on the paper's claims";
    for (size_t i = 0; i < COUNT_OF(claims); i++) {
        table_row *row = table_add_row(verdicts);
        add_cell(row, "%zu", i + 1);
        add_cell(row, "%s", claims[i].statement);
        evidence[i] = judge_claim(&claims[i], experiments, row);
        for (size_t r = 1; r < evidence[i]->rows.count; r++) {
            row = table_add_row(all);
            add_cell(row, "%zu", i + 1);
            LIST_EXTEND(*row, *evidence[i]->rows.items[r]);
        }
        LIST_ADD(all->notes, word_format("Rule %zu. %s", i + 1, claims[i].rule));
    }
    report_chapter chapter = {.html = has_evidence(experiments) ? chapter_html(verdicts, evidence)
                                                                : ""};
    dictionary_set(&chapter.tables, "claims", verdicts);
    dictionary_set(&chapter.tables, "claims-evidence", all);
    return chapter;
}

#include "harness/paper/summary.h"

#include <ctype.h>
#include <math.h>

#include "harness/paper/rules.h"

/* "a, b and c". */
static const char *in_words(word_list items)
{
    if (items.count < 2)
        return words_join(items, "");
    items.count--;
    return word_format("%s and %s", words_join(items, ", "), items.items[items.count]);
}

/* Such as ", but not in time on the mesh". */
static const char *exceptions_of(const judged_claim *judged)
{
    const char *text = "";
    for (const claim_test *test = judged->stated->tests; test->measure; test++) {
        word_list sites = {0};
        FOR_EACH (part, judged->parts)
            if (part.test == test && test->failure && part.stepped.outcome == FAILS)
                LIST_ADD(sites, part.site->label);
        if (sites.count)
            word_append(&text, "%s %s%son %s", *text ? ", nor" : ", but not", test->failure,
                        *test->failure ? " " : "", in_words(sites));
    }
    return text;
}

/* Where the rival could not be timed. */
static const char *proviso_of(const judged_claim *judged)
{
    word_list sites = {0};
    FOR_EACH (part, judged->parts)
        if (part.test == judged->stated->tests && part.stepped.unopposed)
            LIST_ADD(sites, part.site->label);
    return !sites.count ? ""
                        : word_format(", and on %s it wins unopposed, as its rival does not fit "
                                      "in this machine's memory",
                                      in_words(sites));
}

static void add_verdicts(document *blocks, claim_list judged, verdict outcome)
{
    word_list items = {0};
    FOR_EACH (each, judged)
        if (each.outcome == outcome)
            LIST_ADD(items, word_format("%s (%d)%s%s", each.stated->gist, each.number,
                                        outcome == IN_PART ? exceptions_of(&each) : "",
                                        proviso_of(&each)));
    char *lead = word_format("%s:", outcome == UNDECIDED ? "not decided by these records"
                                                         : verdict_name(outcome));
    *lead = (char)toupper(*lead);
    if (items.count)
        add_block(blocks, BLOCK_TEXT, word_format("%s.", words_join(items, "; ")), .lead = lead);
}

point_groups largest_runs(section_list sections, bool one_core)
{
    point_groups runs = {0};
    for (const claim_site *site = largest_problems; site->label; site++) {
        section_list sizes = sections_named(sections, site->experiment);
        point_list points = sizes.count ? checked_points(sizes.items[0]) : (point_list){0};
        points = points_where(points, one_core ? "cores=1" : "");
        const report_point *widest = point_with_most(sound_points(points), "cores");
        if (!widest)
            continue;
        const char *name =
            word_format("%s, n = %s", site->label, rough_numeral(point_number(widest, "n")));
        points = points_like(points, words_split("cores", " "), widest);
        FOR_EACH (point, points)
            point->problem_name = name;
        LIST_ADD(runs, points);
    }
    return runs;
}

/* The time of the fastest of `slow` over that of `fast`, where both are sound at one tolerance. */
static number_list gains_of(point_groups runs, const char *slow, const char *fast)
{
    number_list gains = {0};
    FOR_EACH (points, runs) {
        const report_point *a = fastest_point(sound_points(points_where(points, slow)));
        const report_point *b = fastest_point(sound_points(points_where(points, fast)));
        if (a && b && point_number(a, "eps") == point_number(b, "eps"))
            LIST_ADD(gains, a->seconds.median / b->seconds.median);
    }
    return gains;
}

/* A sentence around a range such as "3 to 20"; nothing if there are no numbers. */
static const char *with_range(const char *before, number_list numbers, const char *after)
{
    double least = INFINITY, most = 0;
    FOR_EACH (number, numbers)
        least = fmin(least, number), most = fmax(most, number);
    const char *from = least < most ? word_format("%s to ", rough_numeral(least)) : "";
    return numbers.count ? word_format("%s %s%s %s ", before, from, rough_numeral(most), after)
                         : "";
}

static const char *on_kernels(point_groups runs)
{
    const char *loop = "kernel=mlmc walker=stepped";
    const char *text =
        word_format("%s%s",
                    with_range("The paper's loop takes", gains_of(runs, loop, DETERMINISTIC),
                               "times as long as the best deterministic kernel."),
                    with_range("A tuned walker that visits only the jumps makes the same estimator",
                               gains_of(runs, loop, "kernel=mlmc walker=event"), "times as fast."));
    number_list gains = gains_of(runs, "kernel=mlmc,unbiased walker=event", DETERMINISTIC);
    size_t wins = 0;
    FOR_EACH (gain, gains)
        wins += gain < 1;
    if (gains.count)
        word_append(&text,
                    "Our fastest sampling beats the best deterministic kernel on %zu of %zu "
                    "problem%s in the figure. ",
                    wins, gains.count, gains.count == 1 ? "" : "s");
    return text;
}

/* On the largest problem whose crossover lies among the tolerances that were run. */
static const char *on_crossover(section_list sizes)
{
    point_list points = sizes.count ? checked_points(sizes.items[0]) : (point_list){0};
    const char *text = "";
    double largest = 0;
    FOR_EACH (group, group_points(sound_points(points), words_split("spec", " "))) {
        double eps = crossover_of(points_where(group, "kernel=mlmc,unbiased"), group);
        double n = point_number(group.items[0], "n");
        if (!(eps > 0 && isfinite(eps) && n > largest))
            continue;
        largest = n;
        text = word_format("On %s, sampling wins only above ε = %s. ", group.items[0]->spec,
                           numeral(eps, 2));
    }
    return text;
}

static const char *on_networks(section_list sizes)
{
    point_list points = sizes.count ? checked_points(sizes.items[0]) : (point_list){0};
    points = points_where(points, "kernel=mlmc time=1");
    size_t failures = points.count - sound_points(points).count;
    return !failures ? ""
                     : word_format("At t = 1, MLMC gave no answer that it could trust on %zu of "
                                   "%zu real networks.",
                                   failures, points.count);
}

void summary_add(document *blocks, claim_list judged, section_list sections)
{
    add_block(
        blocks, BLOCK_TEXT,
        .text =
            "Nine claims of Acebrón, Herrero and Monteiro, “A highly parallel algorithm for "
            "computing the action of a matrix exponential on a vector based on a multilevel Monte "
            "Carlo method”, are tested on a new implementation of their algorithm, MLMC.");
    for (verdict outcome = HOLDS; outcome < VERDICT_COUNT; outcome++)
        add_verdicts(blocks, judged, outcome);
    const char *news = word_format("%s%s%s", on_kernels(largest_runs(sections, false)),
                                   on_crossover(sections_named(sections, "crossover")),
                                   on_networks(sections_named(sections, "networks")));
    if (*news)
        add_block(blocks, BLOCK_TEXT, news, .lead = "New:");
}

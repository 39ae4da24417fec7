/* A bound on scaling from a run's serial time, rounds and bytes alone. */
#include <math.h>

#include "harness/paper/projection.h"

enum {
    THREADS_A_RANK = 24,
    LATENCY_MICROSECONDS = 5,
    GIGABYTES_A_SECOND = 10
};

typedef struct {
    double serial, parallel; /* seconds on one core */
    double rounds, bytes;    /* bytes of all rounds */
} scaling_model;

/* Seconds for `growth` times the sampling. A round is a reduction and a broadcast over a tree. */
static double model_seconds(const scaling_model *model, double cores, double growth)
{
    double hops = 2 * ceil(log2(ceil(cores / THREADS_A_RANK)));
    double talk = hops * (model->rounds * LATENCY_MICROSECONDS * 1e-6 +
                          model->bytes / (GIGABYTES_A_SECOND * 1e9));
    return model->serial + growth * model->parallel / cores + talk;
}

static void add_projection(table_row *row, const scaling_model *model, double cores, double growth)
{
    double seconds = model_seconds(model, cores, growth);
    add_number(row, seconds, 3);
    add_number(row, model_seconds(model, 1, growth) / seconds / cores, 2);
}

static void add_method(report_table *table, const view *shown, point_list points)
{
    point_list singles = points_where(sound_points(points), "cores=1");
    point_list ranked = points_where(sound_points(points), "parallel=ranks");
    if (!singles.count)
        return;
    const report_point *single = singles.items[0];
    const report_point *widest = ranked.count ? ranked.items[ranked.count - 1] : single;
    double serial = point_number(single, "serial_seconds"),
           measured_eps = point_number(single, "eps");
    scaling_model model = {serial, single->seconds.median - serial, single->record->result.rounds,
                           widest->record->result.message_bytes};
    const char *eps = shown->given.projected_eps;
    for (size_t i = 0; i < COUNT_OF(paper_splits); i++) {
        double cores = paper_splits[i].ranks * paper_splits[i].threads;
        table_row *row = table_add_row(table);
        add_key_cells(row, shown->columns, single);
        add_number(row, cores, 6);
        add_projection(row, &model, cores, eps ? 1 : cores);
        if (eps)
            add_projection(row, &model, cores, pow(measured_eps / word_number(eps), 2));
    }
    LIST_ADD(table->notes,
             word_format("Measured for %s at ε = %s: %s s serial and %s s parallel on one core, "
                         "%.0f rounds, %.0f message bytes%s.",
                         point_label(single, shown->columns), numeral(measured_eps, 3),
                         numeral(model.serial, 3), numeral(model.parallel, 3), model.rounds,
                         model.bytes, ranked.count ? "" : " (no run on several ranks)"));
}

static void add_headings(table_row *head, const char *scenario)
{
    FOR_EACH (name, words_split("projected time (s)|projected efficiency", "|"))
        add_heading(head, name, scenario, word_format("%s, %s", name, scenario));
}

report_table *projection_bound(const view *shown)
{
    report_table *table = table_new("");
    table_row *head = table_head(table);
    const char *eps = shown->given.projected_eps;
    add_key_headings(head, shown->columns);
    add_cell(head, "cores");
    add_headings(head, eps ? "measured ε" : "work grows with cores");
    if (eps)
        add_headings(head, word_format("ε = %s", eps));
    const char *model = word_format(
        "A projection, not a measurement: time = serial + parallel / cores + "
        "2 ⌈log2 ranks⌉ × (rounds × %d µs + message bytes / %d GB/s), with %d threads a "
        "rank. It assumes that the parallel part grows as 1/ε², that the serial part, "
        "the rounds and the messages do not grow, that each round splits evenly among "
        "all cores, and that cores do not compete for memory. These records do not describe "
        "a schedule that can be planned, so this is only an upper bound on efficiency.",
        LATENCY_MICROSECONDS, GIGABYTES_A_SECOND, THREADS_A_RANK);
    LIST_ADD(table->notes, model);
    FOR_EACH (group, group_points(shown->points, shown->columns))
        add_method(table, shown, group);
    return table;
}

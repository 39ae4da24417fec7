/* A model, not a measurement: what the paper's core counts would give. */
#include <math.h>

#include "harness/report/points.h"
#include "harness/report/table.h"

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

static void add_projection(json_t *row, const scaling_model *model, double cores, double growth)
{
    double seconds = model_seconds(model, cores, growth);
    add_number(row, seconds, 3);
    add_number(row, model_seconds(model, 1, growth) / seconds / cores, 2);
}

static void add_method(json_t *table, const view *shown, const json_t *points)
{
    static const double paper_cores[] = {720, 1200, 1440, 2400, 2880, 4800, 5760, 9600};
    json_t *singles = points_where(points, "state=converged cores=1");
    json_t *ranked = points_where(points, "state=converged parallel=ranks");
    const json_t *single = json_array_get(singles, 0);
    const json_t *widest = json_array_get(ranked, json_array_size(ranked) - 1);
    double serial = record_number(single, "serial_seconds");
    scaling_model model = {serial, record_number(single, "seconds") - serial,
                           record_number(single, "rounds"),
                           record_number(widest ? widest : single, "message_bytes")};
    double eps = parse_number(record_text(shown->settings, "projected-eps"));
    for (size_t i = 0; single && i < sizeof paper_cores / sizeof *paper_cores; i++) {
        json_t *row = table_add_row(table);
        add_key_cells(row, shown->columns, single);
        add_number(row, paper_cores[i], 6);
        add_projection(row, &model, paper_cores[i], isnan(eps) ? paper_cores[i] : 1);
        if (!isnan(eps))
            add_projection(row, &model, paper_cores[i], pow(record_number(single, "eps") / eps, 2));
    }
    json_t *label = point_label(single, shown->columns);
    if (single)
        table_add_note(table,
                       "Measured for %s at ε = %s: %s s serial and %s s parallel on one core, "
                       "%.0f rounds, %.0f message bytes%s.",
                       json_string_value(label), numeral_of(record_number(single, "eps"), 3).text,
                       numeral_of(model.serial, 3).text, numeral_of(model.parallel, 3).text,
                       model.rounds, model.bytes, widest ? "" : " (no run on several ranks)");
    RELEASE(label, ranked, singles);
}

static void add_headings(json_t *head, const char *scenario)
{
    const char *names[] = {"projected time (s)", "projected efficiency"};
    for (int i = 0; i < 2; i++) {
        json_t *cell = add_cell(head, "%s", names[i]);
        put(cell, "detail", json_string(scenario));
        add_exact(cell, json_sprintf("%s, %s", names[i], scenario));
    }
}

json_t *table_of_projection(const view *shown)
{
    json_t *table = table_new(), *head = table_head(table), *group;
    json_t *scaled = json_sprintf("ε = %s", record_text(shown->settings, "projected-eps"));
    bool strong = record_at(shown->settings, "projected-eps");
    add_key_headings(head, shown->columns);
    add_cell(head, "cores");
    add_headings(head, strong ? "measured ε" : "work grows with cores");
    if (strong)
        add_headings(head, json_string_value(scaled));
    table_add_note(table,
                   "A projection, not a measurement: time = serial + parallel / cores + "
                   "2 ⌈log2 ranks⌉ × (rounds × %d µs + message bytes / %d GB/s), with %d threads a "
                   "rank. It assumes that the parallel part grows as 1/ε², that the serial part, "
                   "the rounds and the messages do not grow, that each round splits evenly among "
                   "all cores, and that cores do not compete for memory. Messages do grow with the "
                   "samples, up to a cap, so this is an upper "
                   "bound on efficiency.",
                   LATENCY_MICROSECONDS, GIGABYTES_A_SECOND, THREADS_A_RANK);
    json_t *groups = group_points(shown->points, shown->columns);
    size_t i;
    json_array_foreach (groups, i, group)
        add_method(table, shown, record_at(group, "points"));
    RELEASE(groups, scaled);
    return table;
}

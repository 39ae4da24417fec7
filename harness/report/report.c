#include "harness/report/report.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "harness/common/process.h"
#include "harness/report/claims.h"
#include "harness/report/figure.h"
#include "harness/report/files.h"
#include "harness/report/html.h"
#include "harness/report/points.h"
#include "harness/report/table.h"

#define NO_GNUPLOT "gnuplot is not installed (on Debian, the package gnuplot-nox)"

typedef struct {
    const report_request *request;
    const json_t *experiments;
    json_t *taken; /* file names */
    bool has_gnuplot;
    int broken_figures;
    expwalk_error *error;
} report_state;

static bool save_table(report_state *state, const char *name, const json_t *table, bool print)
{
    static const struct {
        const char *ending;
        table_writer *write;
    } formats[] = {
        {"md", write_markdown_table}, {"csv", write_csv_table}, {"tex", write_latex_table}};
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        report_file file = {state->request->folder, "tables", name, formats[i].ending};
        if (!report_file_write(file, formats[i].write, table, state->error))
            return false;
    }
    if (print) {
        write_markdown_table(stdout, table);
        putchar('\n');
    }
    return true;
}

/* The view's own script, else the general one: others' records may name scripts that we lack. */
static char *find_script(const report_state *state, const view *shown, const char *name)
{
    char *script = plot_script_path(shown->plot, state->request->plots);
    if (!script)
        fprintf(stderr, "expwalk: %s: its plot script is not installed or in --plots\n", name);
    return script ? script : plot_script_path("curves", NULL);
}

/* Leaves "svg" or "missing" in `entry`. An older figure never stays beside newer tables. */
static bool save_figure(report_state *state, const char *name, const view *shown, json_t *entry)
{
    const char *formats[] = {"svg", "pdf"}, *missing = NULL;
    char *script = find_script(state, shown, name);
    expwalk_error complaint;
    if (!figure_has_points(shown))
        missing = "no point has a right answer";
    else if (!script)
        missing = "the plot scripts are not installed; set EXPWALK_DATA to their folder";
    else if (!state->has_gnuplot)
        missing = NO_GNUPLOT;
    bool saved = true;
    for (int i = 0; saved && i < 2; i++) {
        report_file file = {state->request->folder, "figures", name, formats[i]};
        char *drawing = NULL;
        size_t bytes = 0;
        if (!missing && !figure_draw(shown, script, formats[i], &drawing, &bytes, &complaint)) {
            missing = complaint.message;
            fprintf(stderr, "expwalk: %s: %s\n", name, missing);
            state->broken_figures++;
        }
        if (!missing)
            saved = report_file_store(file, drawing, bytes, state->error);
        else if (state->has_gnuplot)
            report_file_remove(file);
        if (!missing && i == 0)
            put(entry, "svg", json_stringn(drawing, bytes));
        free(drawing);
    }
    put(entry, "missing", json_string(missing));
    free(script);
    return saved;
}

static bool save_view(report_state *state, const json_t *experiment, json_t *section,
                      const char *view_name)
{
    view shown = view_open(experiment, view_name);
    json_t *wanted =
        json_sprintf("%s%s%s", record_text(section, "name"), *view_name ? "-" : "", view_name);
    json_t *name = *view_name ? report_file_name(json_string_value(wanted), state->taken)
                              : json_incref(wanted);
    json_t *entry = push(record_at(section, "views"), json_object());
    const char *title = record_text(shown.settings, "title");
    if (!*title)
        title = *view_name ? view_name : record_text(section, "title");
    put(entry, "title", json_string(*title ? title : json_string_value(name)));
    json_object_set(entry, "caption", record_at(shown.settings, "caption"));
    json_t *table = put(entry, "table", table_of_view(&shown));
    json_t *conditions = view_conditions(&shown);
    bool saved = true;
    if (table) {
        put(table, "title", json_sprintf("%s (size %s)", title, record_text(section, "size")));
        json_object_set(table, "caption", record_at(entry, "caption"));
        if (json_string_length(conditions))
            json_array_insert_new(record_at(table, "notes"), 0,
                                  json_sprintf("Measured on: %s.", json_string_value(conditions)));
        saved = save_table(state, json_string_value(name), table,
                           has_word(state->request->print, record_text(experiment, "experiment")));
    }
    if (saved && strcmp(shown.plot, "none") != 0)
        saved = save_figure(state, json_string_value(name), &shown, entry);
    RELEASE(conditions, name, wanted);
    view_close(&shown);
    return saved;
}

/* The smallest size of an experiment has its plain name; larger ones add their size. */
static json_t *section_name(report_state *state, const json_t *experiment)
{
    json_t *wanted = json_string(record_text(experiment, "experiment")), *other;
    bool smallest = true;
    size_t i;
    json_array_foreach (state->experiments, i, other)
        smallest &= !record_is(other, "experiment", json_string_value(wanted)) ||
                    size_rank(other) >= size_rank(experiment);
    if (!smallest)
        append(wanted, "-%s", record_text(experiment, "size"));
    json_t *name = report_file_name(json_string_value(wanted), state->taken);
    json_decref(wanted);
    return name;
}

static bool save_section(report_state *state, const json_t *experiment, json_t *section)
{
    put(section, "name", section_name(state, experiment));
    put(section, "views", json_array());
    json_object_set(section, "title", record_at(experiment, "title"));
    json_object_set(section, "size", record_at(experiment, "size"));
    size_t listed = json_array_size(record_at(experiment, "points"));
    size_t measured = json_array_size(record_at(experiment, "measured"));
    if (measured < listed)
        put(section, "unfinished",
            json_sprintf("%zu of its %zu points have no record.", listed - measured, listed));
    json_t *points = points_of(experiment, true), *answers = table_of_answers(points);
    json_t *views = view_names(experiment);
    put(section, "troubles", table_of_troubles(points));
    report_file file = {state->request->folder, "tables", record_text(section, "name"),
                        "points.csv"};
    bool saved = report_file_write(file, write_csv_table, answers, state->error);
    for (size_t i = 0; saved && measured && i < json_array_size(views); i++)
        saved = save_view(state, experiment, section, word_at(views, i));
    RELEASE(views, answers, points);
    return saved;
}

/* The sizes of one experiment follow each other, where it first appears. */
static bool save_sections(report_state *state, json_t *sections)
{
    json_t *keys = split("experiment", " "), *groups = group_points(state->experiments, keys);
    json_t *group, *experiment;
    bool saved = true;
    size_t g, i;
    json_array_foreach (groups, g, group)
        json_array_foreach (record_at(group, "points"), i, experiment)
            saved = saved && save_section(state, experiment, push(sections, json_object()));
    RELEASE(groups, keys);
    return saved;
}

static bool save_all(report_state *state, const record_set *records)
{
    const report_request *request = state->request;
    json_t *page = json_object(), *claims = put(page, "claims", claims_judge(records->experiments));
    json_t *verdicts = table_of_verdicts(claims), *evidence = table_of_evidence(claims);
    put(page, "runs", table_of_runs(records->runs));
    bool saved = report_folder_create(request->folder, "tables", state->error) &&
                 report_folder_create(request->folder, "figures", state->error) &&
                 save_sections(state, put(page, "sections", json_array())) &&
                 save_table(state, "claims", verdicts, has_word(request->print, "claims")) &&
                 save_table(state, "claims-evidence", evidence, false) &&
                 report_file_write((report_file){request->folder, ".", "report", "html"},
                                   write_html_page, page, state->error);
    RELEASE(evidence, verdicts, page);
    return saved;
}

static bool check_printed(const report_request *request, const record_set *records,
                          expwalk_error *error)
{
    for (size_t p = 0; p < json_array_size(request->print); p++) {
        const char *name = word_at(request->print, p);
        bool known = strcmp(name, "claims") == 0;
        for (size_t i = 0; i < json_array_size(records->experiments); i++)
            known |= record_is(json_array_get(records->experiments, i), "experiment", name);
        if (!known)
            return fail(error, "--print: %s holds no experiment '%s'", request->folder, name);
    }
    return true;
}

bool report_write(const report_request *request, int *broken_figures, expwalk_error *error)
{
    int lock = report_folder_lock(request->folder);
    record_set records = {0};
    bool written =
        records_read(request->folder, &records, error) &&
        (json_array_size(records.experiments) ||
         fail(error, "%s holds no records; make some with expwalk run", request->folder)) &&
        check_printed(request, &records, error);
    report_state state = {.request = request,
                          .experiments = records.experiments,
                          .taken = json_pack("{sb sb}", "claims", 1, "claims-evidence", 1),
                          .has_gnuplot = process_exists("gnuplot"),
                          .error = error};
    written = written && save_all(&state, &records);
    if (written && !state.has_gnuplot)
        fputs("expwalk: the report has no figures: " NO_GNUPLOT "\n", stderr);
    *broken_figures = state.broken_figures;
    json_decref(state.taken);
    records_free(&records);
    if (lock >= 0)
        close(lock);
    return written;
}

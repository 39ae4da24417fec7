#include "harness/report/report.h"

#include <unistd.h>

#include "harness/common/process.h"
#include "harness/report/figure.h"
#include "harness/report/files.h"
#include "harness/report/html.h"

#define NO_GNUPLOT "gnuplot is not installed (on Debian, the package gnuplot-nox)"

typedef struct {
    const char *folder, *plots;
    const report_extension *extension;
    record_set records;
    word_list print, taken; /* names of experiments, and of files */
    bool has_gnuplot;
    int broken_figures;
    expwalk_error *error;
} report_state;

int size_rank(const experiment_record *experiment)
{
    int place = word_place(experiment->size, SIZE_NAMES);
    return place < 0 ? 0 : place;
}

static bool save_as(report_state *state, const char *name, const char *ending, table_writer *write,
                    const report_table *table)
{
    word_builder text;
    write(word_begin(&text), table);
    const char *bytes = word_end(&text);
    return report_file_store(word_format("%s/tables/%s.%s", state->folder, name, ending), bytes,
                             text.count, state->error);
}

static bool save_table(report_state *state, const char *name, const report_table *table, bool print)
{
    bool saved = save_as(state, name, "md", write_markdown_table, table) &&
                 save_as(state, name, "csv", write_csv_table, table) &&
                 save_as(state, name, "tex", write_latex_table, table);
    if (saved && print) {
        write_markdown_table(stdout, table);
        putchar('\n');
    }
    return saved;
}

/* The view's own script, else the general one: others' records may name scripts that we lack. */
static const char *find_script(const report_state *state, const view *shown, const char *name)
{
    const char *script = plot_script_path(shown->plot, state->plots);
    if (!script)
        fprintf(stderr, "expwalk: %s: its plot script is not installed or in --plots\n", name);
    return script ? script : plot_script_path("curves", NULL);
}

/* An older figure never stays beside newer tables. */
static bool save_figure(report_state *state, const char *name, const view *shown, page_view *entry)
{
    const char *script = find_script(state, shown, name);
    if (!figure_has_points(shown))
        entry->missing = "no point has a right answer";
    else if (!script)
        entry->missing = "the plot scripts are not installed; set EXPWALK_DATA to their folder";
    else if (!state->has_gnuplot)
        entry->missing = NO_GNUPLOT;
    FOR_EACH (format, words_split("svg pdf", " ")) {
        const char *path = word_format("%s/figures/%s.%s", state->folder, name, format);
        char *drawing = NULL;
        size_t bytes = 0;
        expwalk_error complaint;
        if (!entry->missing && !figure_draw(shown, script, format, &drawing, &bytes, &complaint)) {
            entry->missing = word_unicode(complaint.message);
            fprintf(stderr, "expwalk: %s: %s\n", name, complaint.message);
            state->broken_figures++;
        }
        if (entry->missing && state->has_gnuplot)
            unlink(path);
        if (!entry->missing && !report_file_store(path, drawing, bytes, state->error))
            return false;
        if (!entry->missing && word_is(format, "svg"))
            entry->svg = word_unicode(drawing);
    }
    return true;
}

/* NULL for none. */
static report_table *table_of_view(const report_state *state, const view *shown)
{
    table_maker *const makers[] = {table_of_points, NULL,
                                   table_of_levels, table_of_series,
                                   table_of_ratios, state->extension->projection};
    table_maker *make =
        makers[1 + word_place(shown->table, "none, levels, series, ratios, projection")];
    return make ? make(shown) : NULL;
}

static bool save_view(report_state *state, page_section *section, const char *view_name)
{
    const experiment_record *experiment = section->experiment;
    view shown = view_open(experiment, view_name);
    const char *name = section->name, *title = *view_name ? view_name : experiment->title;
    if (*view_name)
        name = report_file_name(word_format("%s-%s", name, view_name), &state->taken);
    if (shown.given.title && *shown.given.title)
        title = shown.given.title;
    report_table *table = table_of_view(state, &shown);
    page_view entry = {*title ? title : name, shown.given.caption, .table = table};
    if (table) {
        const char *conditions = view_conditions(&shown);
        const char *note = word_format("Measured on: %s.", conditions);
        table->title = word_format("%s (size %s)", title, experiment->size);
        table->caption = entry.caption;
        table->notes = words_plus((word_list){&note, *conditions != 0}, table->notes);
    }
    bool print = words_have(state->print, experiment->experiment);
    bool saved = (!table || save_table(state, name, table, print)) &&
                 (word_is(shown.plot, "none") || save_figure(state, name, &shown, &entry));
    LIST_ADD(section->views, entry);
    return saved;
}

/* The smallest size of an experiment has its plain name; larger ones add their size. */
static bool save_section(report_state *state, const experiment_record *experiment,
                         experiment_list sizes, report_page *page)
{
    const char *wanted = experiment->experiment;
    FOR_EACH (other, sizes)
        if (size_rank(other) < size_rank(experiment))
            wanted = word_format("%s-%s", experiment->experiment, experiment->size);
    point_list points = points_of(experiment, true);
    page_section section = {report_file_name(wanted, &state->taken), experiment,
                            .troubles = table_of_troubles(points)};
    bool saved =
        save_as(state, section.name, "points.csv", write_csv_table, table_of_answers(points));
    FOR_EACH (view_name, view_names(experiment))
        saved = saved && (!points.count || save_view(state, &section, view_name));
    LIST_ADD(page->sections, section);
    return saved;
}

/* The sizes of one experiment follow each other, where it first appears. */
static bool save_sections(report_state *state, report_page *page)
{
    dictionary names = {0};
    FOR_EACH (experiment, state->records.experiments) {
        experiment_list *sizes = dictionary_make(&names, experiment->experiment, sizeof *sizes);
        LIST_ADD(*sizes, experiment);
    }
    FOR_EACH (name, names)
        FOR_EACH (experiment, *(experiment_list *)name.item)
            if (!save_section(state, experiment, *(experiment_list *)name.item, page))
                return false;
    return true;
}

static bool check_printed(const report_state *state)
{
    word_list known = words_plus(state->taken, (word_list){0});
    FOR_EACH (experiment, state->records.experiments)
        LIST_ADD(known, experiment->experiment);
    FOR_EACH (name, state->print)
        if (!words_have(known, name))
            return fail(state->error, "--print: %s holds no experiment '%s'", state->folder, name);
    return true;
}

static bool save_all(report_state *state)
{
    if (!state->records.experiments.count)
        return fail(state->error, "%s holds no records; make some with expwalk run", state->folder);
    report_chapter chapter = state->extension->chapter(state->records.experiments);
    FOR_EACH (table, chapter.tables)
        LIST_ADD(state->taken, table.key);
    report_page page = {chapter.html, table_of_runs(&state->records), {0}};
    bool saved = check_printed(state) &&
                 report_folder_create(word_format("%s/tables", state->folder), state->error) &&
                 report_folder_create(word_format("%s/figures", state->folder), state->error) &&
                 save_sections(state, &page);
    FOR_EACH (table, chapter.tables)
        saved =
            saved && save_table(state, table.key, table.item, words_have(state->print, table.key));
    word_builder text;
    write_html_page(word_begin(&text), &page);
    const char *html = word_end(&text);
    return saved && report_file_store(word_format("%s/report.html", state->folder), html,
                                      text.count, state->error);
}

bool report_write(const char *folder, const report_request *request,
                  const report_extension *extension, int *broken_figures, expwalk_error *error)
{
    int lock = report_folder_lock(folder);
    report_state state = {folder,
                          request->plots,
                          extension,
                          .print = words_split(words_join(request->print, ","), ","),
                          .has_gnuplot = process_exists("gnuplot"),
                          .error = error};
    bool written = records_read(folder, &state.records, error) && save_all(&state);
    if (written && !state.has_gnuplot)
        fputs("expwalk: the report has no figures: " NO_GNUPLOT "\n", stderr);
    *broken_figures = state.broken_figures;
    if (lock >= 0)
        close(lock);
    return written;
}

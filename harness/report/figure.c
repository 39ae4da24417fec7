#include "harness/report/figure.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "harness/common/folders.h"
#include "harness/common/process.h"
#include "harness/report/markup.h"
#include "harness/report/settings.h"

enum {
    GNUPLOT_SECONDS = 60
};

static char *if_readable(char *path)
{
    char *real = path && access(path, R_OK) == 0 ? realpath(path, NULL) : NULL;
    free(path);
    return real;
}

char *plot_script_path(const char *name, const char *own_folder)
{
    if (!is_plain_name(name))
        return NULL;
    expwalk_error ignored;
    json_t *own = json_sprintf("%s.gp", name), *installed = json_sprintf("plots/%s.gp", name);
    char *path = NULL;
    if (own_folder)
        path = if_readable(path_join(own_folder, json_string_value(own), &ignored));
    if (!path)
        path = if_readable(data_path(json_string_value(installed), &ignored));
    RELEASE(own, installed);
    return path;
}

static bool write_input(const char *path, const view *shown, const char *script, const char *format,
                        expwalk_error *error)
{
    char *style = data_path("plots/style.gp", error);
    FILE *out = style ? fopen(path, "we") : NULL;
    bool written = out;
    if (out) {
        fprintf(out, "figure_format = '%s'\nfigure_file = 'figure'\n", format);
        write_plot_data(out, shown);
        const char *loaded[] = {style, script};
        for (int i = 0; i < 2; i++) {
            fputs("load ", out);
            write_gnuplot_text(out, loaded[i]);
            fputc('\n', out);
        }
        fputs("unset multiplot\nunset output\n", out);
        written = !ferror(out);
        written &= fclose(out) == 0;
    }
    if (style && !written)
        (void)fail(error, "%s: cannot write: %s", path, strerror(errno));
    free(style);
    return written;
}

/* The last line of gnuplot's complaint has the script, the line and the cause. */
static const char *last_line(char *text)
{
    size_t end = strlen(text);
    while (end && strchr(" \n", text[end - 1]))
        text[--end] = 0;
    char *line = strrchr(text, '\n');
    return line ? line + 1 : text;
}

/* In a folder of its own and without start-up files, so that it finds nothing else to run. */
static bool run_gnuplot(const char *folder, expwalk_error *error)
{
    process_request request = {.argv = (const char *[]){"gnuplot", "-d", "input.gp", NULL},
                               .directory = folder,
                               .timeout = GNUPLOT_SECONDS};
    process_result result = {0};
    bool drawn = process_run(&request, &result, error) &&
                 (result.status == 0 ||
                  fail(error, "gnuplot: %s",
                       result.timed_out ? "it did not finish" : last_line(result.errors)));
    process_result_free(&result);
    return drawn;
}

static bool read_drawing(const char *path, char **drawing, size_t *bytes, expwalk_error *error)
{
    FILE *file = fopen(path, "re");
    long size = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : 0;
    *bytes = size > 0 ? (size_t)size : 0;
    *drawing = *bytes ? calloc(*bytes + 1, 1) : NULL;
    bool read = *drawing && fseek(file, 0, SEEK_SET) == 0 && fread(*drawing, *bytes, 1, file) == 1;
    if (file)
        fclose(file);
    return read || fail(error, "gnuplot drew nothing; a plot script starts with eval canvas(...)");
}

/* gnuplot's SVG is indented and has many empty groups. */
static size_t compact_svg(char *svg)
{
    char *to = svg;
    for (const char *from = svg; *from;) {
        const char *end = strncmp(from, "<g ", 3) == 0 ? strchr(from, '>') : NULL;
        if (end && strncmp(end, ">\n</g>\n", 7) == 0)
            from = end + 7;
        else if (*from == '\t' && to > svg && to[-1] == '\n')
            from++;
        else
            *to++ = *from++;
    }
    *to = 0;
    return (size_t)(to - svg);
}

bool figure_draw(const view *shown, const char *script, const char *format, char **drawing,
                 size_t *bytes, expwalk_error *error)
{
    const char *temporary = getenv("TMPDIR");
    char *folder = path_join(temporary && *temporary ? temporary : "/tmp", "expwalk-XXXXXX", error);
    bool made = folder && (mkdtemp(folder) || fail(error, "%s: cannot create the folder: %s",
                                                   folder, strerror(errno)));
    char *input = made ? path_join(folder, "input.gp", error) : NULL;
    char *output = input ? path_join(folder, "figure", error) : NULL;
    *drawing = NULL;
    bool drawn = output && write_input(input, shown, script, format, error) &&
                 run_gnuplot(folder, error) && read_drawing(output, drawing, bytes, error);
    if (drawn && strcmp(format, "svg") == 0)
        *bytes = compact_svg(*drawing);
    if (output) {
        unlink(input);
        unlink(output);
    }
    if (made)
        rmdir(folder);
    free(output);
    free(input);
    free(folder);
    return drawn;
}

/* The paper's numbers: CSV without quoting, after lines of '#' that say where they come from. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/common/folders.h"
#include "harness/report/settings.h"
#include "harness/report/table.h"

/* A dash, like anything else that is no number, leaves the value out. */
static void read_line(json_t *published, const char *line)
{
    json_t *names = json_object_get(published, "names");
    if (line[0] == '#') {
        json_t *note = json_object_get(published, "note");
        append(note, "%s", line + (json_string_length(note) ? 1 : strspn(line, "# ")));
        return;
    }
    json_t *values = split(line, ",");
    if (!json_array_size(names)) {
        json_array_extend(names, values);
    } else if (json_array_size(values)) {
        json_t *row = push(json_object_get(published, "rows"), json_object());
        for (size_t i = 0; i < json_array_size(names); i++)
            put_number(row, word_at(names, i), parse_number(word_at(values, i)));
    }
    json_decref(values);
}

json_t *published_read(const char *name)
{
    expwalk_error ignored;
    json_t *relative = json_sprintf("results/published/%s.csv", name), *published = NULL;
    char *path = is_plain_name(name) ? data_path(json_string_value(relative), &ignored) : NULL;
    FILE *file = path ? fopen(path, "re") : NULL;
    if (file) {
        published = json_pack("{s[] s[] ss}", "names", "rows", "note", "");
        char line[1024];
        while (fgets(line, sizeof line, file)) {
            line[strcspn(line, "\r\n")] = 0;
            read_line(published, line);
        }
        fclose(file);
    }
    free(path);
    json_decref(relative);
    return published;
}

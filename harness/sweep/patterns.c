#include "harness/sweep/patterns.h"

#include <glob.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "harness/problems/remote.h"

typedef struct {
    const char *folder;  /* of the INI file */
    bool has_parameters; /* the grid has a key problem.NAME, so its problems are specs */
    scalar_list problems;
} problem_listing;

static bool names_no_file(const char *name)
{
    return problem_spec_keys(name) || remote_is_named(name);
}

static const char *folder_of(const problem_listing *listing, const char *name)
{
    return *name == '/' ? "" : listing->folder;
}

/* 0 if there is nothing of that name. */
static mode_t file_type(const problem_listing *listing, const char *name)
{
    struct stat status;
    return stat(word_format("%s%s", folder_of(listing, name), name), &status) ? 0 : status.st_mode;
}

static bool add_file(problem_listing *listing, const char *name, expwalk_error *error)
{
    const char *unmistakable = word_format("%s%s", names_no_file(name) ? "./" : "", name);
    LIST_ADD(listing->problems, scalar_of_text(unmistakable));
    return word_is(name, word_unicode(name)) ||
           fail(error, "%s: a file's name must be UTF-8", word_unicode(name));
}

/* The pattern that matches only this text. */
static const char *literal(const char *text)
{
    FOR_EACH (special, words_split("\\ * ? [", " "))
        text = word_replace(text, special, word_format("\\%s", special));
    return text;
}

static int by_bytes(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static word_list files_matching(const problem_listing *listing, const char *pattern)
{
    const char *folder = folder_of(listing, pattern);
    word_list files = {0};
    glob_t found = {0};
    if (glob(word_format("%s%s", literal(folder), pattern), GLOB_NOSORT, NULL, &found) == 0)
        qsort(found.gl_pathv, found.gl_pathc, sizeof *found.gl_pathv, by_bytes);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *name = word_format("%s", found.gl_pathv[i] + strlen(folder));
        if (S_ISREG(file_type(listing, name)))
            LIST_ADD(files, name);
    }
    globfree(&found);
    return files;
}

static bool add_matches(problem_listing *listing, const char *pattern, expwalk_error *error)
{
    word_list files = files_matching(listing, pattern);
    FOR_EACH (name, files)
        if (!add_file(listing, name, error))
            return false;
    return files.count || fail(error, "no file matches %s%s", folder_of(listing, pattern), pattern);
}

/* As on the command line, a file that exists wins over any other meaning of its name. */
static bool add_problem(problem_listing *listing, scalar given, expwalk_error *error)
{
    const char *name = scalar_text(given);
    mode_t type = file_type(listing, name);
    bool may_be_files = given.type == VALUE_TEXT && !listing->has_parameters;
    if (may_be_files && S_ISREG(type))
        return add_file(listing, name, error);
    may_be_files &= !names_no_file(name);
    if (may_be_files && S_ISDIR(type)) {
        const char *slash = name[strlen(name) - 1] == '/' ? "" : "/";
        return add_matches(listing, word_format("%s%s*", literal(name), slash), error);
    }
    if (may_be_files && !type && strpbrk(name, "*?["))
        return add_matches(listing, name, error);
    LIST_ADD(listing->problems, given);
    return true;
}

static bool has_parameters(const sweep_grid *grid)
{
    FOR_EACH (axis, grid->axes)
        if (word_starts(axis.key, PARAMETER_PREFIX) &&
            (axis.values.count > 1 || axis.values.items[0].type != VALUE_NONE))
            return true;
    return false;
}

bool patterns_expand(const sweep_experiment *experiment, expwalk_error *error)
{
    FOR_EACH (grid, experiment->grids)
        for (size_t i = 0; i < grid->axes.count; i++) {
            grid_key *axis = &grid->axes.items[i];
            if (!word_is(axis->key, "problem"))
                continue;
            problem_listing listing = {experiment->folder, has_parameters(grid), {0}};
            FOR_EACH (given, axis->values)
                if (!add_problem(&listing, given, error))
                    return fail(error, "%s:%ld: %s", experiment->path, axis->line, error->message);
            axis->values = listing.problems;
        }
    return true;
}

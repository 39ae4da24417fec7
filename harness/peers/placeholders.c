#include "harness/peers/placeholders.h"

#include <stdlib.h>

#include "harness/peers/cached.h"

bool placeholders_tell_target(const peer_task *task, word_list names)
{
    expwalk_target target = task->question->target;
    if (target == EXPWALK_VECTOR)
        return false;
    if (words_have(names, "weights") || words_have(names, "entry"))
        return true;
    /* A sum would take in the rows that a source adds. */
    return !task->question->source_terms &&
           (target == EXPWALK_MEAN || (target == EXPWALK_SUM && words_have(names, "target")));
}

static bool starts_from_ones(const peer_task *task)
{
    for (int32_t i = 0; i < task->rows; i++)
        if (task->start[i] != 1)
            return false;
    return true;
}

/* What the task needs and the command lacks, or the other way round; NULL if they fit. */
static const char *mismatch(const peer_task *task, word_list names)
{
    const expwalk_question *question = task->question;
    if (question->source_terms && !(words_have(names, "matrix") && words_have(names, "u")))
        return "a source is passed in {matrix} and {u}, and the command lacks one";
    if (!words_have(names, "u") && !starts_from_ones(task))
        return "u is not all ones, and the command has no {u}";
    if (!words_have(names, "time") && (question->time != 1 || question->times > 1))
        return "t is not 1, and the command has no {time}";
    if (words_have(names, "entry") && question->target != EXPWALK_ENTRY)
        return "the command takes {entry}, and the target is no entry";
    if (words_have(names, "weights") && question->target == EXPWALK_VECTOR)
        return "the command takes {weights}, and a whole vector has none";
    if (!words_have(names, "out") && !placeholders_tell_target(task, names))
        return "this target needs {out} in the command, or for one number {weights}";
    return NULL;
}

/* The w for which the target is w'x. */
static const char *cached_weights(const peer_task *task, expwalk_error *error)
{
    const expwalk_question *question = task->question;
    vector_columns w = {task->matrix.n, 1, .values = calloc(task->matrix.n, sizeof(double))};
    if (!w.values) {
        (void)fail_memory(error);
        return NULL;
    }
    for (int32_t i = 0; i < task->rows; i++)
        w.values[i] = question->target == EXPWALK_WEIGHTS ? question->weights[i]
                      : question->target == EXPWALK_ENTRY ? i == question->entry
                      : question->target == EXPWALK_MEAN  ? 1.0 / task->rows
                                                          : 1;
    const char *path = cached_vector(&w, error);
    free(w.values);
    return path;
}

static bool set_file(setting_list *values, const char *name, const char *path)
{
    settings_set(values, name, scalar_of_text(path));
    return path;
}

bool placeholders_fill(const peer_task *task, word_list names, setting_list *values,
                       expwalk_error *error)
{
    const char *fault = mismatch(task, names);
    if (fault)
        return fail_as(error, FAILURE_UNAVAILABLE, "%s", fault);
    settings_set(values, "n", scalar_of_number(task->matrix.n));
    settings_set(values, "entry", scalar_of_number(task->question->entry + 1));
    settings_set(values, "target", scalar_of_text(target_name(task->question->target)));
    vector_columns u = {task->matrix.n, 1, .values = task->start};
    return (!words_have(names, "matrix") ||
            set_file(values, "matrix", cached_matrix(&task->matrix, error))) &&
           (!words_have(names, "u") || set_file(values, "u", cached_vector(&u, error))) &&
           (!words_have(names, "weights") ||
            set_file(values, "weights", cached_weights(task, error)));
}

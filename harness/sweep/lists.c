#include "harness/sweep/lists.h"

#include <math.h>

bool list_split(const char *line, word_list *words, expwalk_error *error)
{
    while (*(line += strspn(line, " \t")) && *line != ';' && *line != '#') {
        bool quoted = *line == '"' || *line == '\'';
        const char *start = line + quoted;
        const char *end = quoted ? strchr(start, *line) : start + strcspn(start, " \t");
        if (!end)
            return fail(error, "a closing %c is missing", *line);
        line = end + quoted + (quoted && end[1] == ',');
        if (*line && *line != ' ' && *line != '\t')
            return fail(error, "a blank must follow a closing quote");
        end -= !quoted && end[-1] == ',';
        if (end > start)
            LIST_ADD(*words, word_part(start, end - start));
    }
    return true;
}

typedef struct {
    const char *key;
    const option_row *row;
    const harness_request *base;
    int all_cores;
    dictionary values; /* from its text to each scalar, so that it is kept once and in order */
} list_reader;

static scalar to_value(const option_row *row, const char *word)
{
    double number = word_number(word);
    if (word_is(word, "default"))
        return NO_SCALAR;
    if (row->type == OPTION_FLAG)
        return (scalar){VALUE_FLAG, .flag = word_listed(word, "yes, true")};
    /* A network's seed may have more digits than a double holds. */
    bool too_long = fabs(number) >= 0x1p53 && !word[strspn(word, "0123456789")];
    if (row->type < OPTION_EITHER || isnan(number) || too_long)
        return scalar_of_text(word);
    return scalar_of_number(number == 0 ? 0 : number);
}

static bool add_value(list_reader *list, const char *word, expwalk_error *error)
{
    harness_request trial = *list->base;
    scalar value = to_value(list->row, word);
    if (value.type != VALUE_NONE && !request_set(&trial, list->key, word, error))
        return false;
    if (value.type == VALUE_TEXT && !word_is(word, word_unicode(word)))
        return fail(error, "a value of %s is not UTF-8", list->key);
    dictionary_set(&list->values, scalar_text(value), pool_copy(&value, sizeof value));
    return list->values.count <= MAX_POINTS ||
           fail(error, "an experiment has at most %d points", MAX_POINTS);
}

/* FIRST..LAST or FIRST..LAST*FACTOR. A range to `all` always ends with all the cores. */
static bool add_range(list_reader *list, const char *word, expwalk_error *error)
{
    const char *dots = strstr(word, ".."), *star = strchrnul(dots, '*');
    const char *to = word_part(dots + 2, star - dots - 2);
    bool to_all = list->row->uses & CORES && word_is(to, "all");
    double next = word_number(word_part(word, dots - word));
    double last = to_all ? fmax(list->all_cores, next) : word_number(to);
    double factor = *star ? word_number(star + 1) : 1;
    if (!is_whole(next, *star ? 1 : -1e15, 1e15) || !is_whole(last, next, 1e15) ||
        !is_whole(factor, *star ? 2 : 1, 1e15))
        return fail(error, "'%.50s' is not a rising range of whole numbers, like 1..9 or 1..64*2",
                    word);
    while (next <= last) {
        if (!add_value(list, number_text(next), error))
            return false;
        next = *star ? next * factor : next + 1;
    }
    return !to_all || add_value(list, number_text(last), error);
}

static bool add_kernels(list_reader *list, const char *word, expwalk_error *error)
{
    FOR_EACH (name, kernel_group(list->base->own_kernels, word))
        if (!add_value(list, name, error))
            return false;
    return true;
}

static bool add_word(list_reader *list, const char *word, expwalk_error *error)
{
    bool may_be_word = word_is(list->key, "entry") || list->row->type == OPTION_ANY;
    bool is_numeric =
        may_be_word ? !word[strspn(word, "0123456789.*")] : list->row->type >= OPTION_EITHER;
    if (is_numeric && strstr(word, ".."))
        return add_range(list, word, error);
    if (word_is(list->key, "kernel"))
        return add_kernels(list, word, error);
    bool is_all = list->row->uses & CORES && word_is(word, "all");
    return add_value(list, is_all ? number_text(list->all_cores) : word, error);
}

bool list_values(const char *key, const char *line, const harness_request *base, int all_cores,
                 scalar_list *values, expwalk_error *error)
{
    list_reader list = {key, option_find(key), base, all_cores, {0}};
    bool is_command = list.row->type == OPTION_WORDS && !list.row->choices;
    word_list words = {0};
    if (!list_split(line, &words, error))
        return false;
    FOR_EACH (word, words)
        if (is_command)
            LIST_ADD(*values, scalar_of_text(word));
        else if (!add_word(&list, word, error))
            return false;
    FOR_EACH (distinct, list.values)
        LIST_ADD(*values, *(scalar *)distinct.item);
    if (list.row->uses & SETTING && list.row->type != OPTION_WORDS && values->count > 1)
        return fail(error, "%s takes one value, not a list", key);
    return values->count || fail(error, "a value is missing");
}

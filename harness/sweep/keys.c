#include "harness/sweep/keys.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "harness/cli/options.h"
#include "harness/sweep/records.h"
#include "harness/sweep/words.h"

enum {
    BOTH = KEY_SOLVE | KEY_LEVELS,
    MAX_CORES = 1 << 20
};

static const experiment_key keys[] = {
    {"problem", VALUE_FILE, BOTH | KEY_MESH | KEY_QUESTION, NULL},
    {PARAMETER_PREFIX "mesh", VALUE_FILE, BOTH | KEY_MESH | KEY_QUESTION, NULL},
    {PARAMETER_PREFIX, VALUE_EITHER, BOTH | KEY_MESH | KEY_QUESTION, NULL},
    {"command", VALUE_WORD, BOTH | KEY_MESH, "solve, levels, mesh"},
    {"threads", VALUE_CORES, BOTH | KEY_OPTION, NULL},
    {"ranks", VALUE_CORES, BOTH, NULL},
    {"target", VALUE_WORD, BOTH | KEY_QUESTION, "mean, sum, vector"},
    {"entry", VALUE_WORD, BOTH | KEY_OPTION | KEY_QUESTION, NULL},
    {"weights", VALUE_FILE, BOTH | KEY_OPTION | KEY_QUESTION, NULL},
    {"u", VALUE_FILE, BOTH | KEY_OPTION | KEY_QUESTION, NULL},
    {"source", VALUE_FILE, BOTH | KEY_OPTION | KEY_QUESTION, NULL},
    {"time", VALUE_NUMBER, BOTH | KEY_OPTION | KEY_QUESTION, NULL},
    {"times", VALUE_NUMBER, BOTH | KEY_OPTION | KEY_QUESTION, NULL},
    {"format", VALUE_WORD, BOTH | KEY_OPTION | KEY_QUESTION, NULL},
    {"separator", VALUE_WORD, BOTH | KEY_OPTION | KEY_QUESTION, NULL},
    {"duplicates", VALUE_WORD, BOTH | KEY_OPTION | KEY_QUESTION, NULL},
    {"directed", VALUE_FLAG, BOTH | KEY_OPTION | KEY_QUESTION, NULL},
    {"undirected", VALUE_FLAG, BOTH | KEY_OPTION | KEY_QUESTION, NULL},
    {"transpose", VALUE_FLAG, BOTH | KEY_OPTION | KEY_QUESTION, NULL},
    {"stored", VALUE_FLAG, BOTH | KEY_OPTION, NULL},
    {"walker", VALUE_WORD, BOTH | KEY_OPTION, NULL},
    {"l0", VALUE_NUMBER, BOTH | KEY_OPTION, NULL},
    {"seed", VALUE_NUMBER, BOTH | KEY_OPTION, NULL},
    {"max-seconds", VALUE_NUMBER, BOTH | KEY_OPTION, NULL},
    {"memory", VALUE_NUMBER, BOTH | KEY_OPTION, NULL},
    {"isa", VALUE_WORD, BOTH | KEY_OPTION, "portable, avx2, avx512"},
    {"kernel", VALUE_WORD, KEY_SOLVE | KEY_OPTION, NULL},
    {"eps", VALUE_NUMBER, KEY_SOLVE | KEY_OPTION, NULL},
    {"rtol", VALUE_NUMBER, KEY_SOLVE | KEY_OPTION, NULL},
    {"restart", VALUE_NUMBER, KEY_SOLVE | KEY_OPTION, NULL},
    {"deflate", VALUE_NUMBER, KEY_SOLVE | KEY_OPTION, NULL},
    {"levels", VALUE_NUMBER, KEY_LEVELS | KEY_OPTION, NULL},
    {"samples", VALUE_NUMBER, KEY_LEVELS | KEY_OPTION, NULL},
    {"title", VALUE_WORD, 0, NULL},
    {"sizes", VALUE_WORD, 0, SIZE_NAMES},
    {"repeats", VALUE_NUMBER, 0, NULL},
    {"timeout", VALUE_NUMBER, 0, NULL},
    {"weak", VALUE_FLAG, 0, NULL},
    {"reference", VALUE_EITHER, 0, "auto, none"},
    {"keep", VALUE_WORD, 0, "all, no-levels, answer"},
    {"pin", VALUE_WORD, 0, "auto, likwid, openmp, none"},
    {"counters", VALUE_WORD, 0, NULL},
    {"launcher", VALUE_WORD, 0, NULL},
    {"cores", VALUE_CORES, 0, NULL},
};
static const experiment_key *const keys_end = keys + sizeof keys / sizeof *keys;

static bool is_named(const experiment_key *key, const char *name)
{
    return strcmp(key->name, name) == 0;
}

const experiment_key *key_find(const char *name)
{
    size_t prefix = strlen(PARAMETER_PREFIX);
    for (const experiment_key *key = keys; key < keys_end; key++)
        if (is_named(key, PARAMETER_PREFIX) ? strncmp(name, key->name, prefix) == 0 && name[prefix]
                                            : is_named(key, name))
            return key;
    return NULL;
}

/* Whether a and b differ only in case and in a stretch of at most two letters. */
static bool resembles(const char *a, const char *b)
{
    size_t left = strlen(a), right = strlen(b), allowed = right > 4 ? 2 : right > 1;
    for (; left && right && strncasecmp(a, b, 1) == 0; left--, right--) {
        a++;
        b++;
    }
    for (; left && right && strncasecmp(a + left - 1, b + right - 1, 1) == 0; right--)
        left--;
    return left <= allowed && right <= allowed;
}

const char *key_resembling(const char *name)
{
    for (const experiment_key *key = keys; key < keys_end; key++)
        if (resembles(name, key->name))
            return key->name;
    return NULL;
}

bool list_split(const char *list, json_t *words, expwalk_error *error)
{
    while (*(list += strspn(list, " \t")) && *list != ';' && *list != '#') {
        bool quoted = *list == '"' || *list == '\'';
        const char *start = list + quoted;
        const char *end = quoted ? strchr(start, *list) : start + strcspn(start, " \t");
        if (!end)
            return fail(error, "a closing %c is missing", *list);
        list = end + quoted + (quoted && end[1] == ',');
        if (*list && *list != ' ' && *list != '\t')
            return fail(error, "a blank must follow a closing quote");
        end -= !quoted && end[-1] == ',';
        if (end > start)
            words_add(words, "%.*s", (int)(end - start), start);
    }
    return true;
}

static bool is_whole(double x, double least, double most)
{
    return x == floor(x) && x >= least && x <= most;
}

/* Asks the option's own parser, so that the limits are stated once. */
static bool check_option(const experiment_key *key, const char *word, expwalk_error *error)
{
    if (is_named(key, "kernel") && word_listed(word, PEER_NAMES))
        return true;
    json_t *option = word_format("--%s=%s", key->name, word);
    char *argv[] = {"run", (char *)json_string_value(option), "PROBLEM"};
    command_line line;
    bool good =
        options_parse(3, argv, key->uses & KEY_SOLVE ? FOR_SOLVE : FOR_LEVELS, &line, error);
    json_decref(option);
    return good;
}

static bool check_word(const experiment_key *key, const char *word, expwalk_error *error)
{
    double number = word_number(word);
    bool numeric = key->type == VALUE_NUMBER || key->type == VALUE_CORES;
    if (numeric && isnan(number))
        return fail(error, "%s needs a number, not '%.50s'%s", key->name, word,
                    strchr(word, ',') ? "; a decimal has a point, and a list has blanks" : "");
    if (key->type == VALUE_FLAG)
        return word_listed(word, "yes, no, true, false") ||
               fail(error, "%s is yes or no, not '%.50s'", key->name, word);
    if (key->type == VALUE_CORES && !is_whole(number, 1, MAX_CORES))
        return fail(error, "%s is all, or a whole number from 1 to %d", key->name, MAX_CORES);
    if (is_named(key, "repeats") && !is_whole(number, 1, MAX_REPEATS))
        return fail(error, "repeats is a whole number from 1 to %d", MAX_REPEATS);
    if (is_named(key, "timeout") && number <= 0)
        return fail(error, "timeout must be positive");
    if (key->choices && !word_listed(word, key->choices) &&
        (key->type != VALUE_EITHER || isnan(number)))
        return fail(error, "%s is one of %s; not '%.50s'", key->name, key->choices, word);
    if (is_named(key, PARAMETER_PREFIX) && isnan(number))
        return fail(error, "this parameter needs a number, not '%.50s'", word);
    return !(key->uses & KEY_OPTION) || check_option(key, word, error);
}

static json_t *to_value(const experiment_key *key, const char *word)
{
    double number = word_number(word);
    if (key->type == VALUE_FLAG)
        return json_boolean(word_listed(word, "yes, true"));
    /* A network's seed may have more digits than a double holds. */
    bool too_long = fabs(number) >= 0x1p53 && !word[strspn(word, "0123456789")];
    if (key->type == VALUE_WORD || key->type == VALUE_FILE || isnan(number) || too_long)
        return json_string(word);
    return is_whole(number, -0x1p53, 0x1p53) ? json_integer((json_int_t)number) : json_real(number);
}

/* `values` is an object, so that each value is kept once and in order. */
static bool add_value(const experiment_key *key, const char *word, json_t *values,
                      expwalk_error *error)
{
    bool is_default = strcmp(word, "default") == 0;
    if (!is_default && !check_word(key, word, error))
        return false;
    char buffer[NUMBER_SIZE];
    json_t *value = is_default ? json_null() : to_value(key, word);
    if (json_object_set_new(values, value_text(value, buffer), value))
        return fail(error, "a value of %s is not UTF-8", key->name);
    return json_object_size(values) <= MAX_POINTS ||
           fail(error, "an experiment has at most %d points", MAX_POINTS);
}

/* FIRST..LAST or FIRST..LAST*FACTOR. A range to `all` always ends with all the cores. */
static bool add_range(const experiment_key *key, const char *word, int all_cores, json_t *values,
                      expwalk_error *error)
{
    char from[NUMBER_SIZE], to[NUMBER_SIZE], buffer[NUMBER_SIZE];
    const char *dots = strstr(word, ".."), *star = strchrnul(dots, '*');
    snprintf(from, sizeof from, "%.*s", (int)(dots - word), word);
    snprintf(to, sizeof to, "%.*s", (int)(star - dots - 2), dots + 2);
    bool to_all = key->type == VALUE_CORES && strcmp(to, "all") == 0;
    double next = word_number(from), last = to_all ? fmax(all_cores, next) : word_number(to);
    double factor = *star ? word_number(star + 1) : 1;
    if (!is_whole(next, *star ? 1 : -1e15, 1e15) || !is_whole(last, next, 1e15) ||
        !is_whole(factor, *star ? 2 : 1, 1e15))
        return fail(error, "'%.50s' is not a rising range of whole numbers, like 1..9 or 1..64*2",
                    word);
    while (next <= last) {
        if (!add_value(key, number_text(next, buffer), values, error))
            return false;
        next = *star ? next * factor : next + 1;
    }
    return !to_all || add_value(key, number_text(last, buffer), values, error);
}

static bool add_word(const experiment_key *key, const char *word, int all_cores, json_t *values,
                     expwalk_error *error)
{
    char buffer[NUMBER_SIZE];
    bool is_entry_range = is_named(key, "entry") && !word[strspn(word, "0123456789.*")];
    bool may_range = is_entry_range || (key->type != VALUE_WORD && key->type != VALUE_FILE);
    if (may_range && strstr(word, ".."))
        return add_range(key, word, all_cores, values, error);
    if (key->type == VALUE_CORES && strcmp(word, "all") == 0)
        word = number_text(all_cores, buffer);
    return add_value(key, word, values, error);
}

static bool parse_list(const experiment_key *key, const char *list, int all_cores, json_t *parsed,
                       expwalk_error *error)
{
    json_t *words = json_array(), *distinct = json_object(), *value;
    bool good = list_split(list, words, error);
    if (is_named(key, "launcher"))
        json_array_extend(parsed, words);
    else
        for (size_t i = 0; good && i < json_array_size(words); i++)
            good = add_word(key, words_at(words, i), all_cores, distinct, error);
    const char *text;
    json_object_foreach (distinct, text, value)
        json_array_append(parsed, value);
    json_decref(words);
    json_decref(distinct);
    if (good && !key->uses && json_array_size(parsed) > 1 &&
        !word_listed(key->name, "sizes, launcher"))
        return fail(error, "%s takes one value, not a list", key->name);
    return good;
}

json_t *key_values(const experiment_key *key, const char *list, int all_cores, expwalk_error *error)
{
    if (is_named(key, "title"))
        return json_pack("[s]", list);
    json_t *parsed = json_array();
    if (parse_list(key, list, all_cores, parsed, error) &&
        (json_array_size(parsed) || fail(error, "a value is missing")))
        return parsed;
    json_decref(parsed);
    return NULL;
}

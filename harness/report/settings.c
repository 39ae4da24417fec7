#include "harness/report/settings.h"

#include <math.h>
#include <string.h>

#include "harness/report/fields.h"

#define BLANKS " \t"

bool is_plain_name(const char *name)
{
    const char *plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";
    return *name && !name[strspn(name, plain)];
}

static bool spells(const char *text, const json_t *value)
{
    if (json_is_number(value))
        return parse_number(text) == json_number_value(value);
    json_t *shown = json_string("");
    append_value(shown, value);
    bool equal = strcmp(text, json_string_value(shown)) == 0;
    json_decref(shown);
    return equal;
}

bool selects(const char *selector, const json_t *point)
{
    json_t *terms = split(selector, BLANKS);
    bool met = true;
    for (size_t i = 0; met && i < json_array_size(terms); i++) {
        json_t *words = split(word_at(terms, i), "=,");
        met = false;
        for (size_t k = 1; k < json_array_size(words); k++)
            met |= spells(word_at(words, k), json_object_get(point, word_at(words, 0)));
        json_decref(words);
    }
    json_decref(terms);
    return met;
}

json_t *ratio_parse(const char *text)
{
    const char *slash = strstr(text, " / ");
    if (!slash)
        return NULL;
    const char *under = slash + strlen(" / "), *bound = under + strcspn(under, "<>");
    double target = *bound && bound[1] == '=' ? parse_number(bound + 2) : NAN;
    if (*bound && isnan(target))
        return NULL;
    json_t *ratio = json_pack("{s:s%, s:s%}", "over", text, (size_t)(slash - text), "under", under,
                              (size_t)(bound - under));
    put_number(ratio, *bound == '>' ? "least" : "most", target);
    return ratio;
}

typedef bool value_check(const char *value, expwalk_error *error);

static bool check_each(const char *value, const char *separators, value_check *check,
                       expwalk_error *error)
{
    json_t *pieces = split(value, separators);
    bool good = true;
    for (size_t i = 0; good && i < json_array_size(pieces); i++)
        good = check(word_at(pieces, i), error);
    json_decref(pieces);
    return good;
}

static bool check_field(const char *name, expwalk_error *error)
{
    return field_exists(name) || fail(error, "'%s' is not a setting or a result of a point", name);
}

static bool check_fields(const char *value, expwalk_error *error)
{
    return check_each(value, BLANKS ",", check_field, error);
}

static bool check_term(const char *term, expwalk_error *error)
{
    json_t *words = split(term, "=");
    bool good = json_array_size(words) >= 2
                    ? check_field(word_at(words, 0), error)
                    : fail(error, "'%s' is not of the form KEY=VALUE,VALUE", term);
    json_decref(words);
    return good;
}

static bool check_selector(const char *value, expwalk_error *error)
{
    return check_each(value, BLANKS, check_term, error);
}

static bool check_ratio(const char *text, expwalk_error *error)
{
    json_t *ratio = ratio_parse(text);
    if (!ratio)
        return fail(error, "'%s' is not of the form KEY=VALUE / KEY=VALUE >= TARGET", text);
    bool good = check_selector(record_text(ratio, "over"), error) &&
                check_selector(record_text(ratio, "under"), error);
    json_decref(ratio);
    return good;
}

static bool check_name(const char *value, expwalk_error *error)
{
    return is_plain_name(value) ||
           fail(error, "'%s' must be a bare name, without folder or ending", value);
}

static bool check_table(const char *value, expwalk_error *error)
{
    json_t *kinds = split("points levels series ratios projection none", " ");
    bool known = has_word(kinds, value);
    json_decref(kinds);
    return known ||
           fail(error, "a table is points, levels, series, ratios, projection or none, not '%s'",
                value);
}

static bool check_positive(const char *value, expwalk_error *error)
{
    return parse_number(value) > 0 || fail(error, "'%s' is not a positive number", value);
}

bool report_setting_check(const char *key, const char *value, expwalk_error *error)
{
    static const struct {
        const char *key;
        value_check *check;
    } settings[] = {
        {"title", NULL},          {"caption", NULL},
        {"only", check_selector}, {"table", check_table},
        {"rows", check_fields},   {"columns", check_fields},
        {"show", check_fields},   {"published", check_name},
        {"ratio", check_ratio},   {"projected-eps", check_positive},
        {"plot", check_name},     {"x", check_field},
        {"y", check_field},       {"curves", check_fields},
        {"panels", check_fields},
    };
    const char *dot = strchr(key, '.');
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++)
        if (strcmp(dot ? dot + 1 : key, settings[i].key) == 0)
            return !settings[i].check || settings[i].check(value, error);
    return fail(error,
                "unknown key '%s'; [report] takes title, caption, only, table, rows, columns, "
                "show, published, ratio, projected-eps, plot, x, y, curves and panels",
                key);
}

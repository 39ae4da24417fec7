#include "harness/cli/options.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "harness/formats/formats.h"

typedef enum {
    KERNEL,
    WALKER,
    ENTRY,
    MEAN,
    SUM,
    WEIGHTS,
    VECTOR,
    TIME,
    TIMES,
    U,
    SOURCE,
    EPS,
    RTOL,
    L0,
    LEVELS,
    SAMPLES,
    SEED,
    THREADS,
    RESTART,
    DEFLATE,
    MAX_SECONDS,
    MEMORY,
    ISA,
    FORMAT,
    SEPARATOR,
    DIRECTED,
    UNDIRECTED,
    DUPLICATES,
    TRANSPOSE,
    STORED,
    WRITE_U,
    WRITE_SOURCE,
    JSON,
    HELP,
    OPTION_COUNT
} option_id;

enum {
    FOR_BOTH = FOR_SOLVE | FOR_LEVELS,
    FOR_ALL = FOR_BOTH | FOR_EXPORT
};

#define HELP_INDENT "                     "

/* An option with most > 0 takes a whole number from least to most. */
static const struct option_row {
    const char *name, *argument;
    int uses;
    const char *help;
    double least, most;
} options[OPTION_COUNT] = {
    [KERNEL] = {"kernel", "NAME", FOR_SOLVE, "auto (default), mc, mlmc, unbiased or krylov", 0, 0},
    [WALKER] = {"walker", "NAME", FOR_BOTH, "event (default) or stepped, the paper's loop", 0, 0},
    [ENTRY] = {"entry", "I", FOR_BOTH, "one entry: a row from 1, or an edge list's label", 0, 0},
    [MEAN] = {"mean", NULL, FOR_BOTH, "the mean of the entries (a file's default)", 0, 0},
    [SUM] = {"sum", NULL, FOR_BOTH, "their sum", 0, 0},
    [WEIGHTS] = {"weights", "FILE", FOR_BOTH, "their weighted sum", 0, 0},
    [VECTOR] = {"vector", "OUT", FOR_SOLVE, "the whole vector, written to OUT", 0, 0},
    [TIME] = {"time", "T", FOR_BOTH, "the time t, of either sign", 0, 0},
    [TIMES] = {"times", "K", FOR_BOTH, "answer at t/K, 2t/K, ..., t", 1, EXPWALK_MAX_TIMES},
    [U] = {"u", "FILE", FOR_BOTH, "the initial vector (a file's default: ones)", 0, 0},
    [SOURCE] = {"source", "FILE", FOR_BOTH, "columns f_k of f(s) = sum of f_k s^k/k!", 0, 0},
    [EPS] = {"eps", "E", FOR_SOLVE, "absolute RMS tolerance", 0, 0},
    [RTOL] = {"rtol", "R", FOR_SOLVE, "relative tolerance (default 1e-3); of two, the looser", 0,
              0},
    [L0] = {"l0", "L", FOR_BOTH, "the coarsest level, with 2^L steps", 0, EXPWALK_MAX_LEVEL},
    [LEVELS] = {"levels", "COUNT", FOR_LEVELS, "how many (default 6)", 1, EXPWALK_MAX_LEVEL + 1},
    [SAMPLES] = {"samples", "M", FOR_LEVELS, "paths a level (default 1e5)", 2, 1e15},
    [SEED] = {"seed", "S", FOR_BOTH, "of the random paths (default 1)", 0, 0x1p53 - 1},
    [THREADS] = {"threads", "N", FOR_BOTH, "threads a rank (default: OpenMP's)", 1, 4096},
    [RESTART] = {"restart", "M", FOR_SOLVE, "Krylov steps in a cycle", 1, 1e6},
    [DEFLATE] = {"deflate", "K", FOR_SOLVE, "Ritz vectors kept at a restart", 0, 1e6},
    [MAX_SECONDS] = {"max-seconds", "S", FOR_BOTH, "then stop with the best value so far", 0, 0},
    [MEMORY] = {"memory", "BYTES", FOR_BOTH, "for the kernel (default: what is free)", 1, 1e18},
    [ISA] = {"isa", "NAME", FOR_BOTH, "the walker's build: portable, avx2 or avx512", 0, 0},
    [FORMAT] = {"format", "NAME", FOR_ALL,
                "of the problem's file: edges, market, hb, octave, pajek, dimacs,\n" HELP_INDENT
                "metis, counted, triplets, dense, adjacency or tags",
                0, 0},
    [SEPARATOR] = {"separator", "S", FOR_ALL,
                   "in it: blank, tab, comma, semicolon, or a punctuation mark", 0, 0},
    [DIRECTED] = {"directed", NULL, FOR_ALL, "a line `i j` of an edge list is a_ij only", 0, 0},
    [UNDIRECTED] = {"undirected", NULL, FOR_ALL, "it is both a_ij and a_ji", 0, 0},
    [DUPLICATES] = {"duplicates", "HOW", FOR_ALL, "parallel edges: sum, merge (count once) or max",
                    0, 0},
    [TRANSPOSE] = {"transpose", NULL, FOR_ALL, "use the transpose of the matrix", 0, 0},
    [STORED] = {"stored", NULL, FOR_BOTH, "store the rows of a matrix-free problem", 0, 0},
    [WRITE_U] = {"write-u", "OUT", FOR_EXPORT, "also write the initial vector", 0, 0},
    [WRITE_SOURCE] = {"write-source", "OUT", FOR_EXPORT, "also write the source", 0, 0},
    [JSON] = {"json", NULL, FOR_BOTH, "print one JSON object", 0, 0},
    [HELP] = {"help", NULL, FOR_ALL, "print this", 0, 0},
};

/* What was typed for each option (NULL if nothing), and the other words. */
typedef struct {
    const char *text[OPTION_COUNT];
    double number[OPTION_COUNT];
    const char *words[2];
    int word_count;
} arguments;

static bool parse_number(option_id id, const char *text, double *number, expwalk_error *error)
{
    const struct option_row *row = &options[id];
    bool positive = id == EPS || id == RTOL || id == MAX_SECONDS;
    if (row->most == 0 && !positive && id != TIME)
        return true;
    char *end;
    double x = *number = strtod(text, &end);
    if (end == text || *end || !isfinite(x))
        return fail(error, "--%s needs a finite number, not '%s'", row->name, text);
    if (positive && x <= 0)
        return fail(error, "--%s must be positive, not %s", row->name, text);
    if (row->most > 0 && (x != floor(x) || x < row->least || x > row->most))
        return fail(error, "--%s needs a whole number from %.0f to %.0f, not %s", row->name,
                    row->least, row->most, text);
    return true;
}

/* Takes the option at argv[*i], and its argument. */
static bool take_option(int argc, char **argv, int *i, option_use use, arguments *given,
                        expwalk_error *error)
{
    const char *word = strcmp(argv[*i], "-h") == 0 ? "--help" : argv[*i], *name = word + 2;
    size_t length = strcspn(name, "=");
    option_id id = 0;
    while (id < OPTION_COUNT &&
           (strlen(options[id].name) != length || strncmp(options[id].name, name, length) != 0))
        id++;
    if (word[1] != '-' || id == OPTION_COUNT)
        return fail(error, "unknown option %s; --help lists the options", word);
    const struct option_row *row = &options[id];
    if (!(row->uses & use))
        return fail(error, "--%s does not apply to %s", row->name, argv[0]);
    const char *text = name[length] ? name + length + 1 : NULL;
    if (text && !row->argument)
        return fail(error, "--%s takes no value", row->name);
    if (!text && row->argument && *i + 1 == argc)
        return fail(error, "--%s needs a value: %s", row->name, row->argument);
    if (!text)
        text = row->argument ? argv[++*i] : "";
    given->text[id] = text;
    return parse_number(id, text, &given->number[id], error);
}

static bool take_arguments(int argc, char **argv, option_use use, arguments *given,
                           expwalk_error *error)
{
    int wanted = use == FOR_EXPORT ? 2 : 1;
    bool only_words = false;
    for (int i = 1; i < argc; i++) {
        if (!only_words && strcmp(argv[i], "--") == 0) {
            only_words = true;
        } else if (!only_words && argv[i][0] == '-' && argv[i][1]) {
            if (!take_option(argc, argv, &i, use, given, error))
                return false;
        } else if (given->word_count < wanted) {
            given->words[given->word_count++] = argv[i];
        } else {
            return fail(error, "unexpected argument '%s'", argv[i]);
        }
    }
    if (given->word_count < wanted && !given->text[HELP])
        return fail(error, "%s needs a problem (a file, or a spec such as smallworld:n=1e6)%s",
                    argv[0], use == FOR_EXPORT ? " and a file to write" : "");
    return true;
}

static bool parse_separator(const char *text, char *separator, expwalk_error *error)
{
    static const struct {
        const char *name;
        char separator;
    } names[] = {{"blank", ' '}, {"space", ' '}, {" ", ' '},     {"tab", '\t'},
                 {"\\t", '\t'},  {"\t", '\t'},   {"comma", ','}, {"semicolon", ';'}};
    if (ispunct((unsigned char)*text) && !text[1] && !strchr("\"'", *text))
        *separator = *text;
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (strcmp(text, names[i].name) == 0)
            *separator = names[i].separator;
    return *separator || fail(error,
                              "--separator is blank, tab, comma, semicolon, or one punctuation "
                              "mark but a quote; not '%s'",
                              text);
}

static bool parse_duplicates(const char *text, duplicate_rule *rule, expwalk_error *error)
{
    static const char *const names[] = {
        [DUPLICATES_SUM] = "sum", [DUPLICATES_MERGE] = "merge", [DUPLICATES_MAX] = "max"};
    for (*rule = DUPLICATES_SUM; *rule <= DUPLICATES_MAX; ++*rule)
        if (strcmp(text, names[*rule]) == 0)
            return true;
    return fail(error, "--duplicates is sum, merge or max; not '%s'", text);
}

static bool fill_matrix_options(const char *const *text, matrix_options *matrix,
                                expwalk_error *error)
{
    *matrix = (matrix_options){.transpose = text[TRANSPOSE], .format = text[FORMAT]};
    if (text[DIRECTED] && text[UNDIRECTED])
        return fail(error, "--directed and --undirected contradict each other");
    if (text[DIRECTED] || text[UNDIRECTED])
        matrix->direction = text[DIRECTED] ? DIRECTION_DIRECTED : DIRECTION_UNDIRECTED;
    return (!text[FORMAT] || format_named(text[FORMAT], error)) &&
           (!text[SEPARATOR] || parse_separator(text[SEPARATOR], &matrix->separator, error)) &&
           (!text[DUPLICATES] || parse_duplicates(text[DUPLICATES], &matrix->duplicates, error));
}

static bool fill_request(const arguments *given, problem_request *request, expwalk_error *error)
{
    static const option_id targets[] = {[EXPWALK_MEAN] = MEAN,
                                        [EXPWALK_SUM] = SUM,
                                        [EXPWALK_ENTRY] = ENTRY,
                                        [EXPWALK_WEIGHTS] = WEIGHTS,
                                        [EXPWALK_VECTOR] = VECTOR};
    const char *const *text = given->text;
    *request = (problem_request){.name = given->words[0],
                                 .entry = text[ENTRY],
                                 .weights_file = text[WEIGHTS],
                                 .u_file = text[U],
                                 .source_file = text[SOURCE],
                                 .has_time = text[TIME],
                                 .time = given->number[TIME],
                                 .times = (int32_t)given->number[TIMES]};
    for (expwalk_target target = 0; target <= EXPWALK_VECTOR; target++) {
        if (!text[targets[target]])
            continue;
        if (request->has_target)
            return fail(error, "--%s and --%s ask for different things: give one",
                        options[targets[request->target]].name, options[targets[target]].name);
        request->has_target = true;
        request->target = target;
    }
    return fill_matrix_options(text, &request->matrix, error);
}

static double number_or(const arguments *given, option_id id, double otherwise)
{
    return given->text[id] ? given->number[id] : otherwise;
}

/* Checked here too, so that a slip is found before a large problem is loaded. */
static bool check_kernel(const char *name, expwalk_error *error)
{
    for (int32_t i = 0; expwalk_kernel_name(i); i++)
        if (strcmp(name, expwalk_kernel_name(i)) == 0)
            return true;
    return fail(error, "unknown kernel '%s': use %s", name, options[KERNEL].help);
}

static bool fill_options(const arguments *given, expwalk_options *o, expwalk_error *error)
{
    const char *walker = given->text[WALKER];
    if (walker && strcmp(walker, "stepped") == 0)
        o->walker = EXPWALK_STEPPED;
    else if (walker && strcmp(walker, "event") != 0)
        return fail(error, "unknown walker '%s': use event or stepped", walker);
    o->kernel = given->text[KERNEL];
    o->isa = given->text[ISA];
    o->eps = given->number[EPS];
    o->rtol = number_or(given, RTOL, o->eps > 0 ? 0 : 1e-3);
    o->l0 = (int32_t)number_or(given, L0, o->l0);
    o->seed = (uint64_t)number_or(given, SEED, (double)o->seed);
    o->threads = (int32_t)given->number[THREADS];
    o->restart = (int32_t)given->number[RESTART];
    o->deflate = (int32_t)number_or(given, DEFLATE, o->deflate);
    o->max_seconds = given->number[MAX_SECONDS];
    o->max_bytes = (size_t)given->number[MEMORY];
    return !o->kernel || check_kernel(o->kernel, error);
}

bool options_parse(int argc, char **argv, option_use use, command_line *line, expwalk_error *error)
{
    arguments given = {0};
    *line = (command_line){.options = EXPWALK_OPTIONS_INIT};
    for (int i = 1; i < argc; i++)
        line->json |= strcmp(argv[i], "--json") == 0;
    if (!take_arguments(argc, argv, use, &given, error) ||
        !fill_request(&given, &line->request, error) ||
        !fill_options(&given, &line->options, error))
        return false;
    line->output = use == FOR_EXPORT ? given.words[1] : given.text[VECTOR];
    line->u_output = given.text[WRITE_U];
    line->source_output = given.text[WRITE_SOURCE];
    line->levels = (int32_t)number_or(&given, LEVELS, 6);
    line->samples = (uint64_t)number_or(&given, SAMPLES, 1e5);
    line->stored = given.text[STORED];
    line->help = given.text[HELP];
    if (line->json && line->output && strcmp(line->output, "-") == 0)
        return fail(error, "--json and --vector - would share standard output");
    return true;
}

void options_print(FILE *stream, option_use use)
{
    for (const struct option_row *row = options; row < options + OPTION_COUNT; row++)
        if (row->uses & use)
            fprintf(stream, "  --%s %-*s %s\n", row->name, 15 - (int)strlen(row->name),
                    row->argument ? row->argument : "", row->help);
}

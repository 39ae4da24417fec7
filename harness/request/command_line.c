#include "harness/request/command_line.h"

#include <stdint.h>

#define A_PROBLEM "a problem (a file, or a spec such as smallworld:n=1e6)"
#define ON_PROBLEMS                                                                                \
    "PROBLEM is a file of a matrix or a network, - for standard input, or one of\n"                \
    "smallworld:n=N, scalefree:n=N, heat:nx=N, convdiff:scale=S, convdiff:mesh=FILE,\n"            \
    "laplace:side=M, advection:side=M, wave:side=M, master:molecules=N,\n"                         \
    "product:library=FILE, suitesparse:GROUP/NAME or a URL.\n"                                     \
    "Exit status: 0 converged; 1 stopped early or unreliable; 2 refused."

const command_row command_rows[COMMAND_COUNT] = {
    [COMMAND_SOLVE] =
        {"solve", "PROBLEM", "one answer", 1, 1, A_PROBLEM, false,
         "A linear function of x(t), where x' = Ax + f(s) and x(0) = u.\n" ON_PROBLEMS},
    [COMMAND_LEVELS] =
        {"levels", "PROBLEM", "mean, variance and cost by level", 1, 1, A_PROBLEM, false,
         "The mean, variance and cost of each level, at a fixed number of samples.\n" ON_PROBLEMS},
    [COMMAND_MESH] =
        {"mesh", "convdiff:PARAMETERS", "describe a finite-element mesh", 1, 1,
         "convdiff:mesh=FILE or convdiff:scale=S", false,
         "A mesh's size, and the exact variance of one path's score at t = 1 without the source.\n"
         "The JSON also has the mesh's cut by the plane z = 0."},
    [COMMAND_EXPORT] = {"export", "PROBLEM FILE.mtx", "write the matrix", 2, 2,
                        A_PROBLEM " and a file to write", false,
                        "Writes the problem's matrix in Matrix Market format."},
    [COMMAND_RUN] =
        {"run", "EXPERIMENT... --out DIR", "run experiments and record them", 1, SIZE_MAX,
         "an experiment: an INI file, or a name such as table-7", true,
         "Measures each point of each experiment, checks its answer and appends to "
         "DIR/records.jsonl.\nThe same command resumes. EXPERIMENT is an INI file, or an installed "
         "one such as table-7."},
    [COMMAND_REPORT] =
        {"report", "DIR", "tables, figures and verdicts from the records", 1, 1,
         "one folder of records", true,
         "Writes DIR/report.html, DIR/tables/ and DIR/figures/ from DIR/records.jsonl."},
    [COMMAND_COMPARE] =
        {"compare", "A B", "compare the values and times of two runs", 2, 2,
         "two folders of records", true,
         "Compares the records in two folders. Exits 1 if in B a value differs beyond the errors, "
         "or a\npoint is wrong, no longer converges, is missing, or is slower beyond the noise."},
};

/* The row that --NAME stands for, which may belong to another command; or NULL. */
static const option_row *option_named(const char *name, command_id command)
{
    const option_row *exact = option_find(name);
    if (exact && option_on_line(exact, command))
        return exact;
    for (const option_row *row = option_rows; row->name; row++)
        if (command_rows[command].abbreviations && option_on_line(row, command) && *name &&
            word_starts(row->name, name))
            return row;
    return exact && !(exact->uses & INI_ONLY) ? exact : NULL;
}

/* Takes the option at argv[*i], and its argument. Of two values the last holds. */
static bool take_option(int argc, char **argv, int *i, harness_request *request,
                        expwalk_error *error)
{
    const char *word = word_is(argv[*i], "-h") ? "--help" : argv[*i], *text = strchr(word, '=');
    const option_row *row =
        option_named(word_part(word + 2, strcspn(word + 2, "=")), request->command);
    if (word[1] != '-' || !row)
        return fail(error, "unknown option %s; --help lists the options", word);
    if (!option_on_line(row, request->command))
        return fail(error, "--%s does not apply to %s", row->name,
                    command_rows[request->command].name);
    if (text && !row->argument)
        return fail(error, "--%s takes no value", row->name);
    if (!text && row->argument && *i + 1 == argc)
        return fail(error, "--%s needs a value: %s", row->name, row->argument);
    text = text ? text + 1 : row->argument ? argv[++*i] : "yes";
    if (row->type == OPTION_WORDS && !(row->uses & SETTING))
        return request_set(request, row->name, text, error);
    settings_set(&request->given, row->name, scalar_of_text(text));
    return true;
}

static bool check_request(const harness_request *request, expwalk_error *error)
{
    const command_row *command = &command_rows[request->command];
    if (request->operands.count < command->least)
        return fail(error, "%s needs %s", command->name, command->needs);
    if (request->operands.count > command->most)
        return fail(error, "unexpected argument '%s'; %s takes %s",
                    request->operands.items[command->most], command->name, command->needs);
    if (*request->kernel.command)
        return fail(error, "the kernel %s is the program %s, which takes the same options",
                    request->kernel.name, request->kernel.words.items[0]);
    return !request->json || !request->vector_output || !word_is(request->vector_output, "-") ||
           fail(error, "--json and --%s - would share standard output",
                target_name(request->problem.target));
}

static bool fill_from_given(harness_request *request, expwalk_error *error)
{
    setting_list all = request->given, own = {0};
    FOR_EACH (each, all)
        if (!(option_find(each.key)->uses & SETTING))
            LIST_ADD(own, each);
    bool good = request_fill(request, own, error);
    request->given = all;
    return good;
}

bool request_parse(int argc, char **argv, command_id command, harness_request *request,
                   expwalk_error *error)
{
    *request = request_new();
    request->command = command;
    for (int i = 1; i < argc && option_on_line(option_find("json"), command); i++)
        request->json |= word_is(argv[i], "--json");
    bool only_operands = false;
    for (int i = 1; i < argc; i++) {
        if (only_operands || argv[i][0] != '-' || !argv[i][1])
            LIST_ADD(request->operands, argv[i]);
        else if (word_is(argv[i], "--"))
            only_operands = true;
        else if (!take_option(argc, argv, &i, request, error))
            return false;
    }
    request->problem.name = request->operands.count ? request->operands.items[0] : NULL;
    return fill_from_given(request, error) && (request->help || check_request(request, error));
}

const char *option_describe(const option_row *row)
{
    const char *text = row->help, *alternatives = option_alternatives(row);
    if (*alternatives)
        word_append(&text, ": %s", alternatives);
    if (row->initial)
        word_append(&text, " (default %s)", row->initial);
    return text;
}

static void print_option(const option_row *row)
{
    enum {
        INDENT = 20,
        WIDTH = 100
    };
    int column = printf("  --%s %-*s", row->name, INDENT - 5 - (int)strlen(row->name),
                        row->argument ? row->argument : "");
    FOR_EACH (word, words_split(option_describe(row), " ")) {
        if (column + strlen(word) >= WIDTH)
            column = printf("\n%*s", INDENT, "") - 1;
        column += printf(" %s", word);
    }
    putchar('\n');
}

void command_print_help(command_id command)
{
    const command_row *about = &command_rows[command];
    printf("usage: expwalk %s %s [OPTION]...\n\n%s\n\n", about->name, about->operands,
           about->details);
    for (const option_row *row = option_rows; row->name; row++)
        if (option_on_line(row, command))
            print_option(row);
}

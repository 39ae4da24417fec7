/* A tool of the build: copies a template to standard output, with the man page's or the
 * completion's part of the tables of commands and options in place of a marked line. */
#include "harness/request/command_line.h"

static const char *roff(const char *text)
{
    return word_replace(word_replace(text, "\\", "\\e"), "-", "\\-");
}

static void print_synopsis(void)
{
    for (int i = 0; i < COMMAND_COUNT; i++)
        printf("\\fBexpwalk %s\\fR \\fI%s\\fR [\\fIOPTION\\fR]...\n", command_rows[i].name,
               roff(command_rows[i].operands));
}

/* Under a heading for each set of commands that take the same options. */
static void print_options(void)
{
    dictionary groups = {0};
    for (const option_row *row = option_rows; row->name; row++) {
        word_list commands = {0};
        for (int i = 0; i < COMMAND_COUNT; i++)
            if (option_on_line(row, i))
                LIST_ADD(commands, command_rows[i].name);
        word_list *entries = dictionary_make(&groups, words_join(commands, ", "), sizeof *entries);
        LIST_ADD(*entries,
                 word_format(".TP\n\\fB\\-\\-%s\\fR \\fI%s\\fR\n\\&%s\n", roff(row->name),
                             row->argument ? row->argument : "", roff(option_describe(row))));
    }
    FOR_EACH (group, groups)
        if (*group.key)
            printf(".SS Of %s\n%s", group.key, words_join(*(word_list *)group.item, ""));
}

/* Cases of COMMAND:PREVIOUS:CURRENT. */
static void print_completions(void)
{
    word_list commands = {0};
    for (const option_row *row = option_rows; row->name; row++)
        if (!(row->uses & INI_ONLY) && option_words(row).count)
            printf("    *:--%s:*) words='%s' ;;\n", row->name, words_join(option_words(row), " "));
    for (int i = 0; i < COMMAND_COUNT; i++) {
        word_list names = {0};
        for (const option_row *row = option_rows; row->name; row++)
            if (option_on_line(row, i))
                LIST_ADD(names, row->name);
        printf("    %s:*:-*) words='--%s' ;;\n", command_rows[i].name, words_join(names, " --"));
        LIST_ADD(commands, command_rows[i].name);
    }
    printf("    :*) words='%s --help --version' ;;\n", words_join(commands, " "));
}

int main(void)
{
    for (char line[1024]; fgets(line, sizeof line, stdin);)
        if (strstr(line, "%SYNOPSIS%"))
            print_synopsis();
        else if (strstr(line, "%OPTIONS%"))
            print_options();
        else if (strstr(line, "%COMPLETIONS%"))
            print_completions();
        else
            fputs(line, stdout);
    return fflush(stdout) || ferror(stdout);
}

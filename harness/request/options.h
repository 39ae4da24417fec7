/* The one table of options and INI keys. It feeds the parsers, --help, the man page, completion and
 * the fields of a report. */
#ifndef HARNESS_OPTIONS_H
#define HARNESS_OPTIONS_H

#include "harness/request/request.h"

/* Where an option applies. Bit 1 << command stands for each command that takes it. */
enum {
    AXIS = 1 << COMMAND_COUNT,    /* an INI key with a list of values, and a field of reports */
    SETTING = AXIS << 1,          /* an INI key that holds for a whole grid */
    INI_ONLY = SETTING << 1,      /* no command line has it */
    QUESTION = INI_ONLY << 1,     /* it changes the right answer */
    CORES = QUESTION << 1,        /* an experiment may say `all` */
    SELF_EXPLAINING = CORES << 1, /* a report shows its value without its heading */
};

typedef enum {
    OPTION_FLAG,
    OPTION_WORD,
    OPTION_FILE,   /* an input, which is relative to the INI file and has a checksum */
    OPTION_WORDS,  /* each use adds one */
    OPTION_CHOICE, /* stored as `least` plus its place among the choices */
    OPTION_EITHER, /* a number, or a choice or complex number if it has choices; as text */
    OPTION_ANY,    /* a word or a number; not stored */
    OPTION_REAL,
    OPTION_WHOLE,
} option_type;

typedef struct option_row option_row;
struct option_row {
    const char *name;     /* with a final dot, it stands for all keys that start so */
    const char *argument; /* for help; NULL for a flag */
    unsigned uses;
    const char *help; /* if there are choices, a noun phrase for what is chosen */
    option_type type;
    size_t offset, bytes; /* of its field in a harness_request; no bytes if it has none */
    double least, most;
    const char *choices; /* the only words allowed, as "a, b, c" */
    const char *initial; /* the default, as it would be typed */
    const char *heading; /* in reports; NULL: the name */
    /* What else a value must do or pass; and the words to offer for such an option. */
    bool (*take)(harness_request *request, const option_row *row, const char *text,
                 expwalk_error *error);
    word_list (*offer)(void);
};

/* Ends with a NULL name. An abbreviation means the first row that it fits, so add rows last. */
extern const option_row option_rows[];

const option_row *option_find(const char *key); /* NULL if there is none */

#define option_on_line(row, command) ((row)->uses & 1U << (command) && !((row)->uses & INI_ONLY))

/* The words that the option takes, if they can be listed; and the same as "a, b or c". */
word_list option_words(const option_row *row);
const char *option_alternatives(const option_row *row);

#endif

/* Option tables. A command lists its options once; parsing, --help and the manual page all
 * come from that list. Each option fills one field of the command's settings. */
#ifndef PFLOW_CLI_OPTIONS_H
#define PFLOW_CLI_OPTIONS_H

#include <pflow/pflow.h>

/* What an option takes, and the type of its field. */
typedef enum OptionKind {
    OPTION_FLAG,    /* bool */
    OPTION_TEXT,    /* const char * */
    OPTION_INTEGER, /* int64_t, from `least` to `most` */
    OPTION_REAL,    /* double, finite */
    OPTION_CHOICE,  /* int: the index at which `choice` returns the word */
    OPTION_TABLE    /* not an option: includes `table`, whose settings struct is the field */
} OptionKind;

/* A table ends with {0}. Write entries with designators:
 *     {.name = "seed", .kind = OPTION_INTEGER, .field = offsetof(Settings, seed), .value = "N",
 *      .most = INT64_MAX, .help = "seed the generator; default 1"} */
typedef struct Option {
    const char *name; /* without its dashes; for OPTION_TABLE, a heading for the help */
    char letter;      /* the short form, if any */
    OptionKind kind;
    size_t field;      /* an offset into the settings */
    const char *value; /* what the help calls the value, such as "FILE" */
    const char *help;  /* a phrase; it is wrapped when printed */

    int64_t least, most;
    const char *(*choice)(size_t index); /* NULL past the last word */
    const char *implied;                 /* if set, the value is optional and this is its default */
    bool stands_alone;                   /* like --list-algorithms, it needs no operands */
    const struct Option *table;          /* which may not include another */
} Option;

enum { MAX_OPERANDS = 8 };

/* What a command line holds besides the settings. */
typedef struct Arguments {
    const char *operands[MAX_OPERANDS]; /* NULL after the last */
    int operand_count;                  /* may exceed what the array keeps */
    bool wants_help, wants_version, stands_alone;
} Arguments;

/* Parses NULL-terminated `words`, where options go anywhere before a "--". */
pflow_status pf_parse_options(const Option *table, char **words, void *settings,
                              Arguments *arguments, pflow_error *error);

/* A lone "-" is an operand. */
bool pf_is_option(const char *word);

/* Whether the option words[0] is in `table` and takes words[1] as its value. */
bool pf_takes_next_word(const Option *table, char *const *words);

/* "a, b or c", cut short if it must be. */
void pf_list_choices(const char *(*choice)(size_t index), char *text, size_t room);

#endif

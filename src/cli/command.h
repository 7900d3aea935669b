/* Commands. Each file cli/commands/NAME.c defines one, as `const Command pf_NAME_command`. */
#ifndef PFLOW_CLI_COMMAND_H
#define PFLOW_CLI_COMMAND_H

#include "cli/options.h"

typedef struct Command {
    const char *name;
    const char *operands; /* for the usage line: "FILE SOLUTION" */
    int least_operands, most_operands;
    const char *summary;     /* a phrase for the list of commands */
    const char *description; /* paragraphs, a line each; a line that starts with a space is
                                printed as it is */
    const Option *options;
    const void *defaults; /* the settings before any option is read */
    size_t settings_size;

    /* `operands` ends with NULL. The caller prints the error and turns the status into the
     * exit status, and checks that whatever went through stdout was written. */
    pflow_status (*run)(const void *settings, const char *const *operands, pflow_error *error);
} Command;

/* The commands in the order of the help, the default one first; NULL past the last. */
const Command *pf_command(size_t index);

/* NULL if there is none of that name. */
const Command *pf_command_named(const char *name);

/* The command that a command line, without the program's name, asks for. If the line names it,
 * that word is taken out. */
const Command *pf_choose_command(char **words);

/* The name of the command that `word` may be a slip for, or NULL. */
const char *pf_guess_command(const char *word);

/* PFLOW_INVALID, with a message that `word` is no command. */
pflow_status pf_refuse_command(const char *word, pflow_error *error);

#endif

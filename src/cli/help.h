/* --help and the manual page, both made from the tables of commands and options. */
#ifndef PFLOW_CLI_HELP_H
#define PFLOW_CLI_HELP_H

#include "cli/command.h"

/* The default command's help also lists the other commands. */
void pf_print_help(const Command *command);

void pf_print_version(void);

/* pflow(1), in roff. */
void pf_print_manual(void);

/* "-t, --threads N" or "--cut[=SIDE]". */
void pf_spell_option(const Option *option, char *text, size_t room);

/* The option's help, followed by its choices if it has any. */
void pf_describe_option(const Option *option, char *text, size_t room);

#endif

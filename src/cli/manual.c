/* Writes the manual page from the tables, so that it cannot fall behind the program. */
#include "cli/exit_status.h"
#include "cli/help.h"

#include <stdio.h>
#include <string.h>

/* Prints `text` up to its first newline, as a line that roff takes literally. */
static void print_line(const char *text) {
    fputs("\\&", stdout);
    for (; *text && *text != '\n'; text++) {
        if (*text == '-')
            fputs("\\-", stdout);
        else if (*text == '\\')
            fputs("\\e", stdout);
        else if (*text == '\'')
            fputs("\\(aq", stdout);
        else
            putchar(*text);
    }
    putchar('\n');
}

static void print_description(const char *text) {
    bool after_verbatim = false;
    while (*text) {
        bool verbatim = text[0] == ' ';
        if (!verbatim || !after_verbatim)
            puts(verbatim ? ".PP\n.nf" : ".fi\n.PP");
        print_line(text);
        after_verbatim = verbatim;
        text += strcspn(text, "\n");
        text += strspn(text, "\n");
    }
    puts(".fi");
}

/* Leaves out the tables that `table` includes. */
static void print_options(const Option *table) {
    for (const Option *option = table; option->name; option++) {
        if (option->kind == OPTION_TABLE)
            continue;
        char text[1024];
        fputs(".TP\n.B ", stdout);
        pf_spell_option(option, text, sizeof text);
        print_line(text);
        pf_describe_option(option, text, sizeof text);
        print_line(text);
    }
}

/* The first entry, in any command, that includes `table`. */
static const Option *first_inclusion(const Option *table) {
    for (size_t i = 0; pf_command(i); i++)
        for (const Option *entry = pf_command(i)->options; entry->name; entry++)
            if (entry->table == table)
                return entry;
    return NULL;
}

static void print_command(const Command *command) {
    printf(".SS pflow %s %s\n", command->name, command->operands);
    print_description(command->description);
    print_options(command->options);
    for (const Option *entry = command->options; entry->name; entry++) {
        if (entry->kind != OPTION_TABLE)
            continue;
        bool is_new = first_inclusion(entry->table) == entry;
        printf(".PP\n%s%s\n", entry->name, is_new ? ":" : " as above.");
        if (is_new)
            print_options(entry->table);
    }
}

void pf_print_manual(void) {
    puts(".TH PFLOW 1 \"\" \"pflow " PFLOW_VERSION "\" \"User Commands\"\n"
         ".SH NAME\n"
         "pflow \\- exact maximum flows and minimum cuts on many threads\n"
         ".SH SYNOPSIS");
    for (size_t i = 0; pf_command(i); i++)
        printf(".B pflow %s%s%s\n[OPTIONS] %s\n.br\n", i ? "" : "[", pf_command(i)->name,
               i ? "" : "]", pf_command(i)->operands);

    puts(".SH DESCRIPTION\n"
         "Options go anywhere on the line, and \\-\\- ends them.\n"
         "Every command takes \\-\\-help and \\-\\-version.\n"
         "Results go to standard output; warnings, errors and progress to standard error.\n"
         ".SH COMMANDS");
    for (size_t i = 0; pf_command(i); i++)
        print_command(pf_command(i));

    puts(".SH ENVIRONMENT\n"
         ".TP\n.B OMP_NUM_THREADS\n"
         "The number of threads when \\-\\-threads is not given.\n"
         ".SH EXIT STATUS");
    for (const ExitStatus *status = pf_exit_statuses; status->meaning; status++)
        printf(".TP\n.B %d\n%s\n", status->code, status->meaning);
}

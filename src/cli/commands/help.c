/* The text of --help and --version, and the help command. */
#include "cli/help.h"

#include "cli/exit_status.h"

#include <stdio.h>
#include <string.h>

#ifdef PFLOW_WITH_JEMALLOC
#include <jemalloc/jemalloc.h>
#endif

enum { PAGE_WIDTH = 80, OPTION_COLUMN = 28, COMMAND_COLUMN = 14 };

/* Prints `text` up to its first newline, from column `indent`, where the cursor stands. */
static void print_wrapped(const char *text, int indent) {
    int column = indent;
    while (*text && *text != '\n') {
        int length = (int)strcspn(text, " \n");
        if (column > indent && column + 1 + length > PAGE_WIDTH)
            column = printf("\n%*s", indent, "") - 1;
        column += printf("%s%.*s", column > indent ? " " : "", length, text);
        text += length;
        text += strspn(text, " ");
    }
    putchar('\n');
}

static void print_entry(const char *term, const char *text, int column) {
    int used = printf("  %s", term);
    if (used + 2 > column) {
        putchar('\n');
        used = 0;
    }
    printf("%*s", column - used, "");
    print_wrapped(text, column);
}

static void print_description(const char *text) {
    bool after_verbatim = false;
    while (*text) {
        int length = (int)strcspn(text, "\n");
        bool verbatim = text[0] == ' ';
        if (!verbatim || !after_verbatim)
            putchar('\n');
        if (verbatim)
            printf("%.*s\n", length, text);
        else
            print_wrapped(text, 0);
        after_verbatim = verbatim;
        text += length;
        text += strspn(text, "\n");
    }
}

void pf_spell_option(const Option *option, char *text, size_t room) {
    char letter[8] = "";
    if (option->letter)
        snprintf(letter, sizeof letter, "-%c, ", option->letter);
    if (option->kind == OPTION_FLAG)
        snprintf(text, room, "%s--%s", letter, option->name);
    else if (option->implied)
        snprintf(text, room, "%s--%s[=%s]", letter, option->name, option->value);
    else
        snprintf(text, room, "%s--%s %s", letter, option->name, option->value);
}

void pf_describe_option(const Option *option, char *text, size_t room) {
    if (option->kind != OPTION_CHOICE) {
        snprintf(text, room, "%s", option->help);
        return;
    }
    size_t used = (size_t)snprintf(text, room, "%s; %s is ", option->help, option->value);
    if (used < room)
        pf_list_choices(option->choice, text + used, room - used);
}

/* Leaves out the tables that `table` includes. */
static void print_options(const Option *table) {
    for (const Option *option = table; option->name; option++) {
        if (option->kind == OPTION_TABLE)
            continue;
        char term[128] = "    ", text[1024];
        size_t indent = option->letter ? 0 : strlen(term);
        pf_spell_option(option, term + indent, sizeof term - indent);
        pf_describe_option(option, text, sizeof text);
        print_entry(term, text, OPTION_COLUMN);
    }
}

static void print_overview(void) {
    puts("\nCommands (see pflow COMMAND --help):");
    for (size_t i = 0; pf_command(i); i++)
        print_entry(pf_command(i)->name, pf_command(i)->summary, COMMAND_COLUMN);
    puts("\nExit status:");
    for (const ExitStatus *status = pf_exit_statuses; status->meaning; status++)
        printf("  %-5d%s\n", status->code, status->meaning);
}

void pf_print_help(const Command *command) {
    bool is_default = command == pf_command(0);
    printf("Usage: pflow %s%s%s [OPTIONS] %s\n", is_default ? "[" : "", command->name,
           is_default ? "]" : "", command->operands);
    print_description(command->description);

    puts("\nOptions:");
    print_options(command->options);
    print_entry("-h, --help", "print this help", OPTION_COLUMN);
    print_entry("-V, --version", "print the version", OPTION_COLUMN);
    for (const Option *entry = command->options; entry->name; entry++)
        if (entry->kind == OPTION_TABLE) {
            printf("\n%s:\n", entry->name);
            print_options(entry->table);
        }
    if (is_default)
        print_overview();
}

void pf_print_version(void) {
    printf("pflow %s\n", PFLOW_VERSION);
#ifdef PFLOW_WITH_JEMALLOC
    const char *version;
    size_t size = sizeof version;
    if (mallctl("version", &version, &size, NULL, 0) == 0)
        printf("allocator: jemalloc %.*s\n", (int)strcspn(version, "-"), version);
#endif
}

typedef struct Settings {
    bool manual;
} Settings;

static const Option options[] = {
    {.name = "man", .field = offsetof(Settings, manual), .help = "print the manual page, in roff"},
    {0},
};

static pflow_status run(const void *given, const char *const *operands, pflow_error *error) {
    const Settings *settings = given;
    const Command *command = operands[0] ? pf_command_named(operands[0]) : pf_command(0);
    if (!command)
        return pf_refuse_command(operands[0], error);
    if (settings->manual)
        pf_print_manual();
    else
        pf_print_help(command);
    return PFLOW_OK;
}

const Command pf_help_command = {
    .name = "help",
    .operands = "[COMMAND]",
    .most_operands = 1,
    .summary = "explain a command",
    .description = "Explains a command and its options.",
    .options = options,
    .defaults = &(const Settings){0},
    .settings_size = sizeof(Settings),
    .run = run,
};

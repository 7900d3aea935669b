/* The table of commands, and finding one in it. */
#include "cli/command.h"

#include "base/error.h"
#include "cli/spelling.h"

#include <string.h>

/* The build lists the files of cli/commands in commands.inc. */
#define COMMAND(name) extern const Command pf_##name##_command;
#include "commands.inc"
#undef COMMAND

#define COMMAND(name) &pf_##name##_command,
static const Command *const commands[] = {
#include "commands.inc"
    NULL,
};
#undef COMMAND

const Command *pf_command(size_t index) {
    return commands[index];
}

const Command *pf_command_named(const char *name) {
    for (size_t i = 0; commands[i]; i++)
        if (strcmp(commands[i]->name, name) == 0)
            return commands[i];
    return NULL;
}

/* Which word is the first operand depends on which options take values, and so on the command. */
static char **first_operand(const Command *command, char **words) {
    for (; *words && strcmp(*words, "--") != 0; words++) {
        if (!pf_is_option(*words))
            return words;
        if (pf_takes_next_word(command->options, words) ||
            pf_takes_next_word(commands[0]->options, words))
            words++;
    }
    return NULL;
}

const Command *pf_choose_command(char **words) {
    for (size_t i = 0; commands[i]; i++) {
        char **word = first_operand(commands[i], words);
        if (!word || strcmp(*word, commands[i]->name) != 0)
            continue;
        for (; *word; word++)
            word[0] = word[1];
        return commands[i];
    }
    return commands[0];
}

const char *pf_guess_command(const char *word) {
    Guess guess = {.typed = word, .length = strlen(word)};
    for (size_t i = 0; commands[i]; i++)
        pf_consider(&guess, commands[i]->name);
    return guess.best;
}

pflow_status pf_refuse_command(const char *word, pflow_error *error) {
    const char *meant = pf_guess_command(word);
    if (meant)
        return pf_fail(error, PFLOW_INVALID, "unknown command '%s'; did you mean '%s'?", word,
                       meant);
    return pf_fail(error, PFLOW_INVALID, "unknown command '%s'", word);
}

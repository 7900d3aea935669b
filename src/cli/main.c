/* The pflow program: chooses a command, parses its options, runs it, and reports how it ended. */
#include "base/error.h"
#include "cli/exit_status.h"
#include "cli/help.h"
#include "cli/signals.h"
#include "cli/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static pflow_status check_operands(const Command *command, const Arguments *arguments,
                                   pflow_error *error) {
    int count = arguments->operand_count;
    const char *first = arguments->operands[0];
    bool may_be_a_command = command == pf_command(0) && first && access(first, F_OK) != 0 &&
                            !strpbrk(first, "./") && strcmp(first, "-") != 0;
    if (may_be_a_command && (count > command->most_operands || pf_guess_command(first)))
        return pf_refuse_command(first, error);
    if (count < command->least_operands && !arguments->stands_alone)
        return pf_fail(error, PFLOW_INVALID, "too few arguments: %s takes %s", command->name,
                       command->operands);
    if (count > command->most_operands)
        return pf_fail(error, PFLOW_INVALID, "unexpected argument '%s': %s takes %s",
                       arguments->operands[command->most_operands], command->name,
                       command->operands);
    return PFLOW_OK;
}

static pflow_status flush_standard_output(pflow_error *error) {
    if (fflush(stdout) == 0 && !ferror(stdout))
        return PFLOW_OK;
    return pf_fail(error, PFLOW_IO, "cannot write to standard output: %s", strerror(errno));
}

static pflow_status run(const Command *command, char **words, void *settings) {
    pflow_error error = {""};
    Arguments arguments;
    pflow_status status = pf_parse_options(command->options, words, settings, &arguments, &error);
    if (status == PFLOW_OK && !arguments.wants_help && !arguments.wants_version)
        status = check_operands(command, &arguments, &error);
    if (status != PFLOW_OK) {
        bool is_default = command == pf_command(0);
        pf_tell("%s\nTry 'pflow %s%s--help'.", error.message, is_default ? "" : command->name,
                is_default ? "" : " ");
        return status;
    }

    if (arguments.wants_help)
        pf_print_help(command);
    else if (arguments.wants_version)
        pf_print_version();
    else
        status = command->run(settings, arguments.operands, &error);
    pf_clear_progress();
    if (status == PFLOW_OK)
        status = flush_standard_output(&error);
    if (status != PFLOW_OK)
        pf_tell("%s%s", status == PFLOW_REJECTED ? "verification failed: " : "", error.message);
    return status;
}

/* A file opened later would take the number of a closed standard stream, and get what is printed
 * there. The stand-in is open the wrong way round, so that using the stream still fails. */
static void occupy_closed_streams(void) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

int main(int argc, char **argv) {
    occupy_closed_streams();
    pf_terminal_start();
    pf_guard_run();
    char **words = argv + (argc > 0);
    const Command *command = pf_choose_command(words);
    void *settings = malloc(command->settings_size);
    if (!settings) {
        pf_tell("out of memory");
        return STATUS_NO_RESOURCE;
    }
    memcpy(settings, command->defaults, command->settings_size);
    pflow_status status = run(command, words, settings);
    free(settings);
    pf_finish_run();
    return pf_exit_status(status);
}

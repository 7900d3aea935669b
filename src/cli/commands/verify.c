/* pflow verify: checks a solution from any solver against its network. */
#include "base/error.h"
#include "base/memory.h"
#include "base/number.h"
#include "cli/command.h"
#include "cli/input.h"
#include "cli/terminal.h"
#include "io/solution_reader.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

typedef struct Settings {
    int64_t threads;
    InputSettings input;
} Settings;

static const Option option_table[] = {
    THREADS_OPTION(offsetof(Settings, threads)),
    INPUT_OPTIONS(offsetof(Settings, input)),
    {0},
};

static pflow_status read_claim(int descriptor, const char *path, const pflow_input *input,
                               int threads, Claim *claim, pflow_error *error) {
    pflow_read_options *options;
    pflow_status status = pf_make_read_options(&(InputSettings){0}, threads, &options, error);
    if (status == PFLOW_OK)
        status = pf_read_claim(descriptor, pf_input_name(path), input, options, claim, error);
    pflow_read_options_destroy(options);
    return status;
}

static pflow_status check_claim(const Claim *claim, const pflow_input *input, int threads,
                                pflow_error *error) {
    pflow_options *options = NULL;
    pflow_status status = pflow_options_create(&options, error);
    if (status == PFLOW_OK) {
        pflow_options_set_progress(options, pf_show_progress, NULL);
        status = pflow_options_set_threads(options, threads, error);
    }
    if (status == PFLOW_OK)
        status = pf_verify_claim(pflow_input_network(input), claim, options, error);
    pflow_options_destroy(options);
    return status;
}

static pflow_status print_verdict(const Claim *claim, pflow_error *error) {
    char *value = pf_number_text(claim->value, claim->unit);
    if (!value)
        return pf_out_of_memory(pf_number_room(claim->unit), "the value", error);
    pf_clear_progress();
    printf("s %s\nc verified: %s\n", value, pf_claim_checks(claim));
    pf_free(value);
    return PFLOW_OK;
}

static pflow_status run(const void *given, const char *const *operands, pflow_error *error) {
    const Settings *settings = given;
    const char *network_path = operands[0], *solution_path = operands[1];
    int threads = (int)settings->threads;
    if (strcmp(network_path, "-") == 0 && strcmp(solution_path, "-") == 0)
        return pf_fail(error, PFLOW_INVALID, "FILE and SOLUTION cannot both be standard input");
    int solution_file;
    pflow_status status = pf_open_input(solution_path, &solution_file, error);
    if (status != PFLOW_OK)
        return status;

    pflow_input *input = NULL;
    Claim claim = {0};
    status = pf_read_input(network_path, &settings->input, threads, &input, error);
    if (status == PFLOW_OK)
        status = read_claim(solution_file, solution_path, input, threads, &claim, error);
    if (status == PFLOW_OK)
        status = check_claim(&claim, input, threads, error);
    if (status == PFLOW_OK)
        status = print_verdict(&claim, error);
    pf_claim_free(&claim);
    pflow_input_destroy(input);
    close(solution_file);
    return status;
}

const Command pf_verify_command = {
    .name = "verify",
    .operands = "FILE SOLUTION",
    .least_operands = 2,
    .most_operands = 2,
    .summary = "check anyone's solution",
    .description =
        "Checks that SOLUTION is a maximum flow of the network in FILE, and exits with status 1, "
        "naming the first fault, if it is not. Either file may be - for standard input.\n"
        "SOLUTION has an s line with the value, and may have f lines with flows and n lines with "
        "the source side of a cut. If it has no flows, FILE is solved and that answer is checked "
        "first.",
    .options = option_table,
    .defaults = &(const Settings){0},
    .settings_size = sizeof(Settings),
    .run = run,
};

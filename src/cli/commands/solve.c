/* pflow solve: read, solve, verify if asked, and report. */
#include "cli/command.h"
#include "cli/input.h"
#include "cli/report.h"
#include "cli/terminal.h"
#include "io/solution_reader.h"

#include <stdio.h>

enum { NO_CUT = -1 };

typedef struct Settings {
    int64_t threads;
    int cut; /* a pflow_side, or NO_CUT */
    int algorithm;
    bool flow, verify, list_algorithms, json, quiet;
    const char *output;
    InputSettings input;
} Settings;

static const char *side_name(size_t side) {
    return side == PFLOW_SMALLEST ? "smallest" : side == PFLOW_LARGEST ? "largest" : NULL;
}

static const Option option_table[] = {
    THREADS_OPTION(offsetof(Settings, threads)),
    {.name = "cut",
     .kind = OPTION_CHOICE,
     .field = offsetof(Settings, cut),
     .value = "SIDE",
     .choice = side_name,
     .implied = "smallest",
     .help = "print the source side of a minimum cut, by default the smallest"},
    {.name = "flow", .field = offsetof(Settings, flow), .help = "print a maximum flow"},
    {.name = "verify",
     .field = offsetof(Settings, verify),
     .help = "check the answer against the input, independently of the solver"},
    {.name = "algorithm",
     .kind = OPTION_CHOICE,
     .field = offsetof(Settings, algorithm),
     .value = "NAME",
     .choice = pflow_algorithm_name,
     .help = "solve by this method, by default pseudoflow"},
    {.name = "list-algorithms",
     .field = offsetof(Settings, list_algorithms),
     .stands_alone = true,
     .help = "describe the algorithms, one a line"},
    {.name = "json",
     .field = offsetof(Settings, json),
     .help = "print one JSON object instead of lines"},
    {.name = "quiet",
     .letter = 'q',
     .field = offsetof(Settings, quiet),
     .help = "leave out the comment lines"},
    OUTPUT_OPTION(offsetof(Settings, output)),
    INPUT_OPTIONS(offsetof(Settings, input)),
    {0},
};

static void list_algorithms(void) {
    for (size_t i = 0; pflow_algorithm_name(i); i++)
        printf("%-20s %s\n", pflow_algorithm_name(i), pflow_algorithm_summary(i));
}

static pflow_status configure(const Settings *settings, pflow_options *options,
                              pflow_error *error) {
    pflow_options_set_flows(options, settings->flow || settings->verify);
    pflow_options_set_progress(options, pf_show_progress, NULL);
    pflow_status status = pflow_options_set_threads(options, (int)settings->threads, error);
    if (status == PFLOW_OK)
        status = pflow_options_set_algorithm(
            options, pflow_algorithm_name((size_t)settings->algorithm), error);
    if (status == PFLOW_OK && settings->cut != NO_CUT)
        status = pflow_options_set_side(options, (pflow_side)settings->cut, error);
    return status;
}

static pflow_status verify(Report *report, const pflow_options *options, pflow_error *error) {
    double started = pf_run_seconds();
    Claim claim = pf_claim_of(report->solution);
    claim.naming = pf_input_naming(report->input);
    pflow_status status =
        pf_verify_claim(pflow_input_network(report->input), &claim, options, error);
    report->verified = pf_claim_checks(&claim);
    report->verify_seconds = pf_run_seconds() - started;
    return status;
}

static pflow_status solve(const Settings *settings, Report *report, const Output *output,
                          pflow_error *error) {
    pflow_options *options = NULL;
    pflow_solution *solution = NULL;
    pflow_status status = pflow_options_create(&options, error);
    if (status == PFLOW_OK)
        status = configure(settings, options, error);
    if (status == PFLOW_OK)
        status = pflow_solve(pflow_input_network(report->input), options, &solution, error);
    report->solution = solution;
    if (status == PFLOW_OK && pflow_error_bound(solution) > 0)
        pf_tell("warning: floating-point capacities were rounded; the value is within %g of exact",
                pflow_error_bound(solution));
    if (status == PFLOW_OK && settings->verify)
        status = verify(report, options, error);
    if (status == PFLOW_OK)
        status = pf_write_report(report, output, error);
    pflow_solution_destroy(solution);
    pflow_options_destroy(options);
    return status;
}

static pflow_status run(const void *given, const char *const *operands, pflow_error *error) {
    const Settings *settings = given;
    if (settings->list_algorithms) {
        list_algorithms();
        return PFLOW_OK;
    }
    Output output;
    pflow_status status = pf_output_open(&output, settings->output, operands[0], error);
    if (status != PFLOW_OK)
        return status;

    pflow_input *input = NULL;
    double started = pf_run_seconds();
    status = pf_read_input(operands[0], &settings->input, (int)settings->threads, &input, error);
    Report report = {
        .input = input,
        .algorithm = pflow_algorithm_name((size_t)settings->algorithm),
        .side = settings->cut == NO_CUT ? NULL : side_name((size_t)settings->cut),
        .with_flows = settings->flow,
        .as_json = settings->json,
        .without_comments = settings->quiet,
        .read_seconds = pf_run_seconds() - started,
    };
    if (status == PFLOW_OK)
        status = solve(settings, &report, &output, error);
    pflow_input_destroy(input);
    return pf_output_close(&output, status, error);
}

const Command pf_solve_command = {
    .name = "solve",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "find a maximum flow and a minimum cut (the default)",
    .description =
        "Finds the exact value of a maximum flow and of a minimum cut. FILE is DIMACS, binary BK "
        "or an edge list, plain or compressed with gzip or zstd; - is standard input. The result "
        "is made of these lines:\n"
        "  c ...              a comment: sizes, counters, times\n"
        "  s VALUE            the value\n"
        "  n ID               with --cut: a node on the source side\n"
        "  f TAIL HEAD FLOW   with --flow: one for each arc, in input order\n"
        "For example:\n"
        "  pflow -t 8 --cut --verify big.max\n"
        "  pflow --source A --sink B --undirected --flow roads.csv",
    .options = option_table,
    .defaults = &(const Settings){.cut = NO_CUT},
    .settings_size = sizeof(Settings),
    .run = run,
};

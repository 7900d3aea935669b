/* pflow solve: read, solve, verify if asked, and report. */
#include "solve/solve.h"
#include "base/error.h"
#include "cli/command.h"
#include "cli/solve/findings.h"
#include "cli/terminal.h"
#include "cli/variants.h"
#include "io/solution_reader.h"

#include <string.h>
#include <unistd.h>

enum { NO_CUT = -1, NOT_GIVEN = -1 };

typedef struct Settings {
    int cut; /* a pflow_side, or NO_CUT */
    int algorithm;
    double epsilon;
    int64_t seed;
    bool flow, paths, sample, list_algorithms;
    const char *start;
    VariantSettings variant;
    JobSettings job;
} Settings;

static const Option option_table[] = {
    {.name = "cut",
     .kind = OPTION_CHOICE,
     .field = offsetof(Settings, cut),
     .value = "SIDE",
     .choice = pf_side_choice,
     .implied = "smallest",
     .help = "print the source side of a minimum cut, by default the smallest"},
    {.name = "flow", .field = offsetof(Settings, flow), .help = "print a maximum flow"},
    {.name = "paths",
     .field = offsetof(Settings, paths),
     .help = "print a maximum flow as paths from the source to the sink, and cycles"},
    {.name = "start",
     .kind = OPTION_TEXT,
     .field = offsetof(Settings, start),
     .value = "SOLUTION",
     .help = "start from the flows in this file, which may be for an earlier form of the network"},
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
    {.name = "epsilon",
     .kind = OPTION_REAL,
     .field = offsetof(Settings, epsilon),
     .value = "E",
     .help = "stop at a flow and a cut within 1 + E of each other, by goldberg-rao"},
    {.name = "sample",
     .field = offsetof(Settings, sample),
     .help = "with --epsilon, on an undirected graph: find only a cut, from a random sample of the "
             "edges"},
    {.name = "seed",
     .kind = OPTION_INTEGER,
     .field = offsetof(Settings, seed),
     .value = "N",
     .most = INT64_MAX,
     .help = "seed the sample; default 1"},
    JOB_OPTIONS(offsetof(Settings, job),
                "check the answer against the input, independently of the solver"),
    VARIANT_OPTIONS(offsetof(Settings, variant)),
    INPUT_OPTIONS(offsetof(Settings, job.input)),
    {0},
};

static const char *algorithm_of(const Settings *settings) {
    if (settings->algorithm != NOT_GIVEN)
        return pflow_algorithm_name((size_t)settings->algorithm);
    return settings->epsilon != 0 ? "goldberg-rao" : pflow_algorithm_name(0);
}

static bool needs_flows(const Settings *settings) {
    return settings->flow || settings->paths || settings->job.verify;
}

static pflow_status check_usage(const Settings *settings, const char *path, pflow_error *error) {
    const char *fault = NULL;
    if (settings->sample && settings->epsilon == 0)
        fault = "--sample needs an --epsilon above 0";
    else if (settings->sample && (needs_flows(settings) || settings->start))
        fault = "--sample finds a cut and no flow, so it cannot go with --flow, --paths, --verify "
                "or --start";
    else if (settings->seed != NOT_GIVEN && !settings->sample)
        fault = "--seed is for --sample";
    else if (settings->variant.init && (settings->start || settings->sample))
        fault = "--init cannot go with --start or --sample";
    else if (settings->start && strcmp(settings->start, "-") == 0 && strcmp(path, "-") == 0)
        fault = "FILE and --start cannot both be standard input";
    return fault ? pf_fail(error, PFLOW_INVALID, "%s", fault) : PFLOW_OK;
}

static pflow_status configure(const Settings *settings, pflow_options *options,
                              pflow_error *error) {
    pflow_options_set_flows(options, needs_flows(settings));
    pflow_status status = pflow_options_set_algorithm(options, algorithm_of(settings), error);
    if (status == PFLOW_OK)
        status = pf_apply_variant(&settings->variant, options, error);
    if (status == PFLOW_OK)
        status = pflow_options_set_epsilon(options, settings->epsilon, error);
    if (status == PFLOW_OK && settings->cut != NO_CUT)
        status = pflow_options_set_side(options, (pflow_side)settings->cut, error);
    return status;
}

static pflow_status read_start(const Settings *settings, int descriptor, const pflow_input *input,
                               Claim *start, pflow_error *error) {
    pflow_read_options *options;
    pflow_status status =
        pf_make_read_options(&(InputSettings){0}, (int)settings->job.threads, &options, error);
    if (status == PFLOW_OK)
        status =
            pf_read_start(descriptor, pf_input_name(settings->start), input, options, start, error);
    pflow_read_options_destroy(options);
    return status;
}

/* The start is opened first, so that a bad path fails at once. The output may replace it. */
static pflow_status read_files(Job *job, const Settings *settings, pflow_input **input,
                               Claim *start, pflow_error *error) {
    int descriptor = -1;
    pflow_status status =
        settings->start ? pf_open_input(settings->start, &descriptor, error) : PFLOW_OK;
    if (status != PFLOW_OK)
        return status;
    status = pf_job_read_network(job, input, error);
    if (status == PFLOW_OK && settings->start)
        status = read_start(settings, descriptor, *input, start, error);
    if (settings->start)
        close(descriptor);
    pf_watch_stop(&job->watch);
    return status;
}

static pflow_status verify(Job *job, Findings *findings, pflow_error *error) {
    Claim claim = pf_claim_of(findings->solution);
    claim.naming = pf_input_naming(findings->input);
    pflow_status status =
        pf_verify_claim(pflow_input_network(findings->input), &claim, job->options, error);
    findings->checked = pf_claim_checks(&claim);
    pf_watch_stop(&job->watch);
    return status;
}

static pflow_status find_solution(const Settings *settings, const pflow_options *options,
                                  const Claim *start, Findings *findings, pflow_solution **solution,
                                  pflow_error *error) {
    const pflow_network *network = pflow_input_network(findings->input);
    uint64_t seed = settings->seed == NOT_GIVEN ? 1 : (uint64_t)settings->seed;
    if (settings->sample)
        return pflow_solve_sampled(network, options, seed, &findings->sampled_edges, solution,
                                   error);
    size_t count = start->has_flows ? pflow_arc_count(network) : 0;
    return pf_solve_from(network,
                         (Start){.flows = start->flows, .unit = start->unit, .count = count},
                         options, solution, error);
}

static pflow_status solve(Job *job, const Settings *settings, const Claim *start,
                          Findings *findings, pflow_error *error) {
    pflow_solution *solution = NULL;
    pflow_paths *paths = NULL;
    pflow_status status = find_solution(settings, job->options, start, findings, &solution, error);
    findings->solution = solution;
    if (status == PFLOW_OK && pflow_error_bound(solution) > 0)
        pf_tell("warning: floating-point capacities were rounded; the value is within %g of exact",
                pflow_error_bound(solution));
    if (status == PFLOW_OK && findings->side && (settings->sample || solution->gap > 0))
        findings->side = "approximate";
    if (status == PFLOW_OK && pf_job_begin_verifying(job))
        status = verify(job, findings, error);
    if (status == PFLOW_OK && settings->paths)
        status = pflow_decompose(pflow_input_network(findings->input), solution, job->options,
                                 &paths, error);
    findings->paths = paths;
    if (status == PFLOW_OK)
        pf_report_findings(job, findings);
    pflow_paths_destroy(paths);
    pflow_solution_destroy(solution);
    return status;
}

static pflow_status work(Job *job, void *context, pflow_error *error) {
    const Settings *settings = context;
    pflow_input *input = NULL;
    Claim start = {0};
    pflow_status status = configure(settings, job->options, error);
    if (status == PFLOW_OK)
        status = read_files(job, settings, &input, &start, error);
    Findings findings = {
        .input = input,
        .algorithm = algorithm_of(settings),
        .side = settings->cut == NO_CUT ? NULL : pf_side_choice((size_t)settings->cut),
        .with_flows = settings->flow,
        .epsilon = settings->epsilon,
        .is_sampled = settings->sample,
    };
    if (status == PFLOW_OK)
        status = solve(job, settings, &start, &findings, error);
    pf_claim_free(&start);
    pflow_input_destroy(input);
    return status;
}

static pflow_status run(const void *given, const char *const *operands, pflow_error *error) {
    Settings settings = *(const Settings *)given;
    if (settings.list_algorithms) {
        pf_list_algorithms(pflow_algorithm_name, pflow_algorithm_summary);
        return PFLOW_OK;
    }
    pflow_status status = check_usage(&settings, operands[0], error);
    return status == PFLOW_OK ? pf_run_job(&settings.job, operands, work, &settings, error)
                              : status;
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
        "  u CAPACITY         with --epsilon: the cut, which may be above the value\n"
        "  n ID               with --cut: a node on the source side\n"
        "  f TAIL HEAD FLOW   with --flow: one for each arc, in input order\n"
        "  p AMOUNT NODE...   with --paths: a path; and o for a cycle\n"
        "For example:\n"
        "  pflow -t 8 --cut --verify big.max\n"
        "  pflow --source A --sink B --undirected --flow roads.csv",
    .options = option_table,
    .defaults = &(const Settings){.cut = NO_CUT, .algorithm = NOT_GIVEN, .seed = NOT_GIVEN},
    .settings_size = sizeof(Settings),
    .run = run,
};

/* pflow global-cut: the lightest way to split a graph in two. */
#include "base/error.h"
#include "cli/command.h"
#include "cli/cuts/graph.h"
#include "cli/terminal.h"

#include <inttypes.h>
#include <math.h>

enum { NO_SEED = -1 };

typedef struct Settings {
    bool cut, directed, list_algorithms;
    int algorithm;
    int64_t seed, trials;
    double failure_probability; /* NAN unless it is given */
    CutSettings common;
} Settings;

static const Option option_table[] = {
    {.name = "cut",
     .field = offsetof(Settings, cut),
     .help = "print the side with fewer nodes; if directed, the side that the cut's arcs leave"},
    {.name = "directed",
     .field = offsetof(Settings, directed),
     .help = "count only the arcs that leave a side, as for a DIMACS \"p max\" file"},
    {.name = "algorithm",
     .kind = OPTION_CHOICE,
     .field = offsetof(Settings, algorithm),
     .value = "NAME",
     .choice = pflow_cut_algorithm_name,
     .help = "use this method; the default, pseudoflow, is exact"},
    {.name = "list-algorithms",
     .field = offsetof(Settings, list_algorithms),
     .stands_alone = true,
     .help = "describe the algorithms, one a line"},
    {.name = "seed",
     .kind = OPTION_INTEGER,
     .field = offsetof(Settings, seed),
     .value = "N",
     .most = INT64_MAX,
     .help = "seed a random algorithm; default 1"},
    {.name = "failure-probability",
     .kind = OPTION_REAL,
     .field = offsetof(Settings, failure_probability),
     .value = "P",
     .help = "make enough random trials to miss the minimum this rarely; default 1e-6"},
    {.name = "trials",
     .kind = OPTION_INTEGER,
     .field = offsetof(Settings, trials),
     .value = "N",
     .least = 1,
     .most = INT64_MAX,
     .help = "make N random trials instead"},
    CUT_OPTIONS(offsetof(Settings, common)),
    {0},
};

typedef struct Request {
    const Settings *settings;
    pflow_cut_method *method;
} Request;

static pflow_status configure(const Settings *settings, pflow_cut_method *method,
                              pflow_error *error) {
    bool has_probability = !isnan(settings->failure_probability);
    if (settings->directed && settings->common.undirected)
        return pf_fail(error, PFLOW_INVALID, "give --directed or --undirected, not both");
    if (has_probability && settings->trials)
        return pf_fail(error, PFLOW_INVALID, "give --failure-probability or --trials, not both");
    if (settings->algorithm == CUT_PSEUDOFLOW &&
        (has_probability || settings->trials || settings->seed != NO_SEED))
        pf_tell("warning: pseudoflow is exact, and takes no seed, trials or failure probability");
    if (settings->seed != NO_SEED)
        pflow_cut_method_set_seed(method, (uint64_t)settings->seed);
    pflow_cut_method_set_trials(method, (uint64_t)settings->trials);
    pflow_status status = pflow_cut_method_set_algorithm(
        method, pflow_cut_algorithm_name((size_t)settings->algorithm), error);
    if (status == PFLOW_OK && has_probability)
        status =
            pflow_cut_method_set_failure_probability(method, settings->failure_probability, error);
    return status;
}

static void report(Job *job, const Request *request, const CutGraph *graph,
                   const pflow_global_cut *cut) {
    Summary summary = {.value = cut->value_text,
                       .algorithm = pflow_cut_algorithm_name(request->method->algorithm),
                       .checked =
                           "the side has this weight, and flows show that no cut is lighter"};
    pf_begin_cut_report(job, &cut->summary, cut->directed, &summary);
    if (cut->trials) {
        pf_report_member(job, "seed", "%" PRIu64, request->method->seed);
        pf_report_member(job, "trials", "%" PRIu64, cut->trials);
        pf_report_member(job, "failure_probability", "%.17g", cut->failure_probability);
        pf_report_comment(job, "random seed=%" PRIu64 " trials=%" PRIu64 " failure_probability=%g",
                          request->method->seed, cut->trials, cut->failure_probability);
    }
    if (request->settings->cut)
        pf_report_cut_side(job, graph, cut->sides);
    pf_report_end(job, &summary);
}

static pflow_status find_cut(Job *job, void *context, pflow_error *error) {
    const Request *request = context;
    CutGraph graph = {0};
    pflow_global_cut *cut = NULL;
    pflow_status status = pf_read_cut_graph(job, &request->settings->common, &graph, error);
    pf_watch_stop(&job->watch);
    pflow_cut_method_set_directed(request->method,
                                  request->settings->directed || graph.has_directed_arcs);
    if (status == PFLOW_OK)
        status = pflow_find_global_cut(graph.network, request->method, job->options, &cut, error);
    if (status == PFLOW_OK && pf_job_begin_verifying(job))
        status = pflow_verify_global_cut(graph.network, cut, job->options, error);
    if (status == PFLOW_OK)
        report(job, request, &graph, cut);
    pflow_global_cut_destroy(cut);
    pflow_input_destroy(graph.input);
    return status;
}

static pflow_status run(const void *given, const char *const *operands, pflow_error *error) {
    Request request = {.settings = given};
    if (request.settings->list_algorithms) {
        pf_list_algorithms(pflow_cut_algorithm_name, pflow_cut_algorithm_summary);
        return PFLOW_OK;
    }
    pflow_status status = pflow_cut_method_create(&request.method, error);
    if (status == PFLOW_OK)
        status = configure(request.settings, request.method, error);
    if (status == PFLOW_OK)
        status = pf_run_job(&request.settings->common.job, operands, find_cut, &request, error);
    pflow_cut_method_destroy(request.method);
    return status;
}

const Command pf_global_cut_command = {
    .name = "global-cut",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "find the lightest cut of a graph, over all pairs of nodes",
    .description =
        "Splits the nodes into two sides with the least weight between them, which is 0 if the "
        "graph is not connected. FILE is METIS, NOIGEN, an edge list or DIMACS, plain or "
        "compressed; - is standard input. Only a DIMACS \"p max\" file is directed by default. The "
        "result is made of these lines:\n"
        "  c ...      a comment: sizes, trials, counters, times\n"
        "  s WEIGHT   the weight of the cut\n"
        "  n ID       with --cut: a node on one side\n"
        "For example:\n"
        "  pflow global-cut --cut --verify mesh.metis\n"
        "  pflow global-cut --directed streets.csv\n"
        "  pflow global-cut --algorithm karger-stein --seed 7 mesh.metis",
    .options = option_table,
    .defaults = &(const Settings){.seed = NO_SEED, .failure_probability = NAN},
    .settings_size = sizeof(Settings),
    .run = run,
};

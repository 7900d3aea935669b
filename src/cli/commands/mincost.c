/* pflow mincost: a flow of minimum cost, or the proof that there is none. */
#include "base/error.h"
#include "cli/command.h"
#include "cli/report.h"
#include "cli/terminal.h"
#include "problems/cost/solution.h"
#include "solve/handles.h"

enum { DEFAULT_ALGORITHM = -1 };

typedef struct Settings {
    int algorithm, side;
    bool flow, potentials, feasible, list_algorithms;
    JobSettings job;
} Settings;

static const Option option_table[] = {
    {.name = "flow", .field = offsetof(Settings, flow), .help = "print the flow on every arc"},
    {.name = "potentials",
     .field = offsetof(Settings, potentials),
     .help = "print the node potentials, which prove the flow optimal"},
    {.name = "feasible",
     .field = offsetof(Settings, feasible),
     .help = "take all costs as zero, and find any feasible flow by one maximum flow"},
    {.name = "algorithm",
     .kind = OPTION_CHOICE,
     .field = offsetof(Settings, algorithm),
     .value = "NAME",
     .choice = pflow_cost_algorithm_name,
     .help = "solve by this method, by default network-simplex"},
    {.name = "list-algorithms",
     .field = offsetof(Settings, list_algorithms),
     .stands_alone = true,
     .help = "describe the algorithms, one a line"},
    {.name = "cut",
     .kind = OPTION_CHOICE,
     .field = offsetof(Settings, side),
     .value = "SIDE",
     .choice = pf_side_choice,
     .implied = "smallest",
     .help = "of the cuts that are violated most, print the one with this side of surplus"},
    ALLOW_SHORT_OPTION(offsetof(Settings, job.input), "arcs"),
    JOB_OPTIONS(offsetof(Settings, job), "check the certificate, independently of the solver"),
    {0},
};

typedef struct Run {
    const Settings *settings;
    pflow_cost_network *network;
    pflow_cost_solution *solution;
} Run;

/* ---- The report ---- */

static void add_number(Wide number, Unit unit, Notation notation, Bytes *out) {
    add_field_break(notation, out);
    add_number_quote(notation, out);
    bytes_add_number(out, number, unit);
    add_number_quote(notation, out);
}

static void add_ends(const pflow_cost_network *network, size_t arc, Notation notation, Bytes *out) {
    bytes_add_count(out, pflow_cost_node_id(network, network->arcs.tails[arc]));
    add_field_break(notation, out);
    bytes_add_count(out, pflow_cost_node_id(network, network->arcs.heads[arc]));
}

static void add_flow(const void *context, size_t arc, Notation notation, Bytes *out) {
    const Run *run = context;
    add_ends(run->network, arc, notation, out);
    add_number(integer_at(run->solution->flows, arc), run->solution->flow_unit, notation, out);
}

static void add_potential(const void *context, size_t node, Notation notation, Bytes *out) {
    const Run *run = context;
    bytes_add_count(out, pflow_cost_node_id(run->network, (pflow_node)node));
    add_number(pf_cost_potential(run->solution, (pflow_node)node), run->solution->cost_unit,
               notation, out);
}

static void add_cut_node(const void *context, size_t index, Notation notation, Bytes *out) {
    (void)notation;
    const Run *run = context;
    bytes_add_count(out, pflow_cost_node_id(run->network, run->solution->cut.nodes[index]));
}

static void add_cycle_arc(const void *context, size_t index, Notation notation, Bytes *out) {
    const Run *run = context;
    add_ends(run->network, run->solution->cycle[index], notation, out);
    add_field_break(notation, out);
    bytes_add_count(out, run->solution->cycle[index] + 1);
}

static uint64_t counter(const void *solution, const char *name) {
    return pflow_cost_counter(solution, name);
}

static void report_certificate(Job *job, const Run *run) {
    const pflow_cost_solution *solution = run->solution;
    const pflow_violated_cut *cut = pflow_cost_violated_cut(solution);
    if (cut) {
        pf_report_member(job, "must", "\"%s\"", cut->must_send ? "send" : "receive");
        pf_report_member(job, "needed", "\"%s\"", cut->needed);
        pf_report_member(job, "allowed", "\"%s\"", cut->allowed);
        pf_report_list(job, &(ReportList){'n', "cut", cut->count, false, add_cut_node, NULL, run});
    }
    if (solution->cycle)
        pf_report_list(job, &(ReportList){'y', "cycle", solution->cycle_length, true, add_cycle_arc,
                                          NULL, run});
    if (run->settings->flow && !cut)
        pf_report_list(job, &(ReportList){'f', "flows", solution->arcs, true, add_flow, NULL, run});
    if (run->settings->potentials && solution->outcome == PFLOW_COST_OPTIMAL)
        pf_report_list(
            job, &(ReportList){'d', "potentials", solution->nodes, true, add_potential, NULL, run});
}

/* Why there is no optimum, and the status that stands for that; or PFLOW_OK. */
static pflow_status verdict(const pflow_cost_solution *solution, pflow_error *error) {
    const pflow_violated_cut *cut = pflow_cost_violated_cut(solution);
    if (cut)
        return pf_fail(error, PFLOW_UNBOUNDED,
                       "infeasible: a set of %zu node%s must %s %.200s, but its arcs allow %.200s",
                       cut->count, cut->count == 1 ? "" : "s", cut->must_send ? "send" : "receive",
                       cut->needed, cut->allowed);
    if (solution->cycle)
        return pf_fail(error, PFLOW_UNBOUNDED,
                       "unbounded: any amount can flow at a negative cost along %zu arc%s",
                       solution->cycle_length, solution->cycle_length == 1 ? "" : "s");
    return PFLOW_OK;
}

static void report(Job *job, const Run *run, const char *algorithm) {
    static const struct {
        const char *name, *checked;
    } outcomes[] = {
        [PFLOW_COST_OPTIMAL] = {"optimal", "bounds, supplies, complementary slackness, and cost"},
        [PFLOW_COST_FEASIBLE] = {"feasible", "bounds and supplies"},
        [PFLOW_COST_INFEASIBLE] = {"infeasible", "the cut is violated"},
        [PFLOW_COST_UNBOUNDED] = {"unbounded", "a flow, and a negative cycle without a bound"},
    };
    const pflow_cost_solution *solution = run->solution;
    pflow_error reason;
    Summary summary = {.value = pflow_cost_value_text(solution),
                       .nodes = solution->nodes,
                       .arcs = solution->arcs,
                       .algorithm = algorithm,
                       .threads = pf_thread_count(job->options),
                       .checked = outcomes[solution->outcome].checked,
                       .seconds = solution->seconds,
                       .own_counters = {pflow_cost_counter_name, counter, solution}};
    pf_report_begin(job, &summary);
    pf_report_heading(job, &summary);
    pf_report_member(job, "outcome", "\"%s\"", outcomes[solution->outcome].name);
    if (verdict(solution, &reason) == PFLOW_OK)
        pf_report_line(job, "s %s", summary.value);
    else
        pf_report_comment(job, "%s", reason.message);
    report_certificate(job, run);
    pf_report_end(job, &summary);
}

/* ---- The run ---- */

static pflow_status work(Job *job, void *context, pflow_error *error) {
    Run *run = context;
    const Settings *settings = run->settings;
    const char *algorithm = pflow_cost_algorithm_name(
        settings->algorithm == DEFAULT_ALGORITHM ? 0 : (size_t)settings->algorithm);
    pflow_status status = pflow_cost_read_descriptor(job->inputs[0].descriptor, job->inputs[0].name,
                                                     job->read_options, &run->network, error);
    for (size_t i = 0; pflow_cost_warning(run->network, i); i++)
        pf_tell("warning: %s", pflow_cost_warning(run->network, i));
    pf_watch_stop(&job->watch);
    if (status == PFLOW_OK)
        status = pflow_options_set_side(job->options, (pflow_side)settings->side, error);
    if (status == PFLOW_OK && settings->feasible)
        status = pflow_feasible_flow(run->network, job->options, &run->solution, error);
    else if (status == PFLOW_OK)
        status = pflow_min_cost_flow(run->network, algorithm, job->options, &run->solution, error);
    if (status == PFLOW_OK && pf_job_begin_verifying(job))
        status = pflow_cost_verify(run->network, run->solution, job->options, error);
    if (status == PFLOW_OK)
        report(job, run, settings->feasible ? pflow_algorithm_name(0) : algorithm);
    return status;
}

/* The proof that there is no optimum is an answer too, and is written before the verdict. */
static pflow_status run(const void *given, const char *const *operands, pflow_error *error) {
    const Settings *settings = given;
    if (settings->list_algorithms) {
        pf_list_algorithms(pflow_cost_algorithm_name, pflow_cost_algorithm_summary);
        return PFLOW_OK;
    }
    if (settings->feasible && (settings->potentials || settings->algorithm != DEFAULT_ALGORITHM))
        return pf_fail(
            error, PFLOW_INVALID,
            "--feasible ignores the costs, so --potentials and --algorithm do not apply");
    Run state = {.settings = settings};
    pflow_status status = pf_run_job(&settings->job, operands, work, &state, error);
    if (status == PFLOW_OK)
        status = verdict(state.solution, error);
    pflow_cost_solution_destroy(state.solution);
    pflow_cost_network_destroy(state.network);
    return status;
}

const Command pf_mincost_command = {
    .name = "mincost",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "find a flow of minimum cost, or any feasible flow",
    .description =
        "Finds the exact cost of the cheapest flow that meets all supplies and bounds. FILE is "
        "DIMACS \"p min\", plain or compressed; - is standard input. A line \"n ID LEAST MOST\" "
        "gives a node a range of supplies, and inf is infinite. The result is made of these "
        "lines:\n"
        "  s COST             the minimum cost\n"
        "  f TAIL HEAD FLOW   with --flow: one for each arc, in input order\n"
        "  d ID POTENTIAL     with --potentials: one for each node\n"
        "If there is no optimum, the exit status is 4 and the proof is printed instead:\n"
        "  n ID               a node of a set that cannot send or receive enough\n"
        "  y TAIL HEAD ARC    an arc of a negative cycle that has no bound\n"
        "For example:\n"
        "  pflow mincost --flow --verify depots.min",
    .options = option_table,
    .defaults = &(const Settings){.algorithm = DEFAULT_ALGORITHM},
    .settings_size = sizeof(Settings),
    .run = run,
};

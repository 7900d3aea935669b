/* pflow closure: the best set of blocks under the requirements of a MineLib instance. */
#include <unistd.h>

#include "base/error.h"
#include "cli/command.h"
#include "cli/selection.h"
#include "cli/terminal.h"

static pflow_status read_graph(Selection *selection, const char *const *paths,
                               pflow_closure_graph **graph, pflow_error *error) {
    if (strcmp(paths[0], "-") == 0 && strcmp(paths[1], "-") == 0)
        return pf_fail(error, PFLOW_INVALID, "only one of the two files can be standard input");
    double started = pf_run_seconds();
    OpenFile weights, arcs = {.descriptor = -1};
    pflow_status status = pf_selection_open(paths[0], &weights, error);
    if (status != PFLOW_OK)
        return status;
    status = pf_selection_open(paths[1], &arcs, error);
    if (status == PFLOW_OK)
        status = pf_read_minelib(weights, arcs, selection->read_options, graph, error);
    close(weights.descriptor);
    if (arcs.descriptor >= 0)
        close(arcs.descriptor);
    for (size_t i = 0; pflow_closure_graph_warning(*graph, i); i++)
        pf_tell("warning: %s", pflow_closure_graph_warning(*graph, i));
    selection->seconds[PFLOW_PHASE_READ] = pf_run_seconds() - started;
    return status;
}

static uint64_t counter_of(const void *cut, const char *name) {
    return pflow_counter(cut, name);
}

static void report(Selection *selection, const pflow_closure_graph *graph,
                   const pflow_closure *closure) {
    const pflow_solution *cut = pflow_closure_cut(closure);
    size_t nodes = pflow_closure_node_count(graph);
    for (pflow_phase phase = PFLOW_PHASE_BUILD; phase <= PFLOW_PHASE_FLOW; phase++)
        selection->seconds[phase] = pflow_seconds(cut, phase);
    pf_selection_report(selection, &(Summary){.value = pflow_closure_value_text(closure),
                                              .error_bound = pflow_closure_error_bound(closure),
                                              .nodes = nodes,
                                              .arcs = pflow_closure_arc_count(graph),
                                              .selected = pflow_closure_size(closure),
                                              .threads = pflow_threads(cut),
                                              .counter = counter_of,
                                              .result = cut});
    pf_selection_list(selection, &(Marks){.bytes = pflow_closure_members(closure), .count = nodes});
    pf_selection_conclude(selection);
}

static pflow_status run(const void *given, const char *const *operands, pflow_error *error) {
    const SelectionSettings *settings = given;
    Selection selection;
    pflow_status status = pf_selection_begin(&selection, settings, operands, error);
    if (status != PFLOW_OK)
        return status;
    pflow_options_set_flows(selection.options, settings->verify);
    pflow_closure_graph *graph = NULL;
    pflow_closure *closure = NULL;
    status = read_graph(&selection, operands, &graph, error);
    if (status == PFLOW_OK)
        status = pflow_closure_solve(graph, selection.options, &closure, error);
    if (status == PFLOW_OK && settings->verify) {
        double started = pf_run_seconds();
        status = pflow_closure_verify(graph, closure, selection.options, error);
        selection.verified = "the set's value, and a flow that shows none to be greater";
        selection.seconds[PFLOW_PHASE_VERIFY] = pf_run_seconds() - started;
    }
    if (status == PFLOW_OK)
        report(&selection, graph, closure);
    pflow_closure_destroy(closure);
    pflow_closure_graph_destroy(graph);
    return pf_selection_end(&selection, status, error);
}

const Command pf_closure_command = {
    .name = "closure",
    .operands = "VALUES PRECEDENCES",
    .least_operands = 2,
    .most_operands = 2,
    .summary = "find a maximum closure or a maximum blocking cut",
    .description =
        "Finds the most valuable set of blocks, or projects, that holds all that its members "
        "require. The files are MineLib's: VALUES (.upit) has lines ID VALUE, and PRECEDENCES "
        "(.prec) has lines ID K P1 ... PK, where ID requires P1 to PK. A requirement that is "
        "written P:PENALTY may be broken at that price. The result is made of these lines:\n"
        "  c ...     a comment: sizes, counters, times\n"
        "  s VALUE   the set's value, less its penalties\n"
        "  n ID      with --cut: a member of the set\n"
        "For example:\n"
        "  pflow closure --cut --verify newman1.upit newman1.prec",
    .options = pf_selection_options,
    .defaults = &(const SelectionSettings){.cut = UNLISTED},
    .settings_size = sizeof(SelectionSettings),
    .run = run,
};

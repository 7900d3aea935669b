/* pflow closure: the best set of blocks under the requirements of a MineLib instance. */
#include "cli/command.h"
#include "cli/mining/selection.h"
#include "cli/terminal.h"
#include "solve/handles.h"

static const Option option_table[] = {
    SELECTION_OPTIONS(0),
    {0},
};

static void report(Job *job, const SelectionSettings *settings, const pflow_closure_graph *graph,
                   const pflow_closure *closure) {
    const pflow_solution *cut = pflow_closure_cut(closure);
    const Summary summary = {.value = pflow_closure_value_text(closure),
                             .error_bound = pflow_closure_error_bound(closure),
                             .nodes = pflow_closure_node_count(graph),
                             .arcs = pflow_closure_arc_count(graph),
                             .threads = cut->threads,
                             .checked = "the set's value, and a flow that shows none to be greater",
                             .seconds = cut->seconds,
                             .counters = &cut->counters};
    pf_report_begin(job, &summary);
    pf_report_selection(job, settings, &summary, pflow_closure_size(closure));
    if (settings->cut != UNLISTED)
        pf_report_members(
            job, &(Marks){.bytes = pflow_closure_members(closure), .count = summary.nodes});
    pf_report_end(job, &summary);
}

static pflow_status work(Job *job, void *context, pflow_error *error) {
    const SelectionSettings *settings = context;
    pflow_closure_graph *graph = NULL;
    pflow_closure *closure = NULL;
    pflow_status status = pf_read_minelib(open_file_of(job, 0), open_file_of(job, 1),
                                          job->read_options, &graph, error);
    for (size_t i = 0; pflow_closure_graph_warning(graph, i); i++)
        pf_tell("warning: %s", pflow_closure_graph_warning(graph, i));
    pf_watch_stop(&job->watch);
    pflow_options_set_flows(job->options, settings->job.verify);
    if (status == PFLOW_OK)
        status = pflow_options_set_side(job->options, selection_side(settings), error);
    if (status == PFLOW_OK)
        status = pflow_closure_solve(graph, job->options, &closure, error);
    if (status == PFLOW_OK && pf_job_begin_verifying(job))
        status = pflow_closure_verify(graph, closure, job->options, error);
    if (status == PFLOW_OK)
        report(job, settings, graph, closure);
    pflow_closure_destroy(closure);
    pflow_closure_graph_destroy(graph);
    return status;
}

static pflow_status run(const void *given, const char *const *operands, pflow_error *error) {
    SelectionSettings settings = *(const SelectionSettings *)given;
    return pf_run_job(&settings.job, operands, work, &settings, error);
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
    .options = option_table,
    .defaults = &(const SelectionSettings){.cut = UNLISTED},
    .settings_size = sizeof(SelectionSettings),
    .run = run,
};

/* The options that both parametric commands have, and the head of their reports. */
#include "cli/parametric/chain_report.h"

#include "solve/handles.h"

const Option pf_chain_options[] = {
    {.name = "method",
     .kind = OPTION_CHOICE,
     .field = offsetof(ChainSettings, method),
     .value = "NAME",
     .choice = pflow_parametric_method_name,
     .help = "spmf balances flows for all values at once; the default is pseudoflow"},
    {.name = "algorithm",
     .kind = OPTION_CHOICE,
     .field = offsetof(ChainSettings, algorithm),
     .value = "NAME",
     .choice = pflow_algorithm_name,
     .help = "find each cut by this algorithm, by default pseudoflow"},
    {0},
};

pflow_status pf_set_chain_algorithm(Job *job, const ChainSettings *settings, pflow_error *error) {
    return pflow_options_set_algorithm(job->options,
                                       pflow_algorithm_name((size_t)settings->algorithm), error);
}

Summary pf_begin_chain_report(Job *job, const ChainSettings *settings, const pflow_chain *chain,
                              size_t arcs, const char *value) {
    const char *method = pflow_parametric_method_name((size_t)settings->method);
    Summary summary = {.value = value,
                       .error_bound = chain->error_bound,
                       .nodes = chain->nodes,
                       .arcs = arcs,
                       .algorithm = pflow_algorithm_name((size_t)settings->algorithm),
                       .threads = pf_thread_count(job->options),
                       .checked = "every cut of the chain is a minimum cut",
                       .seconds = chain->seconds,
                       .counters = &chain->counters};
    pf_report_begin(job, &summary);
    pf_report_member(job, "steps", "%zu", chain->step_count);
    pf_report_member(job, "method", "\"%s\"", method);
    pf_report_comment(job, "problem nodes=%zu arcs=%zu steps=%zu", chain->nodes, arcs,
                      chain->step_count);
    pf_report_comment(job, "solver method=%s algorithm=%s threads=%d", method, summary.algorithm,
                      summary.threads);
    return summary;
}

/* Turning a user's network into a problem without terminals. */
#include "problems/cuts/job.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/threads.h"
#include "graph/lattice.h"
#include "solve/handles.h"

static pflow_status make_view(CutJob *job, const pflow_network *network, pflow_error *error) {
    if (network->terminals.entries > 0)
        return pf_fail(error, PFLOW_INVALID,
                       "the network has terminal capacities, which belong to no cut of its nodes");
    size_t count = network->arcs.count;
    Block *blocks = pf_allocate(count, sizeof *blocks);
    if (!blocks)
        return pf_out_of_memory(count * sizeof *blocks, "the graph", error);
    for (size_t i = 0; i < count; i++) {
        blocks[i] = network->arcs.blocks[i];
        if (!job->method->directed)
            blocks[i].backward = blocks[i].forward;
    }
    job->view = (pflow_network){.nodes = network->nodes,
                                .source = PFLOW_NO_NODE,
                                .sink = PFLOW_NO_NODE,
                                .arcs = {blocks, count, count, network->arcs.entries}};
    return PFLOW_OK;
}

static bool is_edge(const Block *block, size_t index) {
    const Column *forward = &block->forward, *backward = &block->backward;
    if (column_is_floating(forward) && column_is_floating(backward)) {
        double back = column_floating_at(backward, index);
        return back == 0 || back == column_floating_at(forward, index);
    }
    Unit unit = {.decimals = forward->decimals > backward->decimals ? forward->decimals
                                                                    : backward->decimals};
    Wide back = pf_column_at(backward, index, unit);
    return back == 0 || back == pf_column_at(forward, index, unit);
}

static pflow_status require_edges(const pflow_network *network, pflow_error *error) {
    for (size_t at = 0; at < network->arcs.count; at++) {
        const Block *block = &network->arcs.blocks[at];
        if (!block->backward.data || block_is_symmetric(block))
            continue;
        for (size_t i = 0; i < block->count; i++)
            if (!is_edge(block, i))
                return pf_fail(error, PFLOW_INVALID,
                               "pair %zu has two different capacities, so the graph is directed",
                               block->first + i);
    }
    return PFLOW_OK;
}

pflow_status pf_cut_job_begin(CutJob *job, const pflow_network *network,
                              const pflow_cut_method *method, const pflow_options *options,
                              pflow_error *error) {
    options = pf_options_or_defaults(options);
    *job = (CutJob){.method = pf_cut_method_or_defaults(method),
                    .problem = {.network = &job->view,
                                .survey = &job->survey,
                                .threads = pf_thread_count(options),
                                .stress = options->stress,
                                .watch = &job->watch}};
    pf_watch_start(&job->watch, options->callback, options->context);
    pf_watch_enter(&job->watch, PFLOW_PHASE_BUILD);
    pflow_status status = pf_start_threads(job->problem.threads, error);
    if (status == PFLOW_OK)
        status = pf_spell_out(network, &job->spelled, error);
    network = job->spelled ? job->spelled : network;
    if (status == PFLOW_OK)
        status = make_view(job, network, error);
    /* Threads woken for so short a pass would only spin beside the serial work that follows. */
    if (status == PFLOW_OK)
        status = pf_survey(&job->view, 1, &job->watch, &job->survey, error);
    return status == PFLOW_OK && !job->method->directed ? require_edges(network, error) : status;
}

void pf_cut_job_end(CutJob *job, CutSummary *summary) {
    pf_watch_stop(&job->watch);
    for (int phase = 0; phase < PHASE_COUNT; phase++)
        summary->seconds[phase] = job->watch.seconds[phase];
    summary->nodes = job->view.nodes;
    summary->arcs = job->view.arcs.entries;
    summary->unit = job->problem.scale.unit;
    pf_survey_free(&job->survey);
    pf_free(job->view.arcs.blocks);
    pflow_network_destroy(job->spelled);
}

const CutSolvers *pf_cut_solvers_for(const Problem *problem) {
    enum { NARROW_SUM_BITS = 63 };
    const Scale *scale = &problem->scale;
    const PieceList *arcs = &problem->survey->arcs;
    int bits = wide_bit_length((UnsignedWide)scale->limit), highest = ORDER_ZERO;
    for (size_t i = 0; i < arcs->count; i++)
        highest = arcs->pieces[i].order > highest ? arcs->pieces[i].order : highest;
    if (highest < ORDER_TOO_LARGE && highest + scale->unit.bits < bits)
        bits = highest + scale->unit.bits;
    bits += wide_bit_length(2 * problem->network->arcs.entries);
    return scale->width == WIDTH_128 || bits > NARROW_SUM_BITS ? &pf_wide_cut_solvers
                                                               : &pf_narrow_cut_solvers;
}

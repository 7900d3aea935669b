/* Limits, memory, progress and failures of a network being generated. */
#include "generate/forge.h"

#include "base/error.h"
#include "base/memory.h"

enum { BYTES_PER_ARC = 2 * sizeof(pflow_node) + 2 * sizeof(int64_t), ARCS_PER_REPORT = 4096 };

static pflow_status check_size(Wide nodes, Wide arcs, pflow_error *error) {
    if (nodes > PFLOW_MAX_NODES)
        return pf_fail(error, PFLOW_LIMIT, "the network would have %.0f nodes; the limit is %u",
                       (double)nodes, PFLOW_MAX_NODES);
    if (arcs > PFLOW_MAX_ARCS)
        return pf_fail(error, PFLOW_LIMIT,
                       "the network would have about %.0f arcs; the limit is %u", (double)arcs,
                       PFLOW_MAX_ARCS);
    return pf_expect_memory((size_t)arcs * BYTES_PER_ARC, "the generated network", error);
}

bool pf_forge_begin(Forge *forge, Wide nodes, Wide arcs) {
    forge->status = check_size(nodes, arcs, forge->error);
    if (!forge->status)
        forge->status = pflow_network_create((size_t)nodes, &forge->network, forge->error);
    pf_forge_terminals(forge, SOURCE_NODE, SINK_NODE);
    forge->expected_arcs = (size_t)arcs;
    return !forge->status;
}

bool pf_forge_pool(Forge *forge, int64_t count) {
    forge->pool = pf_allocate((size_t)count, sizeof *forge->pool);
    if (!forge->pool) {
        forge->status = pf_out_of_memory((size_t)count * sizeof *forge->pool,
                                         "the generated network", forge->error);
        return false;
    }
    for (uint32_t i = 0; i < count; i++)
        forge->pool[i] = i;
    return true;
}

void pf_forge_terminals(Forge *forge, int64_t source, int64_t sink) {
    if (!forge->status)
        forge->status =
            pflow_set_terminals(forge->network, (pflow_node)source, (pflow_node)sink, forge->error);
}

static bool may_add_arc(Forge *forge) {
    if (!forge->status && forge->arcs++ % ARCS_PER_REPORT == 0) {
        if (forge->arcs <= forge->expected_arcs)
            forge->watch.progress.fraction = (double)forge->arcs / (double)forge->expected_arcs;
        if (pf_watch_cancelled(&forge->watch))
            forge->status = pf_watch_status(&forge->watch, forge->error);
    }
    return !forge->status;
}

void pf_forge_arc(Forge *forge, int64_t tail, int64_t head, int64_t capacity) {
    if (may_add_arc(forge))
        forge->status = pflow_add_arc(forge->network, (pflow_node)tail, (pflow_node)head, capacity,
                                      forge->error);
}

void pf_forge_pair(Forge *forge, int64_t tail, int64_t head, int64_t forward, int64_t backward) {
    if (may_add_arc(forge))
        forge->status = pflow_add_pair(forge->network, (pflow_node)tail, (pflow_node)head, forward,
                                       backward, forge->error);
}

void pf_forge_weight(Forge *forge, int64_t node, int64_t weight) {
    if (weight > 0)
        pf_forge_arc(forge, SOURCE_NODE, node, weight);
    else if (weight < 0)
        pf_forge_arc(forge, node, SINK_NODE, -weight);
}

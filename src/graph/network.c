/* A network's nodes, terminals and lists of blocks. append.c adds the user's entries. */
#include "graph/network.h"

#include "base/error.h"
#include "base/memory.h"
#include "graph/lattice.h"

static pflow_status no_network(pflow_error *error) {
    return pf_fail(error, PFLOW_INVALID, "the network is NULL");
}

static pflow_status admit_nodes(size_t present, size_t count, pflow_error *error) {
    if (count > PFLOW_MAX_NODES - present)
        return pf_fail(error, PFLOW_LIMIT, "a network can have at most %u nodes", PFLOW_MAX_NODES);
    return PFLOW_OK;
}

pflow_status pflow_network_create(size_t nodes, pflow_network **network, pflow_error *error) {
    if (!network)
        return pf_fail(error, PFLOW_INVALID, "the place for the network is NULL");
    *network = NULL;
    pflow_status status = admit_nodes(0, nodes, error);
    if (status != PFLOW_OK)
        return status;
    *network = pf_allocate(1, sizeof **network);
    if (!*network)
        return pf_out_of_memory(sizeof **network, "the network", error);
    **network = (pflow_network){.nodes = nodes, .source = PFLOW_NO_NODE, .sink = PFLOW_NO_NODE};
    return PFLOW_OK;
}

static void free_blocks(BlockList *list) {
    for (size_t i = 0; i < list->count; i++)
        pf_free(list->blocks[i].storage);
    pf_free(list->blocks);
}

void pflow_network_destroy(pflow_network *network) {
    if (!network)
        return;
    free_blocks(&network->arcs);
    free_blocks(&network->terminals);
    pf_free(network->lattice);
    pf_free(network);
}

pflow_status pflow_add_nodes(pflow_network *network, size_t count, pflow_error *error) {
    pflow_status status = network ? admit_nodes(network->nodes, count, error) : no_network(error);
    if (status == PFLOW_OK)
        network->nodes += count;
    return status;
}

static bool is_unknown(const pflow_network *network, pflow_node terminal) {
    return terminal != PFLOW_NO_NODE && terminal >= network->nodes;
}

pflow_status pflow_set_terminals(pflow_network *network, pflow_node source, pflow_node sink,
                                 pflow_error *error) {
    if (!network)
        return no_network(error);
    bool bad_source = is_unknown(network, source);
    if (bad_source || is_unknown(network, sink))
        return pf_fail(error, PFLOW_INVALID, "the %s is node %u, but there are only %zu nodes",
                       bad_source ? "source" : "sink", bad_source ? source : sink, network->nodes);
    if (source == sink && source != PFLOW_NO_NODE)
        return pf_fail(error, PFLOW_INVALID, "the source and the sink are the same node");
    network->source = source;
    network->sink = sink;
    return PFLOW_OK;
}

size_t pflow_node_count(const pflow_network *network) {
    return network ? network->nodes : 0;
}

size_t pflow_arc_count(const pflow_network *network) {
    return network ? network->arcs.entries : 0;
}

pflow_node pflow_source(const pflow_network *network) {
    return network ? network->source : PFLOW_NO_NODE;
}

pflow_node pflow_sink(const pflow_network *network) {
    return network ? network->sink : PFLOW_NO_NODE;
}

/* ---- Blocks ---- */

pflow_status pf_check_addition(const pflow_network *network, pflow_type type,
                               pflow_ownership ownership, pflow_error *error) {
    if (!network)
        return no_network(error);
    if ((unsigned)type > PFLOW_DOUBLE)
        return pf_fail(error, PFLOW_INVALID, "%d is no pflow_type", (int)type);
    if ((unsigned)ownership > PFLOW_BORROW)
        return pf_fail(error, PFLOW_INVALID, "%d is no pflow_ownership", (int)ownership);
    return PFLOW_OK;
}

pflow_status pf_block_list_admit(const BlockList *list, size_t count, pflow_error *error) {
    if (count > PFLOW_MAX_ARCS - list->entries)
        return pf_fail(error, PFLOW_LIMIT,
                       "a network can have at most %u arcs, and as many terminal entries",
                       PFLOW_MAX_ARCS);
    return PFLOW_OK;
}

pflow_status pf_block_list_append(BlockList *list, Block block, pflow_error *error) {
    pflow_status status = pf_block_list_admit(list, block.count, error);
    if (status != PFLOW_OK)
        return status;
    if (list->count == list->room) {
        size_t room = 2 * list->room + 4;
        Block *blocks = pf_reallocate(list->blocks, room, sizeof *blocks);
        if (!blocks)
            return pf_out_of_memory(room * sizeof *blocks, "the network", error);
        list->blocks = blocks;
        list->room = room;
    }
    block.first = list->entries;
    list->blocks[list->count++] = block;
    list->entries += block.count;
    return PFLOW_OK;
}

pflow_status pf_network_adopt_arcs(pflow_network *network, Block block, pflow_error *error) {
    block.room = 0;
    return pf_block_list_append(&network->arcs, block, error);
}

pflow_status pf_network_adopt_terminals(pflow_network *network, Block block, pflow_error *error) {
    block.room = 0;
    return pf_block_list_append(&network->terminals, block, error);
}

const Block *pf_block_of(const BlockList *list, size_t entry) {
    size_t low = 0;
    size_t high = list->count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        if (list->blocks[middle].first <= entry)
            low = middle;
        else
            high = middle;
    }
    return &list->blocks[low];
}

pflow_status pflow_arc_ends(const pflow_network *network, size_t first, size_t count,
                            pflow_node *tails, pflow_node *heads, pflow_error *error) {
    if (!network)
        return no_network(error);
    size_t arcs = network->arcs.entries;
    if (first > arcs || count > arcs - first)
        return pf_fail(error, PFLOW_INVALID, "%zu arcs from arc %zu on: there are only %zu", count,
                       first, arcs);
    for (size_t done = 0; done < count;) {
        const Block *block = pf_block_of(&network->arcs, first + done);
        size_t offset = first + done - block->first;
        size_t run = block->count - offset < count - done ? block->count - offset : count - done;
        pf_block_ends(block, offset, run, tails ? tails + done : NULL, heads ? heads + done : NULL);
        done += run;
    }
    return PFLOW_OK;
}

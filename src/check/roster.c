/* Choosing the places of nodes, so that memory follows what a network holds. */
#include "check/roster.h"

#include "base/memory.h"

enum { SPARSE_RATIO = 16, POLL_INTERVAL = 4096 };

static void enrol(Roster *roster, const pflow_network *network, pflow_node node) {
    if (node < network->nodes)
        roster->table[roster_place(roster, node)] = node + 1;
}

static void enrol_list(Roster *roster, const pflow_network *network, const BlockList *list,
                       Watch *watch) {
    for (size_t b = 0; b < list->count; b++) {
        const Block *block = &list->blocks[b];
        for (size_t i = 0; i < block->count; i++) {
            if (i % POLL_INTERVAL == 0 && pf_watch_cancelled(watch))
                return;
            enrol(roster, network, block_tail(block, i));
            if (block->heads)
                enrol(roster, network, block->heads[i]);
        }
    }
}

pflow_status pf_roster_create(const pflow_network *network, Watch *watch, Roster *roster,
                              pflow_error *error) {
    size_t mentions = 2 * network->arcs.entries + network->terminals.entries + 2;
    *roster = (Roster){.places = network->nodes};
    if (network->nodes / SPARSE_RATIO <= mentions)
        return PFLOW_OK;

    for (roster->places = 2; roster->places < 2 * mentions;)
        roster->places *= 2;
    roster->table = pf_allocate(roster->places, sizeof *roster->table);
    if (!roster->table)
        return pf_out_of_memory(roster->places * sizeof *roster->table, "the table of nodes",
                                error);
    enrol(roster, network, network->source);
    enrol(roster, network, network->sink);
    enrol_list(roster, network, &network->arcs, watch);
    enrol_list(roster, network, &network->terminals, watch);
    return pf_watch_status(watch, error);
}

void pf_roster_free(Roster *roster) {
    pf_free(roster->table);
}

/* Flows as witnesses that nodes are well connected, by Dinic's algorithm in 128 bits. Nothing in
 * this directory uses the solver's graph, flows or scaling. */
#ifndef PFLOW_PROBLEMS_CUTS_CHECK_WITNESS_H
#define PFLOW_PROBLEMS_CUTS_CHECK_WITNESS_H

#include "base/watch.h"
#include "graph/network.h"

/* Stands for any weight from here up. Every finite cut that pflow reports is within it. */
#define BOUNDLESS (WIDE_INFINITE / 2)

typedef struct Lane {
    Wide room;
    pflow_node head;
    uint32_t opposite;
    bool is_used;    /* it is among the used lanes */
    bool is_rounded; /* its true capacity is a little higher */
} Lane;

/* The graph, and a partition of its nodes into clans. */
typedef struct Witness {
    size_t nodes;
    uint32_t *rows;
    Lane *lanes;
    Wide *capacities;
    pflow_node *elders; /* each clan is a tree of these */
    uint32_t *clan_sizes;
    uint32_t *depths, *cursors, *path; /* a depth of 0 means unseen */
    pflow_node *seen;
    uint32_t *used;
    size_t seen_count, used_count;
    Watch *watch;
} Witness;

/* Counts the capacities in `unit`, rounded down. Every node begins as a clan of its own. Free the
 * witness whatever the status. */
pflow_status pf_witness_build(Witness *witness, const pflow_network *network, bool directed,
                              Unit unit, Watch *watch, pflow_error *error);
void pf_witness_free(Witness *witness);

/* Reverses every arc, and makes every node a clan of its own again. */
void pf_witness_reverse(Witness *witness);

/* Whether `amount` can flow from one of two nodes of different clans to the clan of the other. If
 * so, the clans become one. Of equal clans, it flows from `one`; otherwise from the smaller. */
bool pf_witness_join(Witness *witness, pflow_node one, pflow_node other, Wide amount);

#endif

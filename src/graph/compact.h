/* A network without its isolated nodes, for when they are nearly all of it. Memory then follows
 * the entries, and not the number of nodes that was declared. */
#ifndef PFLOW_GRAPH_COMPACT_H
#define PFLOW_GRAPH_COMPACT_H

#include "base/watch.h"
#include "graph/network.h"

typedef struct Compact {
    pflow_network *network; /* the same entries in the same order; it borrows the capacities */
    pflow_node *used;       /* the original number of each of its nodes, ascending */
} Compact;

bool pf_is_mostly_isolated(const pflow_network *network);

/* The entries must name valid nodes. Free the result whatever the status. */
pflow_status pf_compact(const pflow_network *network, Watch *watch, Compact *compact,
                        pflow_error *error);
void pf_compact_free(Compact *compact);

/* How many of `count` ascending nodes are below `node`. */
size_t pf_rank(const pflow_node *nodes, size_t count, pflow_node node);

#endif

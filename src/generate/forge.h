/* A network being generated. It remembers its first failure, after which adding to it does
 * nothing, so a family only has to leave its loops once `status` is set. */
#ifndef PFLOW_GENERATE_FORGE_H
#define PFLOW_GENERATE_FORGE_H

#include "base/random.h"
#include "base/watch.h"
#include "base/wide.h"

/* The terminals of a family that has them apart from its other nodes. */
enum { SOURCE_NODE = 0, SINK_NODE = 1, FIRST_INNER_NODE = 2 };

typedef struct Forge {
    pflow_network *network;
    Dice dice;
    uint32_t *pool; /* see pf_forge_pool */
    size_t arcs, expected_arcs;
    Watch watch;
    pflow_status status;
    pflow_error *error;
} Forge;

/* Makes the network, with SOURCE_NODE and SINK_NODE as its terminals, if about that many arcs are
 * within the limits and fit in memory. */
bool pf_forge_begin(Forge *forge, Wide nodes, Wide arcs);

/* Fills `pool` with 0 to count - 1, for pf_sample. */
bool pf_forge_pool(Forge *forge, int64_t count);

void pf_forge_terminals(Forge *forge, int64_t source, int64_t sink);
void pf_forge_arc(Forge *forge, int64_t tail, int64_t head, int64_t capacity);
void pf_forge_pair(Forge *forge, int64_t tail, int64_t head, int64_t forward, int64_t backward);

/* An arc from the source if `weight` is positive, to the sink if it is negative. */
void pf_forge_weight(Forge *forge, int64_t node, int64_t weight);

#endif

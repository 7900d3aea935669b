/* The user's network: lists of blocks, each a set of parallel arrays. A borrowed array, or the
 * part of a file that one thread parsed, becomes a block with no copy. */
#ifndef PFLOW_GRAPH_NETWORK_H
#define PFLOW_GRAPH_NETWORK_H

#include "graph/column.h"

typedef struct Lattice Lattice;
typedef struct Bearing Bearing;

/* Arcs, or terminal capacities. For the latter, `tails` are the nodes (NULL: first_node and
 * those after it), `heads` is NULL, `forward` leads from the source and `backward` to the sink. */
typedef struct Block {
    size_t first; /* the number of its first entry in the list */
    size_t count;
    const pflow_node *tails, *heads;
    const Bearing *direction; /* of the arcs of a grid, in place of both: see lattice.h */
    pflow_node first_node;
    Column forward, backward;
    void *storage; /* what the network frees; NULL if the arrays are borrowed */
    size_t room;   /* the entries that `storage` can take, if more may be appended */
} Block;

typedef struct BlockList {
    Block *blocks;
    size_t count, room;
    size_t entries;
} BlockList;

struct pflow_network {
    size_t nodes;
    pflow_node source, sink;
    BlockList arcs, terminals;
    Lattice *lattice; /* NULL unless it is a grid */
};

static inline bool block_has_arcs(const Block *block) {
    return block->heads || block->direction;
}

/* Whether one array serves as both columns. */
static inline bool block_is_symmetric(const Block *block) {
    return block->forward.data && block->forward.data == block->backward.data;
}

/* The tail of an arc, or the node of a terminal entry. */
static inline pflow_node block_tail(const Block *block, size_t index) {
    return block->tails ? block->tails[index] : block->first_node + (pflow_node)index;
}

/* The block that holds an entry, which must exist. */
const Block *pf_block_of(const BlockList *list, size_t entry);

/* Checks the arguments that all functions which add arrays have. */
pflow_status pf_check_addition(const pflow_network *network, pflow_type type,
                               pflow_ownership ownership, pflow_error *error);

/* PFLOW_LIMIT if the list cannot take `count` more entries. */
pflow_status pf_block_list_admit(const BlockList *list, size_t count, pflow_error *error);

/* Like the two functions below, but it keeps the block's `room`. */
pflow_status pf_block_list_append(BlockList *list, Block block, pflow_error *error);

/* Append a finished block unchecked, setting its `first`. On success they own its storage. */
pflow_status pf_network_adopt_arcs(pflow_network *network, Block block, pflow_error *error);
pflow_status pf_network_adopt_terminals(pflow_network *network, Block block, pflow_error *error);

#endif

/* A heap of nodes, the greatest key first, in which keys only rise. */
#ifndef PFLOW_CLASSIC_HEAP_H
#define PFLOW_CLASSIC_HEAP_H

#include "classic/run.h"

typedef struct NodeHeap {
    Wide *keys;       /* by node; 0 at first, and kept when a node is taken */
    uint32_t *places; /* by node; NONE if it is not in the heap */
    uint32_t *nodes;
    uint32_t count;
} NodeHeap;

NodeHeap pf_node_heap(Run *run, uint32_t nodes);

/* Sets a node's key, and adds the node if need be. */
void pf_node_heap_raise(NodeHeap *heap, uint32_t node, Wide key);

/* The heap must not be empty. */
uint32_t pf_node_heap_take(NodeHeap *heap);

#endif

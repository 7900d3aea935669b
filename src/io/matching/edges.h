/* The edges of a bipartite graph on their way out of a file. */
#ifndef PFLOW_IO_MATCHING_EDGES_H
#define PFLOW_IO_MATCHING_EDGES_H

#include "io/topic.h"
#include "problems/matching/bipartite.h"

/* The part of a thread's edges that came from one chunk. */
typedef struct Stretch {
    size_t chunk;
    int thread;
    size_t first, count;
} Stretch;

typedef struct EdgeHeap {
    _Alignas(64) Bytes ends[PARTS]; /* a pflow_node for each edge */
    Bytes stretches;
    size_t count;
} EdgeHeap;

typedef struct EdgeFile {
    Reading *reading;
    pflow_header header;
    EdgeHeap *heaps;    /* one for each thread */
    pflow_input *right; /* the names of the right nodes; those of the left go to the reading's */
    size_t nodes[PARTS];
    pflow_bipartite *graph;
} EdgeFile;

static inline void heap_add_edge(EdgeHeap *heap, pflow_node left, pflow_node right) {
    const pflow_node ends[PARTS] = {left, right};
    for (int part = 0; part < PARTS; part++) {
        char *at = bytes_reserve(&heap->ends[part], sizeof *ends);
        if (at) {
            memcpy(at, &ends[part], sizeof *ends);
            heap->ends[part].size += sizeof *ends;
        }
    }
}

/* Notes that the edges since the last call are those of this chunk. */
pflow_status pf_edges_end_chunk(const EdgeFile *file, int thread, const Chunk *chunk,
                                pflow_error *cause);

/* Whether a word is the one with which Matrix Market begins. */
bool pf_is_matrix_banner(Span word);

/* Each fills the heaps, and sets the numbers of nodes. */
pflow_status pf_read_matrix_market(EdgeFile *file, pflow_error *error);
pflow_status pf_read_pair_list(EdgeFile *file, pflow_error *error);

#endif

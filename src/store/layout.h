/* Where each half-arc goes in the adjacency lists: the counting half of a parallel counting sort.
 *
 * The pieces are dealt to parts in runs. A part counts degrees in a window that spans its own
 * nodes, and the counts then become its places in the lists. So no atomics are needed, and the
 * lists are in the order of the pieces whatever the number of threads. */
#ifndef PFLOW_STORE_LAYOUT_H
#define PFLOW_STORE_LAYOUT_H

#include "graph/problem.h"
#include "store/range.h"

typedef struct Part {
    Range pieces, window;
    size_t base;
    uint32_t *places; /* by node, within the window: where the part's next half-arc goes */
} Part;

typedef struct Layout {
    uint32_t *first;      /* for each node, where its list begins; and where the last one ends */
    uint32_t *first_edge; /* for each piece, the number of its first edge */
    size_t edges;
    Part *parts;
    int part_count;
    uint32_t *places;
} Layout;

/* The layout's numbers of pieces are places in `arcs`. Free it whatever the status. */
pflow_status pf_lay_out(const Problem *problem, const PieceList *arcs, Layout *layout,
                        pflow_error *error);

/* Frees what only the placing of the half-arcs needs. */
void pf_layout_free_parts(Layout *layout);
void pf_layout_free(Layout *layout);

#endif

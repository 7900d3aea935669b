/* Nagamochi and Ibaraki's scan of an undirected graph, which takes next the node that is most
 * strongly tied to those before it. When an edge lifts a node's tie to some weight, no lighter cut
 * parts the edge's ends. So with the lightest cut known for that weight, the edge may be
 * contracted.
 *
 * Ties above that weight need no order among them (Henzinger, Noe and Schulz), so such nodes pass
 * by the heap. The nodes taken so far are a cut too, and often a lighter one. */
#ifndef PFLOW_PROBLEMS_CUTS_FLOWS_ADJACENCY_H
#define PFLOW_PROBLEMS_CUTS_FLOWS_ADJACENCY_H

#include "problems/cuts/flows/graph.h"

typedef struct Tie {
    Weight weight;
    uint32_t place;   /* in the heap, from 1; 0 before that */
    pflow_node image; /* its node in the contracted graph; PFLOW_NO_NODE until it is lined up */
} Tie;

typedef struct HeapEntry {
    Weight weight;
    pflow_node node;
} HeapEntry;

typedef struct Scan {
    Tie *ties;
    HeapEntry *heap;  /* an entry goes stale when its node is lined up */
    pflow_node *line; /* the order */
    uint32_t heap_size, lined_up, images;
    Weight lightest;
    uint32_t lightest_length; /* the start of the line that has it; 0 if it is not the scan's own */
} Scan;

static inline void put_in_heap(Scan *scan, uint32_t place, HeapEntry entry) {
    scan->heap[place] = entry;
    scan->ties[entry.node].place = place;
}

static inline void raise_in_heap(Scan *scan, pflow_node node) {
    HeapEntry entry = {scan->ties[node].weight, node};
    uint32_t place = scan->ties[node].place ? scan->ties[node].place : ++scan->heap_size;
    for (; place > 1 && scan->heap[place / 2].weight < entry.weight; place /= 2)
        put_in_heap(scan, place, scan->heap[place / 2]);
    put_in_heap(scan, place, entry);
}

static inline pflow_node take_from_heap(Scan *scan) {
    HeapEntry *heap = scan->heap, last = heap[scan->heap_size--];
    pflow_node top = heap[1].node;
    uint32_t place = 1;
    for (uint32_t child = 2; child <= scan->heap_size; place = child, child *= 2) {
        child += heap[child + 1].weight > heap[child].weight;
        if (heap[child].weight <= last.weight)
            break;
        put_in_heap(scan, place, heap[child]);
    }
    put_in_heap(scan, place, last);
    return top;
}

static inline void line_up(Scan *scan, pflow_node node, pflow_node image) {
    scan->ties[node].image = image;
    scan->line[scan->lined_up++] = node;
}

/* Ties the node's neighbours to it. Returns by how much the cut around the line grows with it. */
static inline Weight take_node(Scan *scan, const Graph *graph, pflow_node node) {
    Weight degree = 0, inward = scan->ties[node].weight;
    const Arc *end = graph->arcs + graph->first[node + 1];
    for (const Arc *arc = graph->arcs + graph->first[node]; arc < end; arc++) {
        Tie *tie = &scan->ties[arc->head];
        degree += arc->residual;
        tie->weight += arc->residual;
        if (tie->image != PFLOW_NO_NODE)
            continue;
        if (tie->place == 0)
            prefetch_row(graph, arc->head);
        if (tie->weight >= scan->lightest)
            line_up(scan, arc->head, scan->ties[node].image);
        else
            raise_in_heap(scan, arc->head);
    }
    return (degree - inward) - inward;
}

/* Gives every node an image, unless it finds a cut of 0 or is cancelled. */
static void scan_graph(Scan *scan, const Graph *graph, Watch *watch) {
    enum { NODES_BETWEEN_POLLS = 4096, LOOKAHEAD = 4 };
    for (pflow_node node = 0; node < graph->nodes; node++)
        scan->ties[node] = (Tie){.image = PFLOW_NO_NODE};
    scan->heap_size = scan->lined_up = scan->images = scan->lightest_length = 0;
    raise_in_heap(scan, 0);
    Weight around = 0;
    for (uint32_t at = 0; at < graph->nodes && scan->lightest > 0; at++) {
        if (at % NODES_BETWEEN_POLLS == 0 && pf_watch_cancelled(watch))
            return;
        while (at == scan->lined_up) {
            pflow_node strongest = take_from_heap(scan);
            if (scan->ties[strongest].image == PFLOW_NO_NODE)
                line_up(scan, strongest, scan->images++);
        }
        if (at + LOOKAHEAD < scan->lined_up)
            prefetch_row(graph, scan->line[at + LOOKAHEAD]);
        around += take_node(scan, graph, scan->line[at]);
        if (around < scan->lightest && at + 1 < graph->nodes) {
            scan->lightest = around;
            scan->lightest_length = at + 1;
        }
    }
}

#endif

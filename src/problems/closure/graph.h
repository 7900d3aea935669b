/* The inside of a node-weighted graph and of its closure. */
#ifndef PFLOW_PROBLEMS_CLOSURE_GRAPH_H
#define PFLOW_PROBLEMS_CLOSURE_GRAPH_H

#include <pflow/closure.h>

#include "graph/network.h"

struct pflow_closure_graph {
    pflow_network *network; /* a node on the source side pays minus its weight */
    pflow_error warning;    /* empty if there is none */
};

struct pflow_closure {
    pflow_solution *cut;
    char *value_text;
    uint8_t *members;
    size_t size;
};

/* pflow_closure_graph_create for any column, which is copied. */
pflow_status pf_closure_graph_of(size_t nodes, const Column *weights, pflow_closure_graph **graph,
                                 pflow_error *error);

/* A caller's array as a column. Messages call the numbers `what`. */
pflow_status pf_closure_column(size_t count, pflow_type type, const void *data, const char *what,
                               Column *column, pflow_error *error);

#endif

/* The inside of a flow's decomposition. */
#ifndef PFLOW_PROBLEMS_PATHS_PATHS_H
#define PFLOW_PROBLEMS_PATHS_PATHS_H

#include <pflow/classic.h>

#include "io/bytes.h"

/* A path or a cycle. The first three fields are places in the arrays of the decomposition. */
typedef struct Route {
    size_t first_node, first_arc, text;
    size_t length;
    Wide amount;
} Route;

struct pflow_paths {
    Unit unit;
    Bytes paths, cycles; /* Routes */
    Bytes nodes;         /* pflow_nodes */
    Bytes arcs;          /* size_ts */
    Bytes texts;         /* of the amounts, each with a zero byte after it */
};

#endif

/* The bare graphs on which random instances are built. */
#ifndef PFLOW_TESTS_SHAPES_H
#define PFLOW_TESTS_SHAPES_H

#include "support/instance.h"

typedef struct Shape {
    const char *name;
    /* Adds edges, with no capacities, among nodes 0 to nodes - 1. There is at least one node. */
    void (*draw)(Random *random, uint32_t nodes, Records *edges);
    bool is_closure; /* its arcs go one way, and no cut can afford them */
} Shape;

const Shape *random_shape(Random *random);

#endif

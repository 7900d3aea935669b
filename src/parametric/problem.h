/* The inside of a parametric problem: a network, and families of arcs at the terminals. */
#ifndef PFLOW_PARAMETRIC_PROBLEM_H
#define PFLOW_PARAMETRIC_PROBLEM_H

#include "graph/network.h"
#include "parametric/ratio.h"

typedef enum Method { METHOD_PSEUDOFLOW, METHOD_SPMF } Method;

/* The size of some finite numbers. */
typedef struct Extent {
    long double total; /* of their magnitudes */
    int bits;          /* the binary places that hold those that are floating-point */
    int decimals;
    bool has_floating, has_infinite;
} Extent;

typedef enum FamilyKind { FAMILY_LINEAR, FAMILY_CLAMPED, FAMILY_TABLE, FAMILY_FUNCTION } FamilyKind;

/* The arcs of one call. A table has `columns` constants for each arc, and no slopes. */
typedef struct Family {
    FamilyKind kind;
    pflow_terminal terminal;
    size_t count, columns;
    const pflow_node *nodes; /* NULL: first_node and those after it */
    pflow_node first_node;
    Column constants, slopes;
    pflow_capacity_function function;
    void *context;
    Extent constant_extent, slope_extent;
    void *storage; /* what the problem frees */
} Family;

struct pflow_parametric {
    const pflow_network *network;
    Family *families;
    size_t family_count, family_room;
    size_t arcs; /* in all families */
    Method method;
};

static inline pflow_node family_node(const Family *family, size_t arc) {
    return family->nodes ? family->nodes[arc] : family->first_node + (pflow_node)arc;
}

/* Whether its capacities are known only where they are asked for. */
static inline bool family_is_sampled(const Family *family) {
    return family->kind == FAMILY_TABLE || family->kind == FAMILY_FUNCTION;
}

/* How its capacities count in a node's supply. */
static inline int family_sign(const Family *family) {
    return family->terminal == PFLOW_FROM_SOURCE ? 1 : -1;
}

/* Checks and measures a family, and adds it without a copy. Its storage is taken in any case. */
pflow_status pf_parametric_adopt(pflow_parametric *problem, Family family, pflow_error *error);

#endif

/* The state of the network simplex. The including file defines Number, and its unsigned twin
 * Potential: potentials may drift and wrap, since only their differences are read. */
#ifndef PFLOW_PROBLEMS_COST_SIMPLEX_STATE_H
#define PFLOW_PROBLEMS_COST_SIMPLEX_STATE_H

#include "problems/cost/standard.h"

#define NONE UINT32_MAX
#define LARGEST ((Number)(~(Potential)0 >> 1))
#define FINITE_BELOW (LARGEST / 2) /* an infinite residual stays above, whatever the flow */

/* The nodes of the tree are numbered by their places, which follow the preorder of the last round's
 * start. Half-arc 2a runs along arc a, and 2a + 1 against it. */
typedef uint32_t Place;
typedef uint32_t Half;

enum { ROOT = 0 }; /* an artificial node, whose arcs are artificial too */
enum { FAVORITES = 8 };

/* What a walk around a cycle needs of a node. */
typedef struct Twig {
    Place parent;
    uint32_t size;   /* of its subtree */
    Number up, down; /* the residuals to its parent and from it */
} Twig;

/* The rest. */
typedef struct Label {
    Place last;  /* of its subtree, in preorder */
    Half upward; /* to its parent; NONE if that is the root */
    pflow_node node;
} Label;

typedef struct Tree {
    Twig *twigs;
    Label *labels;
    Place *next, *previous; /* in preorder, which is a ring */
    Potential *potentials;
} Tree;

/* A node's children, while they get new places. */
typedef struct Family {
    uint32_t largest; /* the size of the largest; 0 once that has its place */
    Place vacant;     /* for the next of the others */
} Family;

/* An arc outside the tree, in the direction in which its flow can change. */
typedef struct Candidate {
    Place tail, head;
    Number cost;
} Candidate;

typedef struct Offer {
    Number price;
    uint32_t item; /* an arc, or a slot of the shortlist */
} Offer;

/* A slot whose half is NONE is a hole, with a loop at the root that costs nothing. */
typedef struct Shortlist {
    Candidate *candidates;
    Half *halves;
    size_t count, cursor;
    Offer favorites[FAVORITES]; /* the best first */
    size_t favorite_count;
} Shortlist;

typedef struct Simplex {
    const Standard *problem;
    const Number *capacities, *costs;
    uint32_t places;
    Tree tree, spare;
    Family *families;
    Shortlist shortlist;
    bool lists_all; /* every arc outside the tree stays on the shortlist */
    int8_t *leeway; /* of an arc: 1 if it is empty, -1 if full, 0 if in the tree or the shortlist */
    Place *place_of; /* with the next, for each node as the round began */
    Potential *potential_of;
    uint32_t *picks, *pick_counts; /* for each task of the pricing, the arcs that gain */
    Offer *offers;                 /* for each node, the best of them that leaves and that enters */
    uint64_t random;
    CostCounters counters;
} Simplex;

static const char purpose[] = "the network simplex";

static inline Number reduced_cost(const Potential *potentials, Candidate arc) {
    return (Number)((Potential)arc.cost + potentials[arc.tail] - potentials[arc.head]);
}

#endif

/* The engine's thresholds. None can change an answer: tests draw them at random. */
#ifndef PFLOW_PSEUDOFLOW_TUNING_H
#define PFLOW_PSEUDOFLOW_TUNING_H

#include "graph/problem.h"

enum { MOST_CLIMB = 120, MOST_BATCH = 64, MOST_OFFERED = 1024, MOST_WAITING = 64 };

typedef struct Tuning {
    /* The store */
    bool use_stencil, use_narrow; /* where the arcs allow it */
    bool turn_round;              /* push from the side with the larger total */
    unsigned cached_nodes;        /* a graph with more gains from renumbering, if it is scattered */
    unsigned cluster;             /* the nodes that are renumbered together */

    /* The pace */
    bool greedy;                       /* a greedy pass comes before the first round */
    unsigned least_climb, first_climb; /* the bounds on the first round's climb */
    unsigned first_share;              /* the percentage of the strong roots in the first round */
    unsigned round_share;              /* a round's work, as a percentage of its search's */
    unsigned budget;                   /* the searches' worth of work that ends a high climb */
    unsigned least_quota;              /* so few roots all take part */
    unsigned search_floor;             /* any search costs as much as visiting 1 in so many nodes */
    unsigned node_arcs;                /* so many arcs are as much work as a node, or a push */
    unsigned roaming;                  /* a root roams if it works on 1 in so many nodes */
    unsigned wave_depth;               /* so do the first, with so many levels each */

    /* A round */
    unsigned tile;    /* the nodes whose roots start together */
    unsigned band;    /* how many of them come from one plane of a grid */
    unsigned descent; /* how far below its tile's labels a root is followed at once */
    unsigned batch;   /* the roots taken from a bucket at a time */
    unsigned queued;  /* the roots that a thread can queue, beyond its share of the nodes */
    unsigned surplus; /* the queued roots from which on a thread offers half */
    unsigned held;    /* the nodes that a thread can hold for normalization; at least 6 */
    unsigned delayed; /* the mergers that may wait for one normalization */

    /* A search */
    unsigned chunk;        /* the arcs of a level that a thread takes at a time */
    unsigned least_chunks; /* a level of fewer is not worth sharing */
    unsigned bottom_up;    /* the unseen nodes that are as dear to step as one of the frontier */
    unsigned sweep;        /* the same for a stencil, in groups of a digest */
    unsigned strips;       /* of a sweep, for each thread */
    unsigned least_shared; /* one thread sweeps for a smaller frontier */

    unsigned waves; /* how many may cross a node in flow recovery; at most 254 */

    /* Solving again */
    unsigned repair_part;  /* a repair queues 1 in so many nodes at most, */
    unsigned least_repair; /* and this many more */
    unsigned repair_steps; /* it may read so many times that part of the nodes and arcs */

    bool delays;
} Tuning;

Tuning pf_tuning(Stress stress);

/* Now and then yields or sleeps, to provoke rare interleavings. */
void pf_dawdle(uint64_t *state);

#endif

/* The graphs of the cut benchmarks, made alike for pflow and for its peer, and the command line
 * that both take: `PROGRAM undirected|directed|tree FAMILY NODES WEIGHTS [THREADS]`. Each prints a
 * value (the cut, or the sum of the tree's weights) and its seconds. */
#ifndef PFLOW_BENCH_CUTS_GRAPHS_H
#define PFLOW_BENCH_CUTS_GRAPHS_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ARCS_A_NODE = 128 };

typedef struct Sample {
    bool directed, tree;
    int threads;
    const char *weighting;
    uint64_t state;
    uint32_t nodes;
    size_t count;
    uint32_t *tails, *heads;
    int32_t *weights;
} Sample;

static inline uint32_t draw(Sample *sample, uint32_t bound) {
    sample->state = sample->state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)((sample->state >> 32) * bound >> 32);
}

/* "unit"; "uniform", from 1 to 100; or "skewed", with a uniform logarithm up to 2^16. */
static inline void add_arc(Sample *sample, uint32_t tail, uint32_t head) {
    uint32_t bound = strcmp(sample->weighting, "uniform") == 0 ? 100 : 1;
    if (strcmp(sample->weighting, "skewed") == 0)
        bound = 2U << draw(sample, 16);
    sample->tails[sample->count] = tail;
    sample->heads[sample->count] = head;
    sample->weights[sample->count] = (int32_t)(1 + draw(sample, bound));
    sample->count += tail != head;
}

/* In a directed graph, an arc each way with a weight of its own. */
static inline void add_edge(Sample *sample, uint32_t one, uint32_t other) {
    add_arc(sample, one, other);
    if (sample->directed)
        add_arc(sample, other, one);
}

/* Random cycles through `count` nodes: a regular expander. */
static inline void add_cycles(Sample *sample, uint32_t first, uint32_t count, int cycles) {
    uint32_t *order = (uint32_t *)calloc(count, sizeof *order);
    for (; order && cycles > 0; cycles--) {
        for (uint32_t i = 0; i < count; i++) {
            uint32_t place = draw(sample, i + 1);
            order[i] = order[place];
            order[place] = first + i;
        }
        for (uint32_t i = 0; i < count; i++)
            add_arc(sample, order[i], order[(i + 1) % count]);
    }
    free(order);
}

static inline void add_random(Sample *sample, uint32_t arcs_a_node) {
    add_cycles(sample, 0, sample->nodes, 1);
    for (uint32_t i = sample->nodes; i < arcs_a_node * sample->nodes; i++) {
        uint32_t tail = draw(sample, sample->nodes);
        add_arc(sample, tail, draw(sample, sample->nodes));
    }
}

/* Twenty expanders, each tied to three others by an edge. */
static inline void add_clusters(Sample *sample) {
    const uint32_t clusters = 20, size = sample->nodes / clusters;
    sample->nodes = clusters * size;
    for (uint32_t cluster = 0; cluster < clusters; cluster++) {
        add_cycles(sample, cluster * size, size, 8);
        for (uint32_t step = 1; step <= 3; step++) {
            uint32_t one = cluster * size + draw(sample, size);
            add_edge(sample, one, (cluster + step) % clusters * size + draw(sample, size));
        }
    }
}

static inline void add_lattice(Sample *sample, uint32_t width, bool wraps) {
    uint32_t nodes = sample->nodes = sample->nodes / width * width;
    for (uint32_t node = 0; node < nodes; node++) {
        if (wraps || (node + 1) % width)
            add_edge(sample, node, node - node % width + (node + 1) % width);
        if (wraps || node + width < nodes)
            add_edge(sample, node, (node + width) % nodes);
    }
}

/* Preferential attachment, with three edges for each new node. */
static inline void add_hubs(Sample *sample) {
    add_edge(sample, 0, 1);
    for (uint32_t node = 2; node < sample->nodes; node++) {
        uint32_t earlier = (uint32_t)sample->count;
        for (int i = 0; i < 3; i++) {
            const uint32_t *ends = draw(sample, 2) ? sample->tails : sample->heads;
            add_edge(sample, node, ends[draw(sample, earlier)]);
        }
    }
}

/* Each node hangs from one of the `reach` nodes before it. */
static inline void add_tree(Sample *sample, uint32_t reach) {
    for (uint32_t node = 1; node < sample->nodes; node++)
        add_edge(sample, node, node - 1 - draw(sample, node < reach ? node : reach));
}

/* A path through a lattice, and from each node five arcs that go up to three steps. */
static inline void add_nearby(Sample *sample, uint32_t width) {
    add_tree(sample, 1);
    for (uint32_t i = 0; i < 5 * sample->nodes; i++) {
        uint32_t step = draw(sample, 4) * width;
        add_arc(sample, i / 5,
                (i / 5 + step + draw(sample, 7) + sample->nodes - 3) % sample->nodes);
    }
}

static inline bool add_family(Sample *sample, const char *family) {
    uint32_t side = (uint32_t)sqrt(sample->nodes);
    if (strcmp(family, "sparse") == 0 || strcmp(family, "dense") == 0)
        add_random(sample, *family == 's' ? 5 : 100);
    else if (strcmp(family, "regular") == 0)
        add_cycles(sample, 0, sample->nodes, 4);
    else if (strcmp(family, "clusters") == 0)
        add_clusters(sample);
    else if (strcmp(family, "grid") == 0 || strcmp(family, "torus") == 0)
        add_lattice(sample, side, *family == 't');
    else if (strcmp(family, "tube") == 0)
        add_lattice(sample, 4, true);
    else if (strcmp(family, "hubs") == 0)
        add_hubs(sample);
    else if (strcmp(family, "nearby") == 0)
        add_nearby(sample, side);
    else if (strcmp(family, "path") == 0 || strcmp(family, "tree") == 0)
        add_tree(sample, *family == 'p' ? 1 : sample->nodes);
    return sample->count > 0;
}

/* Ends the program if the command line is wrong. */
static inline void make_sample(Sample *sample, int argc, char **argv) {
    memset(sample, 0, sizeof *sample);
    if (argc == 5 || argc == 6) {
        sample->directed = strcmp(argv[1], "directed") == 0;
        sample->tree = strcmp(argv[1], "tree") == 0;
        sample->nodes = (uint32_t)strtoul(argv[3], NULL, 10);
        sample->weighting = argv[4];
        sample->threads = argc == 6 ? (int)strtol(argv[5], NULL, 10) : 0;
    }
    size_t room = (size_t)sample->nodes * MOST_ARCS_A_NODE + 1;
    sample->tails = (uint32_t *)calloc(3 * room, sizeof(uint32_t));
    sample->heads = sample->tails + room;
    sample->weights = (int32_t *)(sample->heads + room);
    if (!sample->tails || sample->nodes < 100 || !add_family(sample, argv[2])) {
        fprintf(stderr,
                "usage: %s undirected|directed|tree FAMILY NODES unit|uniform|skewed [THREADS]\n"
                "families: sparse dense regular clusters grid torus tube hubs nearby path tree\n",
                argv[0]);
        exit(2);
    }
}

#endif

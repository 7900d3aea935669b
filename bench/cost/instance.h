/* A minimum-cost problem as arrays, where it comes from, and the peer that solves it. */
#ifndef PFLOW_BENCH_COST_INSTANCE_H
#define PFLOW_BENCH_COST_INSTANCE_H

#include <cstdint>
#include <vector>

struct Instance {
    std::vector<int32_t> supplies;
    std::vector<uint32_t> tails, heads; /* in ascending order of the tails */
    std::vector<int32_t> capacities, costs;
};

struct Shape {
    uint32_t nodes, arcs;
    uint32_t terminals; /* so many sources, and as many sinks */
    int32_t supply;     /* of a source, on average */
};

/* In the manner of NETGEN: chains of dear arcs that can carry all the supply, and then random arcs
 * with capacities up to 1,000 and costs up to 10,000. */
Instance netgen_like(const Shape &shape, uint32_t seed);

struct Run {
    int64_t cost;
    double seconds;
};

/* LEMON's NetworkSimplex with its default pivot rule. The time leaves out building its graph. */
Run run_lemon(const Instance &instance);

#endif

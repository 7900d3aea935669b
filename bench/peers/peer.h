/* What the peers' programs share: `peer-NAME FILE.bbk` loads the arrays, outside the time, and
 * answers in the protocol of docs/benchmarking.md. */
#ifndef PFLOW_BENCH_PEER_H
#define PFLOW_BENCH_PEER_H

#include "arrays.h"
#include "stopwatch.h"

#include <algorithm>
#include <iostream>

/* A Solver is built from the arrays, and its cut() returns the value. */
template <class Solver> int run_peer(int argc, char **argv) try {
    if (argc != 2) {
        std::cerr << "usage: " << argv[0] << " FILE.bbk\n";
        return 2;
    }
    Arrays arrays = load_arrays(argv[1]);
    Stopwatch stopwatch;
    Solver solver(arrays);
    double build = stopwatch.lap();
    int64_t value = solver.cut();
    double cut = stopwatch.lap();
    std::cout << "value " << value << "\nbuild " << build << "\ncut " << cut << '\n';
    return 0;
} catch (const std::exception &failure) {
    std::cerr << failure.what() << '\n';
    return 2;
}

/* For solvers whose terminals are nodes: the two after the arrays' own. */
inline int source_of(const Arrays &arrays) {
    return static_cast<int>(arrays.nodes());
}

inline int sink_of(const Arrays &arrays) {
    return source_of(arrays) + 1;
}

/* Calls add(tail, head, forward, backward) for each pair, and for what is left of a node's
 * terminal capacities once flow has gone straight through it. Returns that flow. */
template <class Add> int64_t for_each_pair(const Arrays &arrays, Add add) {
    int64_t direct = 0;
    for (size_t node = 0; node < arrays.nodes(); node++) {
        int32_t source = arrays.source[node];
        int32_t sink = arrays.sink[node];
        direct += std::min(source, sink);
        if (source > sink)
            add(source_of(arrays), static_cast<int>(node), source - sink, 0);
        else if (sink > source)
            add(static_cast<int>(node), sink_of(arrays), sink - source, 0);
    }
    for (size_t i = 0; i < arrays.pairs(); i++)
        if (arrays.tails[i] != arrays.heads[i])
            add(static_cast<int>(arrays.tails[i]), static_cast<int>(arrays.heads[i]),
                arrays.forward[i], arrays.backward[i]);
    return direct;
}

/* The same with add(tail, head, capacity), for each arc that has capacity. */
template <class Add> int64_t for_each_arc(const Arrays &arrays, Add add) {
    return for_each_pair(arrays, [&](int one, int other, int32_t forward, int32_t backward) {
        if (forward)
            add(one, other, forward);
        if (backward)
            add(other, one, backward);
    });
}

#endif

/* The same strokes for Boykov and Kolmogorov's solver with its trees reused, from Debian's
 * libmaxflow. The GPL covers the built program. */
#include "cells.h"
#include "strokes.h"

#define MAXFLOW_INCLUDE_TEMPLATE_IMPLEMENTATION
#include <maxflow.h>

int main(int argc, char **argv) try {
    if (argc != 3)
        throw std::runtime_error("usage: strokes-libmaxflow FILE.bbk SHAPE");
    const Arrays arrays = load_arrays(argv[1]);
    const auto shape = parse_shape(argv[2]);
    Stopwatch stopwatch;
    maxflow::Graph<int32_t, int32_t, int64_t> graph(static_cast<int>(arrays.nodes()),
                                                    static_cast<int>(arrays.pairs()));
    graph.add_node(static_cast<int>(arrays.nodes()));
    for (size_t node = 0; node < arrays.nodes(); node++)
        graph.add_tweights(static_cast<int>(node), arrays.source[node], arrays.sink[node]);
    for (size_t i = 0; i < arrays.pairs(); i++)
        graph.add_edge(static_cast<int>(arrays.tails[i]), static_cast<int>(arrays.heads[i]),
                       arrays.forward[i], arrays.backward[i]);
    const long long value = graph.maxflow();
    std::printf("first: value %lld seconds %.4f\n", value, stopwatch.lap());
    time_strokes(shape[0] * shape[1], shape[2], [&](const Stroke &stroke) {
        for (uint32_t cell : stroke.cells) {
            graph.add_tweights(static_cast<int>(cell), stroke.source, stroke.sink);
            graph.mark_node(static_cast<int>(cell));
        }
        return graph.maxflow(true);
    });
    return 0;
} catch (const std::exception &failure) {
    std::fprintf(stderr, "%s\n", failure.what());
    return 2;
}

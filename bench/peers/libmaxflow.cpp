/* Boykov and Kolmogorov's solver, from Debian's libmaxflow. The GPL covers the built program. */
#include "peer.h"

#define MAXFLOW_INCLUDE_TEMPLATE_IMPLEMENTATION
#include <maxflow.h>

class Libmaxflow {
  public:
    explicit Libmaxflow(const Arrays &arrays)
        : graph(static_cast<int>(arrays.nodes()), static_cast<int>(arrays.pairs())) {
        graph.add_node(static_cast<int>(arrays.nodes()));
        for (size_t node = 0; node < arrays.nodes(); node++)
            graph.add_tweights(static_cast<int>(node), arrays.source[node], arrays.sink[node]);
        for (size_t i = 0; i < arrays.pairs(); i++)
            if (arrays.tails[i] != arrays.heads[i])
                graph.add_edge(static_cast<int>(arrays.tails[i]), static_cast<int>(arrays.heads[i]),
                               arrays.forward[i], arrays.backward[i]);
    }

    int64_t cut() {
        return graph.maxflow();
    }

  private:
    maxflow::Graph<int32_t, int32_t, int64_t> graph;
};

int main(int argc, char **argv) {
    return run_peer<Libmaxflow>(argc, argv);
}

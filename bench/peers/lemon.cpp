/* LEMON's push-relabel on its static graph, up to the minimum cut. */
#include "peer.h"

#include <lemon/preflow.h>
#include <lemon/static_graph.h>

#include <numeric>

class Lemon {
  public:
    explicit Lemon(const Arrays &arrays)
        : source(Graph::nodeFromId(source_of(arrays))), sink(Graph::nodeFromId(sink_of(arrays))) {
        std::vector<size_t> next(arrays.nodes() + 3);
        for_each_arc(arrays,
                     [&](int tail, int, int32_t) { next[static_cast<size_t>(tail) + 1]++; });
        std::partial_sum(next.begin(), next.end(), next.begin());

        std::vector<std::pair<int, int>> ends(next.back());
        capacities.values.resize(ends.size());
        direct = for_each_arc(arrays, [&](int tail, int head, int32_t capacity) {
            size_t place = next[static_cast<size_t>(tail)]++;
            ends[place] = {tail, head};
            capacities.values[place] = capacity;
        });
        graph.build(sink_of(arrays) + 1, ends.begin(), ends.end());
    }

    int64_t cut() {
        lemon::Preflow<Graph, Capacities> preflow(graph, capacities, source, sink);
        preflow.runMinCut();
        return direct + preflow.flowValue();
    }

  private:
    using Graph = lemon::StaticDigraph;

    /* Preflow sums excesses in the map's Value, which must be wider than a capacity. */
    struct Capacities {
        using Key = Graph::Arc;
        using Value = int64_t;
        std::vector<int32_t> values;

        Value operator[](Key arc) const {
            return values[static_cast<size_t>(Graph::id(arc))];
        }
    };

    Graph graph;
    Capacities capacities;
    Graph::Node source, sink;
    int64_t direct = 0;
};

int main(int argc, char **argv) {
    return run_peer<Lemon>(argc, argv);
}

/* LEMON's network simplex on its static graph, with 32-bit flows and 64-bit costs. */
#include "../stopwatch.h"
#include "instance.h"

#include <lemon/network_simplex.h>
#include <lemon/static_graph.h>

namespace {

using Graph = lemon::StaticDigraph;

template <typename Item> class ArrayMap {
  public:
    using Key = Item;
    using Value = int32_t;

    explicit ArrayMap(const std::vector<int32_t> &array) : values(array) {
    }

    Value operator[](Key item) const {
        return values[static_cast<size_t>(Graph::id(item))];
    }

  private:
    const std::vector<int32_t> &values;
};

} // namespace

Run run_lemon(const Instance &instance) {
    std::vector<std::pair<int, int>> ends;
    ends.reserve(instance.tails.size());
    for (size_t arc = 0; arc < instance.tails.size(); arc++)
        ends.emplace_back(instance.tails[arc], instance.heads[arc]);
    Graph graph;
    graph.build(static_cast<int>(instance.supplies.size()), ends.begin(), ends.end());

    Stopwatch stopwatch;
    lemon::NetworkSimplex<Graph, int32_t, int64_t> simplex(graph);
    simplex.upperMap(ArrayMap<Graph::Arc>(instance.capacities))
        .costMap(ArrayMap<Graph::Arc>(instance.costs))
        .supplyMap(ArrayMap<Graph::Node>(instance.supplies));
    int64_t cost = simplex.run() == decltype(simplex)::OPTIMAL ? simplex.totalCost() : -1;
    return {cost, stopwatch.lap()};
}

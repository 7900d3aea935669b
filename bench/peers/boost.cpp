/* Boost.Graph's Boykov-Kolmogorov solver, on its compressed sparse row graph. */
#include "peer.h"

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/graph/boykov_kolmogorov_max_flow.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>

#include <numeric>

class Boost {
  public:
    explicit Boost(const Arrays &arrays)
        : source(static_cast<uint32_t>(source_of(arrays))), sink(source + 1) {
        std::vector<uint32_t> next(sink + 2);
        for_each_pair(arrays, [&](int tail, int head, int32_t, int32_t) {
            next[static_cast<size_t>(tail) + 1]++;
            next[static_cast<size_t>(head) + 1]++;
        });
        std::partial_sum(next.begin(), next.end(), next.begin());

        std::vector<std::pair<uint32_t, uint32_t>> ends(next.back());
        capacities.resize(ends.size());
        reverses.resize(ends.size());
        direct = for_each_pair(arrays, [&](int from, int to, int32_t forward, int32_t backward) {
            auto tail = static_cast<uint32_t>(from);
            auto head = static_cast<uint32_t>(to);
            uint32_t out = next[tail]++;
            uint32_t back = next[head]++;
            ends[out] = {tail, head};
            ends[back] = {head, tail};
            capacities[out] = forward;
            capacities[back] = backward;
            reverses[out] = Edge(head, back);
            reverses[back] = Edge(tail, out);
        });
        graph = Graph(boost::edges_are_sorted, ends.begin(), ends.end(), sink + 1);
    }

    int64_t cut() {
        std::vector<int64_t> residuals(capacities.size());
        auto by_edge = [&](auto &items) {
            return boost::make_iterator_property_map(items.begin(), get(boost::edge_index, graph));
        };
        return direct + boost::boykov_kolmogorov_max_flow(
                            graph, by_edge(capacities), by_edge(residuals), by_edge(reverses),
                            get(boost::vertex_index, graph), source, sink);
    }

  private:
    using None = boost::no_property;
    using Graph =
        boost::compressed_sparse_row_graph<boost::directedS, None, None, None, uint32_t, uint32_t>;
    using Edge = Graph::edge_descriptor;

    Graph graph;
    std::vector<int64_t> capacities; /* the solver sums the flow in this type */
    std::vector<Edge> reverses;
    uint32_t source, sink;
    int64_t direct = 0;
};

int main(int argc, char **argv) {
    return run_peer<Boost>(argc, argv);
}

/* igraph's push-relabel, asked for the value alone. The GPL covers the built program. */
#include "peer.h"

#include <igraph.h>

/* igraph's default error handler ends the process, which also frees the graph. */
class Igraph {
  public:
    explicit Igraph(const Arrays &arrays) : source(source_of(arrays)), sink(sink_of(arrays)) {
        igraph_vector_int_t ends;
        igraph_vector_int_init(&ends, 0);
        igraph_vector_init(&capacities, 0);
        direct = for_each_arc(arrays, [&](int tail, int head, int32_t capacity) {
            igraph_vector_int_push_back(&ends, tail);
            igraph_vector_int_push_back(&ends, head);
            igraph_vector_push_back(&capacities, capacity);
        });
        igraph_create(&graph, &ends, sink + 1, IGRAPH_DIRECTED);
        igraph_vector_int_destroy(&ends);
    }

    int64_t cut() {
        igraph_real_t value = 0;
        igraph_maxflow_value(&graph, &value, source, sink, &capacities, nullptr);
        return direct + static_cast<int64_t>(value);
    }

  private:
    igraph_t graph{};
    igraph_vector_t capacities{};
    igraph_integer_t source, sink;
    int64_t direct = 0;
};

int main(int argc, char **argv) {
    return run_peer<Igraph>(argc, argv);
}

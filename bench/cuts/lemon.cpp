/* LEMON's NagamochiIbaraki, HaoOrlin or GomoryHu on a sample graph. Building its graph is not
 * timed.
 */
#include "graphs.h"
#include "stopwatch.h"

#include <lemon/gomory_hu.h>
#include <lemon/hao_orlin.h>
#include <lemon/nagamochi_ibaraki.h>
#include <lemon/smart_graph.h>

using Edges = lemon::SmartGraph;
using Arcs = lemon::SmartDigraph;

static void print(int64_t value, double seconds) {
    printf("%lld %.6f\n", static_cast<long long>(value), seconds);
}

static void run_directed(const Sample &sample) {
    Arcs graph;
    Arcs::ArcMap<int64_t> weights(graph);
    for (uint32_t node = 0; node < sample.nodes; node++)
        graph.addNode();
    for (size_t i = 0; i < sample.count; i++)
        weights.set(graph.addArc(Arcs::nodeFromId(static_cast<int>(sample.tails[i])),
                                 Arcs::nodeFromId(static_cast<int>(sample.heads[i]))),
                    sample.weights[i]);
    Stopwatch stopwatch;
    lemon::HaoOrlin<Arcs, Arcs::ArcMap<int64_t>> cut(graph, weights);
    cut.run();
    print(cut.minCutValue(), stopwatch.lap());
}

static void run_undirected(const Sample &sample) {
    Edges graph;
    Edges::EdgeMap<int64_t> weights(graph);
    for (uint32_t node = 0; node < sample.nodes; node++)
        graph.addNode();
    for (size_t i = 0; i < sample.count; i++)
        weights.set(graph.addEdge(Edges::nodeFromId(static_cast<int>(sample.tails[i])),
                                  Edges::nodeFromId(static_cast<int>(sample.heads[i]))),
                    sample.weights[i]);
    Stopwatch stopwatch;
    if (!sample.tree) {
        lemon::NagamochiIbaraki<Edges, Edges::EdgeMap<int64_t>> cut(graph, weights);
        cut.run();
        return print(cut.minCutValue(), stopwatch.lap());
    }
    lemon::GomoryHu<Edges, Edges::EdgeMap<int64_t>> tree(graph, weights);
    tree.run();
    double seconds = stopwatch.lap();
    int64_t total = 0;
    for (Edges::NodeIt node(graph); node != lemon::INVALID; ++node)
        total += tree.predNode(node) == lemon::INVALID ? 0 : tree.predValue(node);
    print(total, seconds);
}

int main(int argc, char **argv) {
    Sample sample;
    make_sample(&sample, argc, argv);
    (sample.directed ? run_directed : run_undirected)(sample);
    free(sample.tails);
}

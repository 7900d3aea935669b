/* Usage: bench-mincost [--alone] [--threads=N] [GRAPH...]
 *
 * Times pflow, from arrays to the optimum, against LEMON's NetworkSimplex on NETGEN-like graphs.
 * --alone leaves LEMON out, and prints pflow's counters instead. */
#include "instance.h"
#include "stopwatch.h"

#include <pflow/cost.h>

#include <algorithm>
#include <cinttypes>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <string>

namespace {

struct Graph {
    const char *name;
    Shape shape;
};

/* Sparse graphs with 8 arcs a node, the same with low supplies, dense ones whose degree is the root
 * of the node count, and two with many terminals. */
constexpr Graph GRAPHS[] = {
    {"sparse-14", {1 << 14, 1 << 17, 128, 1000}},
    {"sparse-15", {1 << 15, 1 << 18, 181, 1000}},
    {"sparse-16", {1 << 16, 1 << 19, 256, 1000}},
    {"sparse-17", {1 << 17, 1 << 20, 362, 1000}},
    {"low-14", {1 << 14, 1 << 17, 128, 10}},
    {"low-16", {1 << 16, 1 << 19, 256, 10}},
    {"dense-12", {1 << 12, 1 << 18, 64, 1000}},
    {"dense-13", {1 << 13, 741455, 91, 1000}},
    {"busy-13", {1 << 13, 1 << 17, 1 << 10, 1000}},
    {"transport-12", {1 << 12, 1 << 20, 1 << 11, 100}},
};

Run run_pflow(const Instance &instance, const pflow_options *options, std::string &counters) {
    pflow_cost_network *network = nullptr;
    pflow_cost_solution *solution = nullptr;
    pflow_error error;
    Run run = {};
    Stopwatch stopwatch;
    size_t nodes = instance.supplies.size();
    bool failed =
        pflow_cost_network_create(nodes, &network, &error) ||
        pflow_cost_add_supplies(network, nodes, nullptr, PFLOW_INT32, instance.supplies.data(),
                                nullptr, &error) ||
        pflow_cost_add_arcs(network, instance.tails.size(), instance.tails.data(),
                            instance.heads.data(), PFLOW_INT32, nullptr, instance.capacities.data(),
                            PFLOW_INT32, instance.costs.data(), &error) ||
        pflow_min_cost_flow(network, nullptr, options, &solution, &error) ||
        pflow_cost_value(solution, &run.cost, &error);
    run.seconds = stopwatch.lap();
    if (failed || pflow_cost_verify(network, solution, options, &error)) {
        std::fprintf(stderr, "bench-mincost: %s\n", error.message);
        std::exit(1);
    }
    for (size_t i = 0; const char *name = pflow_cost_counter_name(i); i++)
        counters += " " + (name + ("=" + std::to_string(pflow_cost_counter(solution, name))));
    pflow_cost_solution_destroy(solution);
    pflow_cost_network_destroy(network);
    return run;
}

/* Returns how many times as fast as LEMON pflow is. */
double compare(const Graph &graph, const pflow_options *options, bool alone) {
    Instance instance = netgen_like(graph.shape, 1);
    std::string counters;
    Run own = run_pflow(instance, options, counters), peer = alone ? own : run_lemon(instance);
    if (peer.cost != own.cost) {
        std::fprintf(stderr, "bench-mincost: %s costs %" PRId64 " or %" PRId64 "\n", graph.name,
                     own.cost, peer.cost);
        std::exit(1);
    }
    std::printf("%-13s %8zu arcs  pflow %6.3f s", graph.name, instance.tails.size(), own.seconds);
    if (alone)
        std::printf(" %s\n", counters.c_str());
    else
        std::printf("  LEMON %6.3f s  ratio %.2f\n", peer.seconds, peer.seconds / own.seconds);
    std::fflush(stdout);
    return peer.seconds / own.seconds;
}

} // namespace

int main(int argc, char **argv) {
    const std::string threads = "--threads=";
    std::vector<std::string> names;
    pflow_options *options = nullptr;
    bool alone = false, failed = pflow_options_create(&options, nullptr);
    for (const std::string &word : std::vector<std::string>(argv + 1, argv + argc)) {
        if (word == "--alone")
            alone = true;
        else if (word.rfind(threads, 0) == 0)
            failed |= pflow_options_set_threads(options, std::stoi(word.substr(threads.size())),
                                                nullptr) != PFLOW_OK;
        else
            names.push_back(word);
    }
    double logarithms = 0, count = 0;
    for (const Graph &graph : GRAPHS) {
        if (!failed && (names.empty() || std::count(names.begin(), names.end(), graph.name))) {
            logarithms += std::log(compare(graph, options, alone));
            count++;
        }
    }
    pflow_options_destroy(options);
    if (count == 0)
        std::fputs("Usage: bench-mincost [--alone] [--threads=N] [GRAPH...]\n", stderr);
    else if (!alone)
        std::printf("geometric mean of the ratios: %.2f\n", std::exp(logarithms / count));
    return count == 0 ? 2 : 0;
}

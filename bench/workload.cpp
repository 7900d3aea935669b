/* The timed calls into pflow. They use its public API alone, as a user's program would. */
#include "workload.h"

#include "stopwatch.h"

#include <pflow/io.h>

#include <cstdio>
#include <memory>
#include <stdexcept>

namespace {

template <class Handle> using Owned = std::unique_ptr<Handle, void (*)(Handle *)>;

/* Calls a pflow function with an error as its last argument, and throws that if it fails. */
template <class Function, class... Arguments> void call(Function function, Arguments... arguments) {
    pflow_error error;
    if (function(arguments..., &error) != PFLOW_OK)
        throw std::runtime_error(error.message);
}

/* The same for a function that makes a handle. */
template <class Handle, class Function, class... Arguments>
Owned<Handle> make(void (*destroy)(Handle *), Function function, Arguments... arguments) {
    Handle *handle = nullptr;
    call(function, arguments..., &handle);
    return {handle, destroy};
}

Owned<pflow_input> read_file(const std::string &path, int threads) {
    auto options = make(pflow_read_options_destroy, pflow_read_options_create);
    call(pflow_read_options_set_threads, options.get(), threads);
    return make(pflow_input_destroy, pflow_read_path, path.c_str(), options.get());
}

/* Any format that pflow reads, by way of a temporary .bbk. */
Arrays convert_to_arrays(const std::string &path) {
    std::unique_ptr<FILE, int (*)(FILE *)> file(std::tmpfile(), std::fclose);
    if (!file)
        throw std::runtime_error("cannot make a temporary file");
    int descriptor = fileno(file.get());
    auto options = make(pflow_write_options_destroy, pflow_write_options_create);
    call(pflow_write_options_set_format, options.get(), PFLOW_FORMAT_BBK, PFLOW_UNCOMPRESSED);
    call(pflow_write_descriptor, pflow_input_network(read_file(path, 0).get()), descriptor,
         "a temporary file", options.get());
    std::string converted = "/proc/self/fd/" + std::to_string(descriptor);
    if (!holds_arrays(converted))
        throw std::runtime_error(path +
                                 ": the benchmark needs capacities that are 32-bit integers");
    return load_arrays(converted);
}

Owned<pflow_network> borrow(const Arrays &arrays) {
    auto network = make(pflow_network_destroy, pflow_network_create, arrays.nodes());
    call(pflow_add_arcs, network.get(), arrays.pairs(), arrays.tails.data(), arrays.heads.data(),
         PFLOW_INT32, arrays.forward.data(), arrays.backward.data(), PFLOW_BORROW);
    call(pflow_add_terminal_capacities, network.get(), arrays.nodes(), nullptr, PFLOW_INT32,
         arrays.source.data(), arrays.sink.data(), PFLOW_BORROW);
    return network;
}

Owned<pflow_options> solve_options(int threads, bool with_flows) {
    auto options = make(pflow_options_destroy, pflow_options_create);
    call(pflow_options_set_threads, options.get(), threads);
    pflow_options_set_flows(options.get(), with_flows);
    return options;
}

std::string verified_value(const pflow_network *network, int threads) {
    auto options = solve_options(threads, true);
    auto solution = make(pflow_solution_destroy, pflow_solve, network, options.get());
    call(pflow_verify, network, solution.get(), options.get());
    return pflow_value_text(solution.get());
}

/* FNV-1a of the nodes' sides. */
uint64_t digest_of_cut(const pflow_solution *solution, size_t nodes) {
    std::vector<uint8_t> sides(nodes);
    call(pflow_sides, solution, pflow_node{0}, nodes, sides.data());
    uint64_t digest = 0xcbf29ce484222325;
    for (uint8_t side : sides)
        digest = (digest ^ side) * 0x100000001b3;
    return digest;
}

std::map<std::string, double> figures_of(const pflow_solution *solution, double creation) {
    std::map<std::string, double> figures{
        {"build", creation + pflow_seconds(solution, PFLOW_PHASE_BUILD)},
        {"cut", pflow_seconds(solution, PFLOW_PHASE_CUT)},
        {"relabeling", pflow_seconds(solution, PFLOW_PHASE_RELABEL)},
        {"recovery", pflow_seconds(solution, PFLOW_PHASE_FLOW)},
        {"threads_run", pflow_threads(solution)},
    };
    for (size_t i = 0; const char *name = pflow_counter_name(i); i++)
        figures[name] = static_cast<double>(pflow_counter(solution, name));
    return figures;
}

} // namespace

Workload::Workload(std::string file, Changes wanted, std::optional<std::string> known_value)
    : file_path(std::move(file)), changes(wanted), value(std::move(known_value)) {
}

const Arrays &Workload::arrays() {
    if (!loaded) {
        loaded = holds_arrays(file_path) ? load_arrays(file_path) : convert_to_arrays(file_path);
        if (changes.exchange)
            exchange_terminals(*loaded);
        if (changes.shuffle_seed)
            shuffle(*loaded, *changes.shuffle_seed);
    }
    return *loaded;
}

void Workload::release() {
    loaded.reset();
}

Measurement Workload::read(int threads) const {
    Stopwatch stopwatch;
    auto input = read_file(file_path, threads);
    double seconds = stopwatch.lap();
    const pflow_network *network = pflow_input_network(input.get());
    return {
        seconds, {{"nodes", pflow_node_count(network)}, {"arcs", pflow_arc_count(network)}}, ""};
}

Measurement Workload::solve(int threads, bool with_flows) {
    const Arrays &graph = arrays();
    auto options = solve_options(threads, with_flows);

    Stopwatch stopwatch;
    auto network = borrow(graph);
    double creation = stopwatch.lap();
    auto solution = make(pflow_solution_destroy, pflow_solve, network.get(), options.get());
    double seconds = creation + stopwatch.lap();

    std::string found = pflow_value_text(solution.get());
    if (with_flows)
        call(pflow_verify, network.get(), solution.get(), options.get());
    if (!value)
        value = with_flows ? found : verified_value(network.get(), threads);
    if (found != *value)
        throw std::runtime_error("the value is " + found + ", not " + *value);
    uint64_t digest = digest_of_cut(solution.get(), graph.nodes());
    if (digest != cut_digest.value_or(digest))
        throw std::runtime_error("the cut differs from an earlier run's");
    cut_digest = digest;
    return {seconds, figures_of(solution.get(), creation),
            "value=" + found + " cut=" + std::to_string(digest)};
}

/* pflow on a grid, from its capacity arrays: cold solves, or warm ones after brush strokes. */
#include "cells.h"
#include "strokes.h"

#include <fstream>
#include <pflow/grid.h>
#include <pflow/warm.h>

namespace {

template <class Function, class... Arguments> void call(Function function, Arguments... arguments) {
    pflow_error error;
    if (function(arguments..., &error) != PFLOW_OK)
        throw std::runtime_error(error.message);
}

pflow_network *borrow(const Cells &cells) {
    pflow_network *grid = nullptr;
    call(pflow_grid_create, cells.shape.size(), cells.shape.data(), nullptr, &grid);
    call(pflow_add_grid_terminals, grid, PFLOW_INT32, cells.source.data(), cells.sink.data(),
         PFLOW_BORROW);
    for (const auto &[step, capacities] : cells.capacities)
        call(pflow_add_grid_arcs, grid, step.data(), PFLOW_INT32, capacities.data(), nullptr,
             PFLOW_BORROW);
    return grid;
}

double status_bytes(const std::string &key) {
    std::ifstream status("/proc/self/status");
    std::string word;
    while (status >> word && word != key) {
    }
    double kilobytes = 0;
    status >> kilobytes;
    return kilobytes * 1024;
}

void solve_cold(const Cells &cells, const pflow_options *options) {
    std::ofstream("/proc/self/clear_refs") << 5; /* forgets the peak */
    const double before = status_bytes("VmRSS:");
    Stopwatch stopwatch;
    pflow_network *grid = borrow(cells);
    pflow_solution *solution = nullptr;
    call(pflow_solve, grid, options, &solution);
    const double seconds = stopwatch.lap();
    std::printf("cold: value %s seconds %.4f bytes_a_cell %.1f\n", pflow_value_text(solution),
                seconds,
                (status_bytes("VmHWM:") - before) / static_cast<double>(cells.source.size()));
    pflow_solution_destroy(solution);
    pflow_network_destroy(grid);
}

void solve_warm(const Cells &cells, const pflow_options *options) {
    pflow_network *grid = borrow(cells);
    pflow_solver *solver = nullptr;
    const pflow_solution *solution = nullptr;
    Stopwatch stopwatch;
    call(pflow_solver_create, grid, PFLOW_INT32, &solver);
    call(pflow_solver_solve, solver, options, &solution);
    std::printf("first: value %s seconds %.4f\n", pflow_value_text(solution), stopwatch.lap());
    time_strokes(cells.shape[0] * cells.shape[1], cells.shape[2], [&](const Stroke &stroke) {
        const std::vector<int32_t> gains(stroke.cells.size(), stroke.source + stroke.sink);
        int64_t value = 0;
        call(pflow_solver_edit_terminals, solver, PFLOW_ADD, gains.size(), stroke.cells.data(),
             PFLOW_INT32, stroke.source ? gains.data() : nullptr,
             stroke.sink ? gains.data() : nullptr);
        call(pflow_solver_solve, solver, options, &solution);
        call(pflow_value, solution, &value);
        return value;
    });
    pflow_solver_destroy(solver);
    pflow_network_destroy(grid);
}

} // namespace

int main(int argc, char **argv) try {
    if (argc < 4)
        throw std::runtime_error("usage: bench-grids FILE.bbk SHAPE THREADS... [strokes]");
    const Cells cells = load_cells(argv[1], argv[2]);
    pflow_options *options = nullptr;
    call(pflow_options_create, &options);
    for (int i = 3; i < argc; i++) {
        if (std::string(argv[i]) == "strokes") {
            solve_warm(cells, options);
        } else {
            call(pflow_options_set_threads, options, std::stoi(argv[i]));
            solve_cold(cells, options);
        }
    }
    pflow_options_destroy(options);
    return 0;
} catch (const std::exception &failure) {
    std::fprintf(stderr, "%s\n", failure.what());
    return 2;
}

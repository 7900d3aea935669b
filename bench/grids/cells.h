/* A grid's pairs, sorted into an array of capacities for each direction. */
#ifndef PFLOW_BENCH_GRIDS_CELLS_H
#define PFLOW_BENCH_GRIDS_CELLS_H

#include "arrays.h"

#include <array>
#include <map>
#include <stdexcept>

using Step = std::array<int, 3>;

struct Cells {
    std::array<size_t, 3> shape; /* in C order; an image has one plane */
    std::vector<int32_t> source, sink;
    std::map<Step, std::vector<int32_t>> capacities; /* of the arc that leaves each cell */
};

/* From a text such as "1411x1411". */
inline std::array<size_t, 3> parse_shape(const std::string &text) {
    std::array<size_t, 3> shape{1, 1, 1};
    for (size_t at = 0, length = 0; at < text.size(); at += length + 1)
        shape = {shape[1], shape[2], std::stoul(text.substr(at), &length)};
    return shape;
}

inline Cells load_cells(const std::string &path, const std::string &shape) {
    Arrays arrays = load_arrays(path);
    Cells cells{parse_shape(shape), arrays.source, arrays.sink, {}};
    const auto height = static_cast<int>(cells.shape[1]), width = static_cast<int>(cells.shape[2]);
    if (cells.shape[0] * cells.shape[1] * cells.shape[2] != arrays.nodes())
        throw std::runtime_error("the shape does not have the file's number of nodes");
    auto add = [&](int from, int to, int32_t capacity) {
        const int row = from / width, other = to / width;
        auto &array = cells.capacities[{other / height - row / height,
                                        other % height - row % height, to % width - from % width}];
        array.resize(arrays.nodes());
        array[static_cast<size_t>(from)] += capacity;
    };
    for (size_t i = 0; i < arrays.pairs(); i++) {
        const auto tail = static_cast<int>(arrays.tails[i]),
                   head = static_cast<int>(arrays.heads[i]);
        add(tail, head, arrays.forward[i]);
        add(head, tail, arrays.backward[i]);
    }
    return cells;
}

#endif

/* A graph as the flat arrays from which every solver starts: pairs and terminal capacities, as
 * in a .bbk file. This code is shared with the peers' programs, so it uses nothing of pflow. */
#ifndef PFLOW_BENCH_ARRAYS_H
#define PFLOW_BENCH_ARRAYS_H

#include <cstdint>
#include <string>
#include <vector>

struct Arrays {
    std::vector<uint32_t> tails, heads;
    std::vector<int32_t> forward, backward;
    std::vector<int32_t> source, sink; /* for each node */

    size_t nodes() const {
        return source.size();
    }
    size_t pairs() const {
        return tails.size();
    }
};

/* Whether the file is an uncompressed .bbk with 32-bit integer capacities. */
bool holds_arrays(const std::string &path);

/* Read and write such a file. They throw std::runtime_error. */
Arrays load_arrays(const std::string &path);
void save_arrays(const Arrays &arrays, const std::string &path);

/* Exchanges the source and the sink and reverses every arc, which keeps the value. */
void exchange_terminals(Arrays &arrays);

/* Permutes the node ids and the order of the pairs, alike on every platform. */
void shuffle(Arrays &arrays, uint64_t seed);

#endif

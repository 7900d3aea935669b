/* Loading, saving and rearranging a graph's arrays. Assumes a little-endian machine. */
#include "arrays.h"

#include <algorithm>
#include <fstream>
#include <numeric>
#include <random>
#include <stdexcept>
#include <string_view>

namespace {

constexpr std::string_view signature{"BBQ\5\5"};
constexpr uint64_t records_per_read = 4096;

struct Counts {
    uint64_t nodes, terminals, pairs;
};

struct TerminalRecord {
    uint64_t node;
    int32_t source, sink;
};

struct PairRecord {
    uint64_t tail, head;
    int32_t forward, backward;
};

void require(bool holds, const std::string &path, const char *complaint) {
    if (!holds)
        throw std::runtime_error(path + ": " + complaint);
}

bool read_signature(std::istream &file) {
    char start[signature.size()];
    return file.read(start, sizeof start) && std::string_view(start, sizeof start) == signature;
}

template <class Record, class Visit>
void read_records(std::istream &file, const std::string &path, uint64_t count, Visit visit) {
    std::vector<Record> batch;
    for (; count > 0; count -= batch.size()) {
        batch.resize(std::min(count, records_per_read));
        file.read(reinterpret_cast<char *>(batch.data()),
                  static_cast<std::streamsize>(batch.size() * sizeof(Record)));
        require(file.good(), path, "the file is cut short");
        std::for_each(batch.begin(), batch.end(), visit);
    }
}

template <class Record> void write_record(std::ostream &file, const Record &record) {
    file.write(reinterpret_cast<const char *>(&record), sizeof record);
}

/* std::shuffle is not the same in every standard library, but this engine is. */
std::vector<uint32_t> permutation(size_t size, std::mt19937_64 &random) {
    std::vector<uint32_t> places(size);
    std::iota(places.begin(), places.end(), 0);
    for (size_t left = size; left > 1; left--)
        std::swap(places[left - 1], places[random() % left]);
    return places;
}

template <class Item> void move_to(std::vector<Item> &items, const std::vector<uint32_t> &places) {
    std::vector<Item> moved(items.size());
    for (size_t i = 0; i < items.size(); i++)
        moved[places[i]] = items[i];
    items.swap(moved);
}

} // namespace

bool holds_arrays(const std::string &path) {
    std::ifstream file(path, std::ios::binary);
    return read_signature(file);
}

Arrays load_arrays(const std::string &path) {
    std::ifstream file(path, std::ios::binary);
    require(file.is_open(), path, "cannot open the file");
    require(read_signature(file), path, "not a plain .bbk with 32-bit integer capacities");
    Counts counts{};
    read_records<Counts>(file, path, 1, [&](const Counts &read) { counts = read; });
    require(counts.nodes < INT32_MAX - 2 && counts.pairs < INT32_MAX, path, "too large a graph");

    Arrays arrays;
    arrays.source.resize(counts.nodes);
    arrays.sink.resize(counts.nodes);
    read_records<TerminalRecord>(file, path, counts.terminals, [&](const TerminalRecord &record) {
        require(record.node < counts.nodes, path, "a node is out of range");
        int32_t &source = arrays.source[record.node];
        int32_t &sink = arrays.sink[record.node];
        require(!__builtin_add_overflow(source, record.source, &source) &&
                    !__builtin_add_overflow(sink, record.sink, &sink),
                path, "a node's terminal capacities exceed 32 bits");
    });
    read_records<PairRecord>(file, path, counts.pairs, [&](const PairRecord &record) {
        require(std::max(record.tail, record.head) < counts.nodes, path, "a node is out of range");
        arrays.tails.push_back(static_cast<uint32_t>(record.tail));
        arrays.heads.push_back(static_cast<uint32_t>(record.head));
        arrays.forward.push_back(record.forward);
        arrays.backward.push_back(record.backward);
    });
    return arrays;
}

void save_arrays(const Arrays &arrays, const std::string &path) {
    std::vector<TerminalRecord> terminals;
    for (size_t node = 0; node < arrays.nodes(); node++)
        if (arrays.source[node] || arrays.sink[node])
            terminals.push_back({node, arrays.source[node], arrays.sink[node]});

    std::ofstream file(path, std::ios::binary);
    file << signature;
    write_record(file, Counts{arrays.nodes(), terminals.size(), arrays.pairs()});
    for (const TerminalRecord &record : terminals)
        write_record(file, record);
    for (size_t i = 0; i < arrays.pairs(); i++)
        write_record(file, PairRecord{arrays.tails[i], arrays.heads[i], arrays.forward[i],
                                      arrays.backward[i]});
    file.close();
    require(file.good(), path, "cannot write the file");
}

void exchange_terminals(Arrays &arrays) {
    arrays.source.swap(arrays.sink);
    arrays.tails.swap(arrays.heads);
}

void shuffle(Arrays &arrays, uint64_t seed) {
    std::mt19937_64 random(seed);
    std::vector<uint32_t> ids = permutation(arrays.nodes(), random);
    move_to(arrays.source, ids);
    move_to(arrays.sink, ids);

    std::vector<uint32_t> places = permutation(arrays.pairs(), random);
    for (std::vector<uint32_t> *ends : {&arrays.tails, &arrays.heads}) {
        for (uint32_t &node : *ends)
            node = ids[node];
        move_to(*ends, places);
    }
    move_to(arrays.forward, places);
    move_to(arrays.backward, places);
}

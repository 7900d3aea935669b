/* Networks in the manner of NETGEN (Klingman, Napier and Stutz, 1974). */
#include "instance.h"

#include <algorithm>
#include <random>

namespace {

constexpr int32_t MOST_CAPACITY = 1000, MOST_COST = 10000;

struct Arc {
    uint32_t head;
    int32_t capacity, cost;
};

class Builder {
  public:
    Builder(const Shape &wanted, uint32_t seed)
        : shape(wanted), random(seed), leaving(wanted.nodes), supplies(wanted.nodes) {
    }

    Instance build() {
        add_skeleton();
        add_random_arcs();
        Instance instance;
        instance.supplies = supplies;
        for (uint32_t tail = 0; tail < shape.nodes; tail++) {
            for (const Arc &arc : leaving[tail]) {
                instance.tails.push_back(tail);
                instance.heads.push_back(arc.head);
                instance.capacities.push_back(arc.capacity);
                instance.costs.push_back(arc.cost);
            }
        }
        return instance;
    }

  private:
    Shape shape;
    std::mt19937 random;
    std::vector<std::vector<Arc>> leaving;
    std::vector<int32_t> supplies;
    uint32_t arcs = 0;

    uint32_t below(size_t bound) {
        return static_cast<uint32_t>(random() * bound >> 32);
    }

    int32_t up_to(int32_t most) {
        return 1 + static_cast<int32_t>(below(static_cast<size_t>(most)));
    }

    void add(uint32_t tail, Arc arc) {
        leaving[tail].push_back(arc);
        arcs++;
    }

    /* Each source has a chain through its share of the inner nodes, and from there a few sinks. */
    void add_skeleton() {
        uint32_t first_sink = shape.nodes - shape.terminals;
        std::vector<std::vector<uint32_t>> chains(shape.terminals);
        for (uint32_t source = 0; source < shape.terminals; source++)
            chains[source].push_back(source);
        for (uint32_t node = shape.terminals; node < first_sink; node++) {
            std::vector<uint32_t> &chain = chains[below(shape.terminals)];
            chain.push_back(node);
            std::swap(chain.back(), chain[1 + below(chain.size() - 1)]);
        }
        for (const std::vector<uint32_t> &chain : chains) {
            int32_t supply = supplies[chain[0]] = up_to(2 * shape.supply - 1);
            for (size_t i = 1; i < chain.size(); i++)
                add(chain[i - 1], {chain[i], supply, MOST_COST});
            for (int32_t left = supply, shares = 1 + up_to(3); left > 0; shares--) {
                int32_t share = shares == 1 ? left : up_to(left);
                uint32_t sink = first_sink + below(shape.terminals);
                add(chain[below(chain.size())], {sink, supply, MOST_COST});
                supplies[sink] -= share;
                left -= share;
            }
        }
    }

    /* None enters a source or leaves a sink, and the degrees vary evenly around their mean. */
    void add_random_arcs() {
        uint32_t others = shape.nodes - shape.terminals;
        for (uint32_t tail = 0; tail < others && arcs < shape.arcs; tail++) {
            uint32_t left = shape.arcs - arcs, tails = others - tail;
            uint32_t degree = tails == 1 ? left : std::min(left, below(2 * left / tails + 1));
            for (; degree > 0; degree--) {
                uint32_t head = shape.terminals + below(others - 1);
                add(tail, {head == tail ? shape.nodes - 1 : head, up_to(MOST_CAPACITY),
                           up_to(MOST_COST)});
            }
        }
    }
};

} // namespace

Instance netgen_like(const Shape &shape, uint32_t seed) {
    return Builder(shape, seed).build();
}

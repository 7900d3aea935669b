/* The cut behind an expansion and a swap (Boykov, Veksler and Zabih, 2001).
 *
 * In both, each cell chooses between two labels: a low one on the sink side, and a high one on the
 * source side. The four costs of two neighbours become a pair of arcs and a share for each end,
 * with no further node (Kolmogorov and Zabih, 2004). Where that would need a negative capacity, the
 * cost of a choice other than the present one is raised (Rother and others, 2005). */
#include "vision/move.h"

#include "base/memory.h"
#include "base/prefetch.h"
#include "vision/relay.h"

typedef struct Choice {
    int32_t low, high; /* the same if the cell takes no part */
} Choice;

static inline Choice choice_for(Move move, int32_t label) {
    if (move.beta == EXPANSION)
        return (Choice){label, move.alpha};
    return label == move.alpha || label == move.beta ? (Choice){move.beta, move.alpha}
                                                     : (Choice){label, label};
}

static inline double price(const pflow_labeling *labeling, double entry, double weight) {
    if (entry < labeling->forbidden)
        return entry * weight;
    return weight > 0 ? labeling->penalty : 0;
}

static inline double at_least_zero(double value) {
    return value > 0 ? value : 0;
}

/* Two neighbours' costs: what each end pays for going high, and the arcs between them. */
typedef struct Bond {
    double tail, head, forward, backward;
} Bond;

static inline Bond bond_between(const pflow_labeling *labeling, Move move, int32_t tail_label,
                                int32_t head_label, double weight) {
    Choice tail = choice_for(move, tail_label), head = choice_for(move, head_label);
    double neither = price(labeling, binary_entry(labeling, tail.low, head.low), weight);
    double only_tail = price(labeling, binary_entry(labeling, tail.high, head.low), weight);
    double only_head = price(labeling, binary_entry(labeling, tail.low, head.high), weight);
    double both = price(labeling, binary_entry(labeling, tail.high, head.high), weight);
    double lack = (both - only_head) - (only_tail - neither);
    if (lack > 0 && tail_label != tail.low && head_label == head.low)
        only_head += lack;
    else if (lack > 0)
        only_tail += lack;
    double least = at_least_zero(both - only_head), most = only_tail - neither;
    Bond bond = {.tail = least < most ? least : most};
    bond.head = both - neither - bond.tail;
    bond.forward = most - bond.tail;
    bond.backward = at_least_zero(bond.tail - (both - only_head));
    return bond;
}

/* The common case, where it costs nothing to agree: two cells with the same label. */
static inline Bond bond_within(const pflow_labeling *labeling, Choice both, double weight) {
    return (Bond){.forward = price(labeling, binary_entry(labeling, both.high, both.low), weight),
                  .backward = price(labeling, binary_entry(labeling, both.low, both.high), weight)};
}

static inline void put(const Mover *mover, void *capacities, size_t node, double capacity) {
    if (mover->type == PFLOW_INT32)
        ((int32_t *)capacities)[node] = (int32_t)capacity;
    else
        ((double *)capacities)[node] = capacity;
}

/* Writes only what belongs to this node, so the bond with a neighbour is worked out at both ends.
 */
static inline void describe_node(const Mover *mover, Move move, size_t node) {
    const pflow_labeling *labeling = mover->labeling;
    size_t cell = move.cells ? move.cells[node] : node;
    const int32_t *here = &mover->labels[cell];
    Choice choice = choice_for(move, *here);
    uint32_t neighbours = choice.low == choice.high ? 0 : labeling->neighbours[cell];
    double rise = price(labeling, unary_entry(labeling, cell, choice.high), 1) -
                  price(labeling, unary_entry(labeling, cell, choice.low), 1);
    for (size_t i = 0; i < labeling->direction_count; i++) {
        ptrdiff_t offset = labeling->directions[i].offset;
        Bond bond = {0};
        if (neighbours & ahead(i)) {
            double weight = weight_at(labeling, i, cell);
            bond = here[offset] == *here && labeling->agreement_is_free
                       ? bond_within(labeling, choice, weight)
                       : bond_between(labeling, move, *here, here[offset], weight);
        }
        rise += bond.tail;
        put(mover, mover->forward[i], node, bond.forward);
        put(mover, mover->backward[i], node, bond.backward);
        if (move.cells)
            mover->heads[i][node] = bond.forward > 0 || bond.backward > 0
                                        ? mover->node_of[cell + (size_t)offset]
                                        : (pflow_node)node;
        if (neighbours & behind(i) && !(here[-offset] == *here && labeling->agreement_is_free))
            rise += bond_between(labeling, move, here[-offset], *here,
                                 weight_at(labeling, i, cell - (size_t)offset))
                        .head;
    }
    put(mover, mover->source, node, at_least_zero(-rise));
    put(mover, mover->sink, node, at_least_zero(rise));
}

/* A cell's costs for all labels lie together, so each cell needs cache lines of its own. */
static inline void fetch_costs(const Mover *mover, Move move, size_t node) {
    const pflow_labeling *labeling = mover->labeling;
    size_t cell = move.cells ? move.cells[node] : node;
    size_t size = column_entry_size((ColumnType)labeling->type);
    const char *costs = (const char *)labeling->unary + cell * labeling->labels * size;
    prefetch(costs + (size_t)move.alpha * size);
    prefetch(costs + (size_t)(move.cells ? move.beta : mover->labels[cell]) * size);
}

static void describe(const Mover *mover, Move move, int threads) {
    enum { LEAD = 12 };
#pragma omp parallel num_threads(threads) firstprivate(mover, move)
    {
        if (move.cells) {
#pragma omp for
            for (size_t node = 0; node < move.count; node++)
                mover->node_of[move.cells[node]] = mover->tails[node] = (pflow_node)node;
        }
#pragma omp for nowait
        for (size_t node = 0; node < move.count; node++) {
            fetch_costs(mover, move, node + LEAD < move.count ? node + LEAD : node);
            describe_node(mover, move, node);
        }
    }
}

static pflow_status build(const Mover *mover, Move move, pflow_network **network,
                          pflow_error *error) {
    const pflow_labeling *labeling = mover->labeling;
    pflow_status status =
        move.cells ? pflow_network_create(move.count, network, error)
                   : pflow_grid_create(labeling->axes, labeling->shape, NULL, network, error);
    for (size_t i = 0; i < labeling->direction_count && status == PFLOW_OK; i++) {
        if (move.cells)
            status =
                pflow_add_arcs(*network, move.count, mover->tails, mover->heads[i], mover->type,
                               mover->forward[i], mover->backward[i], PFLOW_BORROW, error);
        else
            status =
                pflow_add_grid_arcs(*network, labeling->directions[i].step, mover->type,
                                    mover->forward[i], mover->backward[i], PFLOW_BORROW, error);
    }
    if (status == PFLOW_OK)
        status = pflow_add_terminal_capacities(*network, move.count, NULL, mover->type,
                                               mover->source, mover->sink, PFLOW_BORROW, error);
    return status;
}

static pflow_status cut(const Mover *mover, Move move, int threads, pflow_error *error) {
    pflow_options options = mover->options;
    options.threads = threads;
    pflow_network *network = NULL;
    pflow_solution *solution = NULL;
    pflow_status status = build(mover, move, &network, error);
    if (status == PFLOW_OK)
        status = pflow_solve(network, &options, &solution, error);
    if (status == PFLOW_OK)
        status = pflow_sides(solution, 0, move.count, mover->sides, error);
    pflow_solution_destroy(solution);
    pflow_network_destroy(network);
    return status;
}

static inline void disturb(const Mover *mover, int32_t label) {
    if (peek(&mover->disturbed[label]) != mover->clock)
        poke(&mover->disturbed[label], mover->clock);
}

static void disturb_around(const Mover *mover, size_t cell) {
    const pflow_labeling *labeling = mover->labeling;
    const int32_t *here = &mover->labels[cell];
    for (size_t i = 0; i < labeling->direction_count; i++) {
        if (labeling->neighbours[cell] & ahead(i))
            disturb(mover, here[labeling->directions[i].offset]);
        if (labeling->neighbours[cell] & behind(i))
            disturb(mover, here[-labeling->directions[i].offset]);
    }
}

/* Leaves `sides` true for the nodes that changed. */
static size_t apply(const Mover *mover, Move move, int threads) {
    size_t changed = 0;
#pragma omp parallel for num_threads(threads) reduction(+ : changed)
    for (size_t node = 0; node < move.count; node++) {
        int32_t *label = &mover->labels[move.cells ? move.cells[node] : node];
        Choice choice = choice_for(move, *label);
        int32_t chosen = mover->sides[node] ? choice.high : choice.low;
        changed += mover->sides[node] = chosen != *label;
        *label = chosen;
    }
    return changed;
}

static void note_disturbance(const Mover *mover, Move move, int threads) {
    disturb(mover, move.alpha);
    disturb(mover, move.beta);
#pragma omp parallel for num_threads(threads)
    for (size_t node = 0; node < move.count; node++)
        if (mover->sides[node])
            disturb_around(mover, move.cells ? move.cells[node] : node);
}

pflow_status pf_make_move(Mover *mover, Move move, pflow_error *error) {
    mover->changed = 0;
    if (move.count == 0)
        return PFLOW_OK;
    if (!move.cells || move.count > mover->labeling->cells / 2)
        move = (Move){move.alpha, move.beta, NULL, mover->labeling->cells};
    int threads = threads_for(move.count, pf_thread_count(&mover->options));
    describe(mover, move, threads);
    pflow_status status = cut(mover, move, threads, error);
    if (status == PFLOW_OK)
        mover->changed = apply(mover, move, threads);
    if (mover->changed > 0 && move.beta != EXPANSION)
        note_disturbance(mover, move, threads);
    return status;
}

/* ---- Memory ---- */

typedef struct Order {
    size_t bytes;
    bool failed;
} Order;

static void *obtain(Order *order, size_t count, size_t size) {
    void *array = pf_allocate(count, size);
    order->bytes += count * size;
    order->failed |= !array;
    return array;
}

pflow_status pf_mover_open(Mover *mover, const pflow_labeling *labeling, int32_t *labels,
                           bool for_swaps, const pflow_options *options, pflow_error *error) {
    *mover = (Mover){.labeling = labeling, .labels = labels, .clock = 1};
    pf_relay_start(&mover->watch, options, &mover->options);
    pflow_status status = pf_admit_labels(labeling, labels, pf_thread_count(options), error);
    if (status != PFLOW_OK)
        return status;
    bool is_narrow = is_integral(labeling) && labeling->largest_capacity <= INT32_MAX;
    mover->type = is_narrow ? PFLOW_INT32 : PFLOW_DOUBLE;
    size_t cells = labeling->cells, size = is_narrow ? sizeof(int32_t) : sizeof(double);
    size_t listed = for_swaps ? cells / 2 : 0;
    Order order = {0};
    mover->disturbed = obtain(&order, labeling->labels, sizeof *mover->disturbed);
    mover->source = obtain(&order, cells, size);
    mover->sink = obtain(&order, cells, size);
    mover->sides = obtain(&order, cells, sizeof *mover->sides);
    mover->node_of = obtain(&order, for_swaps ? cells : 0, sizeof(pflow_node));
    mover->tails = obtain(&order, listed, sizeof(pflow_node));
    for (size_t i = 0; i < labeling->direction_count; i++) {
        mover->forward[i] = obtain(&order, cells, size);
        mover->backward[i] = obtain(&order, cells, size);
        mover->heads[i] = obtain(&order, listed, sizeof(pflow_node));
    }
    return order.failed ? pf_out_of_memory(order.bytes, "the moves", error)
                        : pf_expect_memory(order.bytes, "the moves", error);
}

void pf_mover_close(Mover *mover) {
    void *arrays[] = {(void *)mover->disturbed, mover->source, mover->sink, mover->sides,
                      mover->node_of,           mover->tails};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        pf_free(arrays[i]);
    for (size_t i = 0; i < PFLOW_MAX_LABELING_STEPS; i++) {
        pf_free(mover->forward[i]);
        pf_free(mover->backward[i]);
        pf_free(mover->heads[i]);
    }
}

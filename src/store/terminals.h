/* The arcs at the source and the sink are not stored. They start saturated, which leaves each node
 * a signed excess; what remains of it at the end is the capacity that those arcs do not use. */
#ifndef PFLOW_STORE_TERMINALS_H
#define PFLOW_STORE_TERMINALS_H

#include "store/dealer.h"
#include "store/store.h"

/* The capacity out of the source and into the sink. What joins the two counts in both. */
typedef struct Totals {
    Total source, sink;
    bool misfit; /* a node's share is too much for a narrow store */
} Totals;

static inline void add_excess(Excess *excess, Total amount, Totals *totals) {
    Total sum = *excess + amount;
    if (NARROW && (sum > NARROW_EXCESS || sum < -NARROW_EXCESS))
        totals->misfit = true;
    else
        *excess = (Excess)sum;
}

/* The direction of an input arc that leaves the source or enters the sink. */
typedef struct Tie {
    pflow_node node; /* its other end */
    bool from_source, backward;
} Tie;

static inline bool find_tie(const Ends *ends, size_t index, Tie *tie) {
    pflow_node tail = ends->tails[index], head = ends->heads[index];
    if (tail == ends->source || head == ends->source)
        *tie = (Tie){tail == ends->source ? head : tail, true, tail != ends->source};
    else if (tail == ends->sink || head == ends->sink)
        *tie = (Tie){head == ends->sink ? tail : head, false, head != ends->sink};
    else
        return false;
    return tail != head;
}

/* An entry between the two terminals belongs to no node, so one range must take charge of it. */
static inline bool in_charge(Range range, const Piece *piece) {
    return range_has(range, piece->lowest <= piece->highest ? piece->lowest : 0);
}

/* Saturates the ties of a piece or, given `flows`, hands the unused capacity back to them. */
SPECIALISED void pass_ties(const Builder *builder, const Piece *piece, Range range, Totals *totals,
                           Amount *flows) {
    CapacityBuffer buffer;
    Capacities capacities = pf_scale_piece(&builder->problem->scale, piece, &buffer);
    Ends ends = ends_of(builder->problem->network, piece);
    Totals sum = *totals;
    for (size_t i = 0; i < ends.count; i++) {
        Tie tie;
        if (!find_tie(&ends, i, &tie))
            continue;
        bool direct = tie.node == ends.sink;
        if (!(direct ? in_charge(range, piece) : range_has(range, tie.node)))
            continue;
        Amount amount = amount_at(tie.backward ? capacities.backward : capacities.forward, i);
        Excess *excess = excess_of(builder, tie.node);
        if (!flows) {
            sum.source += tie.from_source ? amount : 0;
            sum.sink += tie.from_source && !direct ? 0 : amount;
            if (!direct)
                add_excess(excess, tie.from_source ? amount : -amount, &sum);
            continue;
        }
        Excess sign = tie.from_source != builder->reversed ? 1 : -1;
        if (!direct && sign * *excess > 0) {
            Amount unused = sign * *excess < amount ? (Amount)(sign * *excess) : amount;
            *excess -= sign * unused;
            amount -= unused;
        }
        flows[piece->block->first + piece->offset + i] = tie.backward ? -amount : amount;
    }
    *totals = sum;
}

/* `plain` promises that the range covers the piece, and that no entry names a terminal. */
SPECIALISED void saturate_entries(const Builder *builder, const Piece *piece, Range range,
                                  Totals *totals, bool plain) {
    const pflow_network *network = builder->problem->network;
    CapacityBuffer buffer;
    const Capacities capacities = pf_scale_piece(&builder->problem->scale, piece, &buffer);
    const Block block = *piece->block;
    const Builder view = *builder;
    Totals sum = *totals;
    for (size_t i = 0, count = piece->count, offset = piece->offset; i < count; i++) {
        pflow_node node = block_tail(&block, offset + i);
        Total in = amount_at(capacities.forward, i), out = amount_at(capacities.backward, i);
        if (!plain && (node == network->source || node == network->sink)) {
            if (!in_charge(range, piece))
                continue;
            in = out = node == network->source ? out : in;
        } else if (plain || range_has(range, node)) {
            add_excess(excess_of(&view, node), in - out, &sum);
        } else {
            continue;
        }
        sum.source += in;
        sum.sink += out;
    }
    *totals = sum;
}

static __attribute__((noinline)) void saturate_terminal_capacities(const Builder *builder,
                                                                   const Piece *piece, Range range,
                                                                   Totals *totals) {
    if (range_covers(range, piece) && !piece->has_terminal)
        saturate_entries(builder, piece, range, totals, true);
    else
        saturate_entries(builder, piece, range, totals, false);
}

static void pass_range(const Builder *builder, Range range, Totals *totals, Amount *flows) {
    const Survey *survey = builder->problem->survey;
    for (size_t i = 0; i < (flows ? survey->arcs.count : survey_piece_count(survey)); i++) {
        const Piece *piece = &survey->arcs.pieces[i];
        bool of_arcs = i < survey->arcs.count;
        if ((of_arcs && !piece->has_terminal) ||
            !(range_meets(range, piece) || in_charge(range, piece)))
            continue;
        if (pf_watch_cancelled(builder->problem->watch))
            return;
        if (!of_arcs)
            saturate_terminal_capacities(builder, piece, range, totals);
        else if (flows)
            pass_ties(builder, piece, range, totals, flows);
        else
            pass_ties(builder, piece, range, totals, NULL);
    }
}

/* Gives each node its first excess or, given `flows`, each arc at a terminal its flow. */
static Totals pass_terminals(const Builder *builder, Amount *flows) {
    const int threads = builder->problem->threads;
    Totals totals = {0};
    Dealer dealer;
    pf_dealer_open_for_pieces(&dealer, builder->problem);
#pragma omp parallel for num_threads(threads) schedule(static) ordered
    for (int thread = 0; thread < threads; thread++) {
        Totals own = {0};
        for (Range range; pf_deal(&dealer, &range);)
            pass_range(builder, range, &own, flows);
#pragma omp ordered
        {
            totals.source += own.source;
            totals.sink += own.sink;
            totals.misfit |= own.misfit;
        }
    }
    return totals;
}

#endif

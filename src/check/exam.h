/* One examination of a claim, and the passes that make it up.
 *
 * Let an inner node's supply be its source capacities less its sink capacities. A flow is feasible
 * if it is within the capacities and each inner node's net outflow lies between 0 and its supply.
 * No feasible flow is worth more than any cut, so a flow and a cut of one value are both optimal.
 *
 * Floating-point capacities are rounded down to the unit. The flow then stays feasible for the
 * true ones, and the true maximum is above it by no more than the cut lost in rounding. An infinite
 * or too large capacity counts as the large number that stands for it, and may not be in the cut.
 */
#ifndef PFLOW_CHECK_EXAM_H
#define PFLOW_CHECK_EXAM_H

#include "check/ledger.h"
#include "check/measure.h"
#include "check/roster.h"
#include "check/verify.h"

enum { RUN_SIZE = 2048 };

typedef struct Exam {
    const pflow_network *network;
    const Claim *claim;
    Unit unit;      /* the claim's, with as many decimals as any column has */
    Column flows;   /* no data if the claim has none */
    Unit flow_unit; /* measuring `flows` in this counts them in `unit` */
    Roster roster;
    const uint8_t *sides; /* by place; NULL while no cut is known */
    bool checks_flows;    /* otherwise the passes only add up the cut */
    Ledger ledger;        /* by place, the net outflows and then any supplies */
    int threads;
    Watch *watch;
} Exam;

typedef struct Totals {
    Sum flow, cut;
    long double rounding; /* the units that the cut lost */
} Totals;

/* What one thread has found in one pass. */
typedef struct Tally {
    _Alignas(64) Totals totals;
    Journal journal;
    pflow_status status;
    pflow_error error;
} Tally;

/* Each examines entries `begin` to end - 1 of a block, at most RUN_SIZE. */
pflow_status pf_examine_arcs(const Exam *exam, const Block *block, size_t begin, size_t end,
                             Tally *tally);
pflow_status pf_examine_terminals(const Exam *exam, const Block *block, size_t begin, size_t end,
                                  Tally *tally);

/* Examines the balances at places `begin` to end - 1. */
pflow_status pf_examine_nodes(const Exam *exam, size_t begin, size_t end, Tally *tally);

/* Runs these over the whole network on all threads, and stops at the first fault. */
pflow_status pf_examine(const Exam *exam, Totals *totals, pflow_error *error);

/* For a flow that has passed pf_examine, sets `sides` to 1 at the places that the source reaches in
 * the residual graph. PFLOW_REJECTED if it reaches the sink. */
pflow_status pf_find_cut(const Exam *exam, uint8_t *sides, pflow_error *error);

Words pf_node_words(const Exam *exam, pflow_node node);

static inline Words amount_words(const Exam *exam, Wide amount) {
    return pf_amount_words(sum_of(amount), exam->unit);
}

static inline bool is_inner(const Exam *exam, pflow_node node) {
    return node != exam->network->source && node != exam->network->sink;
}

static inline Wide flow_of(const Exam *exam, const Block *block, size_t index) {
    return measure_whole(&exam->flows, block->first + index, exam->flow_unit);
}

static inline Sum outflow_at(const Exam *exam, size_t place) {
    return ledger_balance(&exam->ledger, place);
}

static inline Sum supply_at(const Exam *exam, size_t place) {
    if (exam->network->terminals.entries == 0)
        return sum_of(0);
    return ledger_balance(&exam->ledger, exam->roster.places + place);
}

#endif

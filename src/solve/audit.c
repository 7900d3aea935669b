/* Passes over the network's own numbers. A solve of ordinary integers needs none of them. */
#include "solve/audit.h"

#include "base/memory.h"
#include "graph/lattice.h"

/* A cut given by `sides`; or, without them, one terminal against everything else. */
typedef struct Cut {
    const uint8_t *sides;
    bool others_on_source_side;
} Cut;

typedef struct Tally {
    uint64_t count, rounded;
    int highest_order;
    bool clamped;
} Tally;

static bool on_source_side(const pflow_network *network, Cut cut, pflow_node node) {
    if (cut.sides)
        return cut.sides[node];
    return cut.others_on_source_side ? node != network->sink : node == network->source;
}

static void tally_capacity(const Scale *scale, const Block *block, size_t index, bool forward,
                           Tally *tally) {
    const Column *paid = forward ? &block->forward : &block->backward;
    const Column *other = forward ? &block->backward : &block->forward;
    Entry entry = pf_scale_entry(block, index, scale->unit);
    int order = pf_column_order(paid, index, scale->unit.decimals);
    if (entry.lowered < 0 && pf_column_at(other, index, scale->unit) < 0) {
        int raised_by = pf_column_order(other, index, scale->unit.decimals);
        order = order > raised_by ? order : raised_by;
        order += order < ORDER_TOO_LARGE;
    }
    tally->count += order != ORDER_ZERO;
    tally->highest_order = order > tally->highest_order ? order : tally->highest_order;
    tally->rounded += pf_column_rounds(paid, index, scale->unit);
    tally->clamped |= (forward ? entry.forward : entry.backward) > scale->limit;
}

static Tally tally_piece(const Problem *problem, Cut cut, const Piece *piece) {
    const Block *block = piece->block;
    Tally tally = {.highest_order = ORDER_ZERO};
    const bool of_arcs = block_has_arcs(block);
    if (!cut.sides && of_arcs && !piece->has_terminal)
        return tally;
    pflow_node heads[PIECE_SIZE];
    pf_block_ends(block, piece->offset, piece->count, NULL, heads);
    for (size_t i = piece->offset; i < (size_t)piece->offset + piece->count; i++) {
        bool tail = on_source_side(problem->network, cut, block_tail(block, i));
        if (!of_arcs)
            tally_capacity(&problem->scale, block, i, !tail, &tally);
        else if (tail != on_source_side(problem->network, cut, heads[i - piece->offset]))
            tally_capacity(&problem->scale, block, i, tail, &tally);
    }
    return tally;
}

static Crossing audit(const Problem *problem, Cut cut, size_t stride) {
    const Survey *survey = problem->survey;
    uint64_t count = 0;
    uint64_t rounded = 0;
    int order = ORDER_ZERO;
    int clamped = 0;
// clang-format off
#pragma omp parallel for num_threads(survey_team(survey, problem->threads)) schedule(dynamic, 4) \
    reduction(+ : count, rounded) reduction(max : order) reduction(| : clamped)
    // clang-format on
    for (size_t i = 0; i < survey_piece_count(survey); i += stride) {
        if (pf_watch_cancelled(problem->watch))
            continue;
        Tally tally = tally_piece(problem, cut, &survey->arcs.pieces[i]);
        count += tally.count;
        rounded += tally.rounded;
        order = tally.highest_order > order ? tally.highest_order : order;
        clamped |= tally.clamped;
    }
    if (count > 0 && order < ORDER_TOO_LARGE)
        order += wide_bit_length(count - 1);
    return (Crossing){.order = order, .rounded = rounded, .clamped = clamped};
}

Crossing pf_audit_cut(const Problem *problem, const uint8_t *sides) {
    return audit(problem, (Cut){.sides = sides}, 1);
}

int pf_bound_on_cut(const Problem *problem, size_t stride) {
    int at_source = audit(problem, (Cut){.others_on_source_side = false}, stride).order;
    int at_sink = audit(problem, (Cut){.others_on_source_side = true}, stride).order;
    return at_source < at_sink ? at_source : at_sink;
}

/* ---- Terminal capacities ---- */

/* The sum of two numbers that are not positive, stopping at -WIDE_TOO_LARGE. */
static Wide lower_by(Wide total, Wide amount) {
    return amount <= -WIDE_TOO_LARGE - total ? -WIDE_TOO_LARGE : total + amount;
}

// clang-format off
#pragma omp declare reduction(lower : Wide : omp_out = lower_by(omp_out, omp_in)) \
    initializer(omp_priv = 0)
// clang-format on

bool pf_total_lowered(const Problem *problem, Wide *total) {
    const Survey *survey = problem->survey;
    Wide sum = 0;
    if (survey->spectrum.negative_order != ORDER_ZERO) {
// clang-format off
#pragma omp parallel for num_threads(survey_team(survey, problem->threads)) schedule(dynamic, 4) \
    reduction(lower : sum)
        // clang-format on
        for (size_t p = 0; p < survey->terminals.count; p++) {
            const Piece *piece = &survey->terminals.pieces[p];
            if (!piece->has_negative || pf_watch_cancelled(problem->watch))
                continue;
            Wide part = 0;
            if (pf_sum_lowered(&problem->scale, piece, &part)) {
                sum = lower_by(sum, part);
                continue;
            }
            for (size_t i = piece->offset; i < (size_t)piece->offset + piece->count; i++)
                sum = lower_by(sum, pf_scale_entry(piece->block, i, problem->scale.unit).lowered);
        }
    }
    *total = sum;
    return sum > -WIDE_TOO_LARGE;
}

typedef struct Balance {
    Wide surplus; /* what leads to the node's own side, less what the cut pays for it */
    bool clamped;
} Balance;

static void add_to_balances(const Scale *scale, const Piece *piece, const uint8_t *sides,
                            Balance *balances) {
    for (size_t i = piece->offset; i < (size_t)piece->offset + piece->count; i++) {
        pflow_node node = block_tail(piece->block, i);
        Entry entry = pf_scale_entry(piece->block, i, scale->unit);
        Wide own = sides[node] ? entry.forward : entry.backward;
        Wide paid = sides[node] ? entry.backward : entry.forward;
        balances[node].clamped |= own > scale->limit;
        balances[node].surplus += (own > scale->limit ? scale->limit : own) - paid;
    }
}

pflow_status pf_find_overturned_node(const Problem *problem, const uint8_t *sides, bool *found,
                                     pflow_error *error) {
    const PieceList *terminals = &problem->survey->terminals;
    *found = false;
    bool may_clamp = false;
    for (size_t p = 0; p < terminals->count; p++)
        may_clamp |= terminals->pieces[p].order > scale_reach(&problem->scale);
    if (!may_clamp)
        return PFLOW_OK;

    size_t nodes = problem->network->nodes;
    Balance *balances = pf_allocate(nodes, sizeof *balances);
    if (!balances)
        return pf_out_of_memory(nodes * sizeof *balances, "checking the flows", error);
    for (size_t p = 0; p < terminals->count && !pf_watch_cancelled(problem->watch); p++)
        add_to_balances(&problem->scale, &terminals->pieces[p], sides, balances);
    for (size_t node = 0; node < nodes && !*found; node++) {
        if (node % PIECE_SIZE == 0 && pf_watch_cancelled(problem->watch))
            break;
        *found = balances[node].clamped && balances[node].surplus < 0;
    }
    pf_free(balances);
    return pf_watch_status(problem->watch, error);
}

/* Passes over the pieces that look at the ends of all entries, and at the capacities of few. */
#include "pseudoflow/preview/remainder.h"

#include "base/memory.h"
#include "graph/lattice.h"

static const char PURPOSE[] = "the nodes in doubt";

/* A terminal entry has its node at both ends. */
typedef struct PieceEnds {
    pflow_node tails[PIECE_SIZE], heads[PIECE_SIZE];
} PieceEnds;

static void find_ends(const Piece *piece, PieceEnds *ends) {
    pf_block_ends(piece->block, piece->offset, piece->count, ends->tails, ends->heads);
    if (!block_has_arcs(piece->block))
        pf_block_ends(piece->block, piece->offset, piece->count, ends->heads, NULL);
}

static Entry clamped_entry(const Scale *scale, const Piece *piece, size_t index) {
    const Entry entry = pf_scale_entry(piece->block, piece->offset + index, scale->unit);
    return (Entry){.forward = entry.forward < scale->limit ? entry.forward : scale->limit,
                   .backward = entry.backward < scale->limit ? entry.backward : scale->limit};
}

/* ---- Weighing ---- */

static Wide weigh_arcs(const Scale *scale, const Piece *piece, const uint8_t *sides) {
    PieceEnds ends;
    find_ends(piece, &ends);
    Wide weight = 0;
    for (size_t i = 0; i < piece->count; i++) {
        if (sides[ends.tails[i]] != sides[ends.heads[i]]) {
            const Entry entry = clamped_entry(scale, piece, i);
            weight += sides[ends.tails[i]] ? entry.forward : entry.backward;
        }
    }
    return weight;
}

static Wide weigh_terminals(const Scale *scale, const Piece *piece, const uint8_t *sides) {
    CapacityBuffer buffer;
    const Capacities capacities = pf_scale_piece(scale, piece, &buffer);
    const void *paid[2] = {capacities.forward, capacities.backward};
    Wide weight = 0;
    for (size_t i = 0; i < piece->count; i++) {
        const void *column = paid[sides[block_tail(piece->block, piece->offset + i)]];
        if (column)
            weight +=
                scale->width == WIDTH_64 ? ((const int64_t *)column)[i] : ((const Wide *)column)[i];
    }
    return weight;
}

Wide pf_weigh_cut(const Problem *problem, const uint8_t *sides) {
    const Survey *survey = problem->survey;
    Wide total = 0;
#pragma omp parallel num_threads(survey_team(survey, problem->threads))
    {
        Wide own = 0;
#pragma omp for schedule(dynamic, 4) nowait
        for (size_t i = 0; i < survey_piece_count(survey); i++)
            if (!pf_watch_cancelled(problem->watch))
                own += (i < survey->arcs.count ? weigh_arcs : weigh_terminals)(
                    &problem->scale, &survey->arcs.pieces[i], sides);
#pragma omp critical(pf_weigh_cut)
        total += own;
    }
    return total;
}

/* ---- Contracting ---- */

typedef struct Contraction {
    const Problem *problem;
    const uint8_t *sides;
    const Word *doubtful;
    pflow_node *ranks; /* for each word, the doubtful nodes before it */
    size_t *firsts;    /* for each piece and past the last, the entries that remain before it */
    pflow_node source; /* the sink is the next node */
} Contraction;

static pflow_node new_node(const Contraction *contraction, pflow_node node) {
    const Word word = contraction->doubtful[node / WORD_BITS];
    if (!(word & bit_of(node)))
        return contraction->source + !contraction->sides[node];
    return contraction->ranks[node / WORD_BITS] + (pflow_node)bit_count(word & (bit_of(node) - 1));
}

/* Counts the entries of a piece that remain and, given a block, writes them there from `at` on. */
static size_t contract_piece(const Contraction *contraction, const Piece *piece, const Block *block,
                             size_t at) {
    const Word *doubtful = contraction->doubtful;
    const bool of_arcs = block_has_arcs(piece->block);
    PieceEnds ends;
    find_ends(piece, &ends);
    size_t count = 0;
    for (size_t i = 0; i < piece->count; i++) {
        const pflow_node tail = ends.tails[i], head = ends.heads[i];
        if (!(bit_test(doubtful, tail) || bit_test(doubtful, head)) || (of_arcs && tail == head))
            continue;
        if (block) {
            const Entry entry = clamped_entry(&contraction->problem->scale, piece, i);
            ((pflow_node *)block->tails)[at + count] = new_node(contraction, tail);
            if (of_arcs)
                ((pflow_node *)block->heads)[at + count] = new_node(contraction, head);
            ((Wide *)block->forward.data)[at + count] = entry.forward;
            ((Wide *)block->backward.data)[at + count] = entry.backward;
        }
        count++;
    }
    return count;
}

/* Makes one block of what remains of a list of pieces, and gives it to the network. */
static pflow_status contract_list(const Contraction *contraction, const PieceList *list,
                                  pflow_network *remainder, pflow_error *error) {
    const Problem *problem = contraction->problem;
    const bool of_arcs = list == &problem->survey->arcs;
    size_t *firsts = contraction->firsts;
#pragma omp parallel for num_threads(survey_team(problem->survey, problem->threads))               \
    schedule(static)
    for (size_t i = 0; i < list->count; i++)
        firsts[i + 1] = contract_piece(contraction, &list->pieces[i], NULL, 0);
    for (size_t i = 0; i < list->count; i++)
        firsts[i + 1] += firsts[i];

    const size_t count = firsts[list->count], size = 2 * (sizeof(Wide) + sizeof(pflow_node));
    if (count == 0)
        return PFLOW_OK;
    Wide *capacities = pf_allocate(count, size);
    if (!capacities)
        return pf_out_of_memory(count * size, PURPOSE, error);
    const pflow_node *ends = (const pflow_node *)(capacities + 2 * count);
    const Block block = {.count = count,
                         .tails = ends,
                         .heads = of_arcs ? ends + count : NULL,
                         .forward = {.data = capacities, .type = COLUMN_WIDE},
                         .backward = {.data = capacities + count, .type = COLUMN_WIDE},
                         .storage = capacities};
#pragma omp parallel for num_threads(survey_team(problem->survey, problem->threads))               \
    schedule(dynamic, 4)
    for (size_t i = 0; i < list->count; i++)
        if (firsts[i + 1] > firsts[i] && !pf_watch_cancelled(problem->watch))
            contract_piece(contraction, &list->pieces[i], &block, firsts[i]);
    pflow_status status =
        (of_arcs ? pf_network_adopt_arcs : pf_network_adopt_terminals)(remainder, block, error);
    if (status != PFLOW_OK)
        pf_free(capacities);
    return status;
}

static pflow_status contract(Contraction *contraction, pflow_network **remainder,
                             pflow_error *error) {
    const Problem *problem = contraction->problem;
    for (size_t i = 0; i < words_for(problem->network->nodes); i++) {
        contraction->ranks[i] = contraction->source;
        contraction->source += (pflow_node)bit_count(contraction->doubtful[i]);
    }
    pflow_status status = pflow_network_create((size_t)contraction->source + 2, remainder, error);
    if (status == PFLOW_OK)
        status =
            pflow_set_terminals(*remainder, contraction->source, contraction->source + 1, error);
    if (status == PFLOW_OK)
        status = contract_list(contraction, &problem->survey->arcs, *remainder, error);
    if (status == PFLOW_OK)
        status = contract_list(contraction, &problem->survey->terminals, *remainder, error);
    return status == PFLOW_OK ? pf_watch_status(problem->watch, error) : status;
}

pflow_status pf_make_remainder(const Problem *problem, const uint8_t *sides, const Word *doubtful,
                               pflow_network **remainder, pflow_error *error) {
    const size_t words = words_for(problem->network->nodes);
    const size_t pieces = survey_piece_count(problem->survey) + 1;
    Contraction contraction = {.problem = problem,
                               .sides = sides,
                               .doubtful = doubtful,
                               .ranks = pf_allocate(words, sizeof(pflow_node)),
                               .firsts = pf_allocate(pieces, sizeof(size_t))};
    pflow_status status =
        contraction.ranks && contraction.firsts
            ? contract(&contraction, remainder, error)
            : pf_out_of_memory(words * sizeof(pflow_node) + pieces * sizeof(size_t), PURPOSE,
                               error);
    pf_free(contraction.ranks);
    pf_free(contraction.firsts);
    return status;
}

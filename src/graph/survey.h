/* One parallel pass over a network that checks its entries and cuts them into pieces of work. */
#ifndef PFLOW_GRAPH_SURVEY_H
#define PFLOW_GRAPH_SURVEY_H

#include "base/watch.h"
#include "graph/network.h"

enum { PIECE_SIZE = 2048 }; /* small enough to be converted within the first-level caches */

/* A run of at most PIECE_SIZE entries of one block. */
typedef struct Piece {
    const Block *block;
    uint32_t offset, count;
    pflow_node lowest, highest; /* of its nodes other than source and sink; reversed if none */
    bool has_terminal;          /* an entry names the source or the sink */
    bool has_negative;
    int16_t order; /* no capacity has a higher one, even when raised for a negative partner */
} Piece;

/* The piece that begins at `offset`, not yet inspected. */
static inline Piece piece_at(const Block *block, size_t offset) {
    size_t left = block->count - offset;
    return (Piece){.block = block,
                   .offset = (uint32_t)offset,
                   .count = left < PIECE_SIZE ? (uint32_t)left : PIECE_SIZE};
}

typedef struct PieceList {
    Piece *pieces;
    size_t count;
} PieceList;

/* The sizes of the capacities. Orders are those of a capacity times 10^decimals. */
typedef struct Spectrum {
    int decimals;       /* the most that a column has */
    int exact_bits;     /* the fewest binary places that hold all; ORDER_ZERO if all are zero */
    int negative_order; /* the highest of a negative capacity */
    bool has_floating;
    /* Which orders occur. If a piece has only integers below 2^30, or only doubles below 2^18, the
     * largest alone need show. */
    bool occurs[ORDER_INFINITE - ORDER_ZERO + 1];
} Spectrum;

typedef struct Survey {
    PieceList arcs, terminals; /* in one array and in the order of the entries, the arcs first */

    /* The arcs again, roughly by their lowest nodes. Inputs often list one direction after another,
     * and a pass in this order still comes to each node only once, while it is in the cache. */
    PieceList by_node;
    Spectrum spectrum;
} Survey;

static inline size_t survey_piece_count(const Survey *survey) {
    return survey->arcs.count + survey->terminals.count;
}

/* The team for a pass over all pieces: a few are not worth waking the threads for. */
static inline int survey_team(const Survey *survey, int threads) {
    return survey_piece_count(survey) > 16 ? threads : 1;
}

/* Reports the lowest-numbered bad entry, arcs first. Free the survey whatever the status. */
pflow_status pf_survey(const pflow_network *network, int threads, Watch *watch, Survey *survey,
                       pflow_error *error);
void pf_survey_free(Survey *survey);

#endif

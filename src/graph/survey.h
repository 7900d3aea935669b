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
} Piece;

typedef struct PieceList {
    Piece *pieces;
    size_t count;
} PieceList;

typedef struct Survey {
    PieceList arcs, terminals;
} Survey;

pflow_status pf_survey(const pflow_network *network, int threads, Watch *watch, Survey *survey,
                       pflow_error *error);
void pf_survey_free(Survey *survey);

#endif

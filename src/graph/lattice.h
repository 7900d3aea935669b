/* The arcs of a grid: blocks that have a direction in place of tails and heads.
 *
 * An entry whose far end is outside the grid, or that has an end outside the mask, is void: it is a
 * self-loop, and what its arrays hold is never used. Only the survey, the scaling and the stencil
 * store read such blocks. All else is given a network that has been spelled out. */
#ifndef PFLOW_GRAPH_LATTICE_H
#define PFLOW_GRAPH_LATTICE_H

#include <pflow/grid.h>

#include "graph/survey.h"

struct Lattice {
    size_t axes, shape[PFLOW_MAX_AXES];
    size_t cells;
    bool has_mask;
    uint8_t mask[];
};

struct Bearing {
    _Alignas(sizeof(Wide)) const Lattice *lattice;
    int step[PFLOW_MAX_AXES];
    ptrdiff_t offset; /* head - tail; 0 if every entry is void */
};

static inline bool lattice_excludes(const Lattice *lattice, size_t node) {
    return lattice && lattice->has_mask && node < lattice->cells && !lattice->mask[node];
}

/* Writes 1 for each of `count` entries from `first` on that is an arc, and 0 for a void one. */
void pf_find_present(const Bearing *direction, size_t first, size_t count, uint8_t *present);

/* The head of any block's arc. It costs a division for each axis of a grid. */
pflow_node pf_block_head(const Block *block, size_t index);

/* Writes the ends of `count` arcs of any block. Either output may be NULL. */
void pf_block_ends(const Block *block, size_t first, size_t count, pflow_node *tails,
                   pflow_node *heads);

/* Copies `count` entries of a column from `first` on, with zeros where `kept` is 0. */
void pf_copy_kept(const Column *column, size_t first, size_t count, const uint8_t *kept, void *to);

/* A piece as a block of its own, with zeros in its void entries. */
typedef struct Cleaned {
    Block block;
    Piece piece;
    Wide forward[PIECE_SIZE / 2], backward[PIECE_SIZE / 2]; /* entries have at most 64 bits */
} Cleaned;

/* The piece itself, unless it is a grid's. */
const Piece *pf_clean_piece(const Piece *piece, Cleaned *cleaned);

/* Whether any arcs have a direction. */
bool pf_has_directions(const pflow_network *network);

/* Makes a network with the same entries, all of which name their ends; or NULL, if `network` is one
 * already. It borrows from `network`. */
pflow_status pf_spell_out(const pflow_network *network, pflow_network **spelled,
                          pflow_error *error);

#endif

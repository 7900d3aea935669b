/* One move among many labels, as one minimum cut. */
#ifndef PFLOW_VISION_MOVE_H
#define PFLOW_VISION_MOVE_H

#include "base/atomics.h"
#include "solve/handles.h"
#include "vision/labeling.h"

enum { EXPANSION = -1 };

typedef struct Move {
    int32_t alpha, beta;     /* `beta` is EXPANSION, or the other label of a swap */
    const pflow_node *cells; /* those that take part, ascending; NULL for the whole grid */
    size_t count;
} Move;

/* Makes moves on an array of labels, and keeps its memory from one to the next. */
typedef struct Mover {
    const pflow_labeling *labeling;
    int32_t *labels;
    pflow_options options;
    Watch watch;
    size_t changed; /* the cells that the last move changed */

    /* Moves are counted from 1. For each label: the last move that changed a cell which had it, got
     * it, or lies next to it. */
    uint64_t clock;
    _Atomic uint64_t *disturbed;

    /* A node for each cell of the move. */
    pflow_type type;
    void *source, *sink, *forward[PFLOW_MAX_LABELING_STEPS], *backward[PFLOW_MAX_LABELING_STEPS];
    uint8_t *sides;
    pflow_node *node_of, *tails, *heads[PFLOW_MAX_LABELING_STEPS]; /* for a list of cells */
} Mover;

/* Checks the labels. Close the mover, whatever the status. */
pflow_status pf_mover_open(Mover *mover, const pflow_labeling *labeling, int32_t *labels,
                           bool for_swaps, const pflow_options *options, pflow_error *error);
void pf_mover_close(Mover *mover);

pflow_status pf_make_move(Mover *mover, Move move, pflow_error *error);

#endif

/* Pseudoflow for a block model, whose arcs are never stored.
 *
 * An arc leads up from a block to one that it requires, and has no limit. So flow lies only on the
 * arcs of the forest, and one number a block is enough: a root's excess, or the flow between any
 * other block and its parent. That flow is positive and runs upward, to the cell with the greater
 * number. An arc that loses its flow leaves the forest.
 *
 * The cells are the model's, with a margin of blocks that are OUT, so that a step of the pattern
 * needs no test of bounds. A block requires the one above it, so a pit is kept as a depth for each
 * column. */
#ifndef PFLOW_PROBLEMS_CLOSURE_MINE_H
#define PFLOW_PROBLEMS_CLOSURE_MINE_H

#include "base/bitmap.h"
#include "base/counters.h"
#include "problems/closure/pattern.h"
#include "problems/closure/valuation.h"

typedef uint32_t Cell;
typedef uint32_t Label;

/* In place of a parent, a root has the lock of its branch. */
enum { NO_CELL = 0, ROOT_FREE = 0, ROOT_HELD = 1, FIRST_CELL = 2 };

/* A label is one more than a lower bound on the distance to a deficit, and a child has its parent's
 * label or the next. A block is OUT once it is known to reach none. */
enum { OUT = 0, DEFICIT = 1 };

typedef struct Knot {
    int64_t amount; /* the excess or the flow; its low half, if the mine is wide */
    _Atomic Cell parent;
    Cell child;   /* the first */
    Cell sibling; /* the next child; for a strong root, the next in its queue */
    Cell descent; /* where the search went on, having found no merger here at this label */
} Knot;

typedef struct Level {
    Cell first, last; /* a queue of strong roots */
    int64_t blocks;   /* summed over the diggers: how many have this label */
} Level;

/* What one thread keeps to itself. */
typedef struct Digger {
    _Alignas(CACHE_LINE) Level *levels; /* for each label */
    Label lowest;                       /* no queue below it has a root */
    Cell hindered;                      /* a list of the roots that met a lock */
    size_t rested;                      /* the roots that it has left to the next round */
    Counters counters;
} Digger;

typedef struct Mine {
    const Valuation *valuation;
    const Pattern *pattern;
    Watch *watch;
    size_t nx, ny, nz;
    size_t row, plane, origin; /* a cell is origin + x + row y + plane z */
    uint32_t *steps;           /* the pattern's offsets, as differences of cells */

    Knot *knots;
    int64_t *high_halves; /* of the amounts; NULL unless the mine is wide */
    _Atomic Label *labels;

    /* Outside a round, each strong root that is in no shell yet is resting or, if OUT, stranded. */
    Word *resting, *stranded;
    Word *waiting; /* the resting roots that this round has yet to take */
    Label ceiling; /* a root with this label or more rests */
    size_t level_count;
    bool searches_often; /* before every round; for tests */

    int threads;
    bool shared; /* more than one thread is at work */
    Digger *diggers;

    /* For each column, which is a cell of the lowest plane. */
    uint32_t *depths;  /* of the last shell */
    uint32_t *heights; /* of the blocks that reach a deficit */
    uint32_t *followed, *frontier;
} Mine;

static inline size_t column_at(const Mine *mine, size_t x, size_t y) {
    return mine->origin + x + mine->row * y;
}

static inline Cell cell_in(const Mine *mine, size_t column, size_t z) {
    return (Cell)(column + mine->plane * z);
}

/* The cell's number in the model. */
static inline size_t block_at(const Mine *mine, size_t x, size_t y, size_t z) {
    return x + mine->nx * (y + mine->ny * z);
}

static inline Wide amount_at(const Mine *mine, Cell cell) {
    int64_t low = mine->knots[cell].amount;
    if (!mine->high_halves)
        return low;
    return (Wide)((UnsignedWide)mine->high_halves[cell] << 64 | (uint64_t)low);
}

static inline void set_amount(const Mine *mine, Cell cell, Wide amount) {
    mine->knots[cell].amount = (int64_t)amount;
    if (mine->high_halves)
        mine->high_halves[cell] = (int64_t)(amount >> 64);
}

/* Leaves a strong root to the next round. */
static inline void rest(const Mine *mine, Digger *digger, Cell root) {
    bit_set(mine->resting, root, mine->shared);
    digger->rested++;
}

/* ---- mine.c ---- */

/* Lays out the cells of a zeroed mine, which must be closed whatever the status. */
pflow_status pf_mine_open(Mine *mine, const Valuation *valuation, const Pattern *pattern,
                          int threads, Watch *watch, pflow_error *error);
void pf_mine_close(Mine *mine);

/* Gives the blocks their values at a factor; the first time, or else when it rises. */
void pf_mine_fill(Mine *mine, int64_t numerator, int64_t denominator);
void pf_mine_enrich(Mine *mine, int64_t increase);

/* Puts OUT the blocks at and above a height in each column, or down to a depth. */
void pf_mine_retire_above(Mine *mine, const uint32_t *heights);
void pf_mine_retire_down_to(Mine *mine, const uint32_t *depths);

/* ---- branch.c ---- */

/* Raises the waiting roots in a band of words, through all planes, to the ceiling, along with the
 * strong roots that split off. The digger is then idle, unless the run is cancelled. */
void pf_mine_climb(const Mine *mine, Digger *digger, size_t first_word, size_t end_word);

/* Adds to a block's value, and pushes that to its root. Strong roots rest. */
void pf_mine_deposit(const Mine *mine, Digger *digger, Cell cell, Wide amount);

/* ---- rounds.c ---- */

/* Works until no excess can reach a deficit. */
pflow_status pf_mine_settle(Mine *mine, pflow_error *error);

/* ---- reach.c ---- */

/* Finds the heights. Before the first merger there is no need to look at the forest. */
void pf_mine_find_heights(Mine *mine, bool along_forest);

/* Deepens the shell of a settled mine to the smallest or the largest optimum. */
void pf_mine_deepen(Mine *mine, pflow_side side);

#endif

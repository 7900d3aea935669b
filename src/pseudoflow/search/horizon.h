/* How far a breadth-first search goes, and what it has met on the way.
 *
 * It stops a few levels beyond the strong roots that the next round will start from. Only if there
 * are fewer of them than it looks for does it exhaust the graph. */
#ifndef PFLOW_PSEUDOFLOW_SEARCH_HORIZON_H
#define PFLOW_PSEUDOFLOW_SEARCH_HORIZON_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Horizon {
    size_t quota;      /* the strong roots that it looks for */
    unsigned margin;   /* the levels that it needs beyond them */
    uint32_t base;     /* the label of level 0 */
    size_t roots;      /* those that it has enlisted */
    uint32_t farthest; /* the level of the last of them */
    uint32_t level;    /* the last that it has finished */
    size_t frontier;   /* the size of that level */
    size_t unseen;     /* the nodes that it could still visit */
    size_t visited;
} Horizon;

/* A level that has been found. */
typedef struct Level {
    size_t nodes, roots;
} Level;

static inline bool horizon_enlists(const Horizon *horizon) {
    return horizon->roots < horizon->quota;
}

static inline void horizon_advance(Horizon *horizon, Level level) {
    horizon->level += level.nodes > 0;
    horizon->frontier = level.nodes;
    horizon->unseen -= level.nodes;
    horizon->visited += level.nodes;
    horizon->roots += level.roots;
    horizon->farthest = level.roots > 0 ? horizon->level : horizon->farthest;
}

/* Whether every node that can be reached has been. */
static inline bool horizon_exhausted(const Horizon *horizon) {
    return horizon->frontier == 0 || horizon->unseen == 0;
}

static inline bool horizon_reached(const Horizon *horizon) {
    return horizon_exhausted(horizon) ||
           (!horizon_enlists(horizon) && horizon->level >= horizon->farthest + horizon->margin);
}

#endif

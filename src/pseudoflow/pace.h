/* How much to do between two global relabelings.
 *
 * Excess that is stuck climbs labels, and drags its region along, until a global relabeling buries
 * it. So a round is rationed in two ways: only the roots nearest to the deficits start, as they are
 * the ones that close the cut, and each may climb only a few labels. Both rations follow the work
 * that was counted, to keep a round about as dear as the search before it. */
#ifndef PFLOW_PSEUDOFLOW_PACE_H
#define PFLOW_PSEUDOFLOW_PACE_H

#include <stdalign.h>

#include "base/atomics.h"
#include "pseudoflow/search/horizon.h"
#include "pseudoflow/tuning.h"

/* Starts zeroed. Work is counted in pushes, and in the nodes that are visited by a search or
 * relabeled, times their `weight`. */
typedef struct Pace {
    unsigned weight;     /* more than 1 where a node has many arcs */
    unsigned climb;      /* the labels that a root may climb */
    unsigned safe_climb; /* the same, once the round has used up its budget */
    size_t started;      /* the roots that the round started from */
    bool together; /* the roots roam the whole graph, so they start on one thread, as one wave */
    uint64_t search_work, budget;
    alignas(CACHE_LINE) _Atomic uint64_t round_work;
} Pace;

/* Sets the horizon of a search, with `strong` roots alive. */
void pf_pace_search(const Pace *pace, const Tuning *tuning, size_t strong, Horizon *horizon);

/* Sets the pace of the round after it. */
void pf_pace_round(Pace *pace, const Tuning *tuning, const Horizon *horizon, size_t nodes);

#endif

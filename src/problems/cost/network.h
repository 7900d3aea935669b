/* The inside of a network with costs.
 *
 * A supply is kept as an arc from the outside, whose bounds are the least and the most. So both
 * lists have one form, and every problem is that of a circulation. */
#ifndef PFLOW_PROBLEMS_COST_NETWORK_H
#define PFLOW_PROBLEMS_COST_NETWORK_H

#include <pflow/cost.h>

#include "problems/cost/series.h"

#define OUTSIDE PFLOW_NO_NODE /* the tail of a supply */

typedef struct CostArc {
    pflow_node tail, head;
    Quantity low, high, cost;
} CostArc;

/* Zero it to begin. */
typedef struct CostArcs {
    size_t count, room;
    pflow_node *tails, *heads;
    Series lows, highs, costs;
} CostArcs;

struct pflow_cost_network {
    size_t nodes;
    CostArcs arcs, supplies;
    pflow_input *file; /* the first id and the warnings of the file that was read, or NULL */
};

/* None of these checks the arcs. After a failure the list has the arcs that it had. */
pflow_status pf_cost_arcs_reserve(CostArcs *list, size_t more, pflow_error *error);
pflow_status pf_cost_arcs_extend(CostArcs *list, const CostArcs *more, pflow_error *error);
pflow_status pf_cost_arcs_undo(CostArcs *list, pflow_error *error);

/* The list must have room. */
static inline pflow_status cost_arcs_add(CostArcs *list, const CostArc *arc, pflow_error *error) {
    if (!series_add(&list->lows, arc->low) || !series_add(&list->highs, arc->high) ||
        !series_add(&list->costs, arc->cost))
        return pf_cost_arcs_undo(list, error);
    list->tails[list->count] = arc->tail;
    list->heads[list->count++] = arc->head;
    return PFLOW_OK;
}

void pf_cost_arcs_free(CostArcs *list);

/* The unit that counts all bounds and supplies, and so all flows. */
Unit pf_cost_flow_unit(const pflow_cost_network *network);

#endif

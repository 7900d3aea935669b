/* Building a network with costs. */
#include "problems/cost/network.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "graph/column.h"

enum { ARC_BYTES = 2 * sizeof(pflow_node) + 3 * sizeof(int64_t) };

/* ---- Lists of arcs ---- */

static void truncate_list(CostArcs *list, size_t count) {
    list->count = list->lows.count = list->highs.count = list->costs.count = count;
}

/* Drops the numbers of an arc that memory did not suffice for. */
pflow_status pf_cost_arcs_undo(CostArcs *list, pflow_error *error) {
    truncate_list(list, list->count);
    return pf_out_of_memory(list->room * ARC_BYTES, "the arcs", error);
}

static bool grow_nodes(pflow_node **nodes, size_t room) {
    pflow_node *grown = pf_reallocate(*nodes, room, sizeof *grown);
    *nodes = grown ? grown : *nodes;
    return grown;
}

pflow_status pf_cost_arcs_reserve(CostArcs *list, size_t more, pflow_error *error) {
    if (more > PFLOW_MAX_ARCS - list->count)
        return pf_fail(error, PFLOW_LIMIT, "there are more arcs or supplies than the limit of %u",
                       PFLOW_MAX_ARCS);
    if (more <= list->room - list->count)
        return PFLOW_OK;
    more = more > list->room ? more : list->room;
    size_t room = list->count + more;
    if (!grow_nodes(&list->tails, room) || !grow_nodes(&list->heads, room) ||
        !pf_series_reserve(&list->lows, more) || !pf_series_reserve(&list->highs, more) ||
        !pf_series_reserve(&list->costs, more))
        return pf_out_of_memory(room * ARC_BYTES, "the arcs", error);
    list->room = room;
    return PFLOW_OK;
}

pflow_status pf_cost_arcs_extend(CostArcs *list, const CostArcs *more, pflow_error *error) {
    pflow_status status = pf_cost_arcs_reserve(list, more->count, error);
    if (status != PFLOW_OK || more->count == 0)
        return status;
    if (!pf_series_extend(&list->lows, &more->lows) ||
        !pf_series_extend(&list->highs, &more->highs) ||
        !pf_series_extend(&list->costs, &more->costs))
        return pf_cost_arcs_undo(list, error);
    memcpy(list->tails + list->count, more->tails, more->count * sizeof *more->tails);
    memcpy(list->heads + list->count, more->heads, more->count * sizeof *more->heads);
    list->count += more->count;
    return PFLOW_OK;
}

void pf_cost_arcs_free(CostArcs *list) {
    pf_free(list->tails);
    pf_free(list->heads);
    pf_free(list->lows.entries.data);
    pf_free(list->highs.entries.data);
    pf_free(list->costs.entries.data);
    *list = (CostArcs){0};
}

/* ---- The handle ---- */

pflow_status pflow_cost_network_create(size_t nodes, pflow_cost_network **network,
                                       pflow_error *error) {
    if (!network)
        return pf_fail(error, PFLOW_INVALID, "the place for the network is NULL");
    *network = NULL;
    if (nodes > PFLOW_MAX_NODES)
        return pf_fail(error, PFLOW_LIMIT, "%zu nodes are more than the limit of %u", nodes,
                       PFLOW_MAX_NODES);
    *network = pf_allocate(1, sizeof **network);
    if (!*network)
        return pf_out_of_memory(sizeof **network, "the network", error);
    (*network)->nodes = nodes;
    return PFLOW_OK;
}

void pflow_cost_network_destroy(pflow_cost_network *network) {
    if (!network)
        return;
    pf_cost_arcs_free(&network->arcs);
    pf_cost_arcs_free(&network->supplies);
    pflow_input_destroy(network->file);
    pf_free(network);
}

size_t pflow_cost_node_count(const pflow_cost_network *network) {
    return network ? network->nodes : 0;
}

size_t pflow_cost_arc_count(const pflow_cost_network *network) {
    return network ? network->arcs.count : 0;
}

pflow_status pflow_cost_arc_ends(const pflow_cost_network *network, size_t first, size_t count,
                                 pflow_node *tails, pflow_node *heads, pflow_error *error) {
    size_t arcs = pflow_cost_arc_count(network);
    if (first > arcs || count > arcs - first)
        return pf_fail(error, PFLOW_INVALID, "%zu arcs from number %zu on: there are only %zu",
                       count, first, arcs);
    if (tails && count > 0)
        memcpy(tails, network->arcs.tails + first, count * sizeof *tails);
    if (heads && count > 0)
        memcpy(heads, network->arcs.heads + first, count * sizeof *heads);
    return PFLOW_OK;
}

uint64_t pflow_cost_node_id(const pflow_cost_network *network, pflow_node node) {
    return network && network->file ? pflow_input_node_id(network->file, node) : node;
}

const char *pflow_cost_warning(const pflow_cost_network *network, size_t index) {
    return network && network->file ? pflow_input_warning(network->file, index) : NULL;
}

Unit pf_cost_flow_unit(const pflow_cost_network *network) {
    return finer_unit(finer_unit(network->arcs.lows.unit, network->arcs.highs.unit),
                      finer_unit(network->supplies.lows.unit, network->supplies.highs.unit));
}

/* ---- Adding the user's arrays ---- */

typedef struct Batch {
    bool of_supplies;
    size_t count;
    const pflow_node *tails, *heads; /* NULL heads: 0 to count - 1 */
    Column lows, highs, costs;       /* no data: zeros, but infinities for the highs */
} Batch;

static inline Quantity quantity_at(const Column *column, size_t index) {
    return column_is_floating(column) ? pf_quantity_of(column_floating_at(column, index))
                                      : (Quantity){.count = column_integer_at(column, index)};
}

static inline double roughly(const Column *column, size_t index) {
    return column_is_floating(column) ? column_floating_at(column, index)
                                      : (double)(int64_t)column_integer_at(column, index);
}

static inline pflow_node head_at(const Batch *batch, size_t index) {
    return batch->heads ? batch->heads[index] : (pflow_node)index;
}

static inline const char *fault_at(const Batch *batch, size_t index, size_t nodes) {
    double low = roughly(&batch->lows, index);
    double high = batch->highs.data ? roughly(&batch->highs, index) : INFINITY;
    if (head_at(batch, index) >= nodes || (batch->tails && batch->tails[index] >= nodes))
        return "names a node that the network does not have";
    if (isnan(low) || isnan(high))
        return "has a bound that is NaN";
    if (!isfinite(roughly(&batch->costs, index)))
        return "has a cost that is not finite";
    if (low == INFINITY || high == -INFINITY)
        return "would have to be infinite";
    bool crossed = low > high || (low == high && !column_is_floating(&batch->highs) &&
                                  column_integer_at(&batch->lows, index) >
                                      column_integer_at(&batch->highs, index));
    if (crossed)
        return batch->of_supplies ? "has a least that is above its most"
                                  : "has a lower bound that is above its capacity";
    return NULL;
}

static bool has_fraction(const Column *column, size_t count) {
    for (size_t i = 0; column_is_floating(column) && i < count; i++)
        if (quantity_at(column, i).unit.bits > 0)
            return true;
    return false;
}

static pflow_status check_batch(const pflow_cost_network *network, const Batch *batch,
                                pflow_error *error) {
    if ((unsigned)batch->lows.type > PFLOW_DOUBLE || (unsigned)batch->costs.type > PFLOW_DOUBLE)
        return pf_fail(error, PFLOW_INVALID, "the type of the numbers is no pflow_type");
    for (size_t i = 0; i < batch->count; i++) {
        const char *fault = fault_at(batch, i, network->nodes);
        if (fault && batch->of_supplies)
            return pf_fail(error, PFLOW_INVALID, "the supply of node %u %s", head_at(batch, i),
                           fault);
        if (fault)
            return pf_fail(error, PFLOW_INVALID, "arc %zu, from %u to %u, %s",
                           network->arcs.count + i, batch->tails[i], head_at(batch, i), fault);
    }
    if ((network->arcs.costs.unit.decimals > 0 && has_fraction(&batch->costs, batch->count)) ||
        (pf_cost_flow_unit(network).decimals > 0 &&
         (has_fraction(&batch->lows, batch->count) || has_fraction(&batch->highs, batch->count))))
        return pf_fail(error, PFLOW_INVALID,
                       "floating-point numbers with a fraction cannot join a file's decimals");
    return PFLOW_OK;
}

static pflow_status add_batch(pflow_cost_network *network, const Batch *batch, pflow_error *error) {
    if (!network)
        return pf_fail(error, PFLOW_INVALID, "the network is NULL");
    CostArcs *list = batch->of_supplies ? &network->supplies : &network->arcs;
    size_t before = list->count;
    pflow_status status = pf_cost_arcs_reserve(list, batch->count, error);
    if (status == PFLOW_OK)
        status = check_batch(network, batch, error);
    for (size_t i = 0; i < batch->count && status == PFLOW_OK; i++) {
        CostArc arc = {
            .tail = batch->tails ? batch->tails[i] : OUTSIDE,
            .head = head_at(batch, i),
            .low = quantity_at(&batch->lows, i),
            .high = batch->highs.data ? quantity_at(&batch->highs, i) : pf_quantity_of(INFINITY),
            .cost = quantity_at(&batch->costs, i),
        };
        status = cost_arcs_add(list, &arc, error);
    }
    if (status != PFLOW_OK)
        truncate_list(list, before);
    return status;
}

static Column column_of(pflow_type type, const void *data) {
    return (Column){.data = data, .type = (ColumnType)type};
}

pflow_status pflow_cost_add_arcs(pflow_cost_network *network, size_t count, const pflow_node *tails,
                                 const pflow_node *heads, pflow_type bound_type, const void *lows,
                                 const void *capacities, pflow_type cost_type, const void *costs,
                                 pflow_error *error) {
    if (count > 0 && (!tails || !heads))
        return pf_fail(error, PFLOW_INVALID, "the tails or the heads are NULL");
    Batch batch = {.count = count,
                   .tails = tails,
                   .heads = heads,
                   .lows = column_of(bound_type, lows),
                   .highs = column_of(bound_type, capacities),
                   .costs = column_of(cost_type, costs)};
    return add_batch(network, &batch, error);
}

pflow_status pflow_cost_add_arc(pflow_cost_network *network, pflow_node tail, pflow_node head,
                                double low, double capacity, double cost, pflow_error *error) {
    return pflow_cost_add_arcs(network, 1, &tail, &head, PFLOW_DOUBLE, &low, &capacity,
                               PFLOW_DOUBLE, &cost, error);
}

pflow_status pflow_cost_add_supplies(pflow_cost_network *network, size_t count,
                                     const pflow_node *nodes, pflow_type type, const void *least,
                                     const void *most, pflow_error *error) {
    if (count > 0 && !least)
        return pf_fail(error, PFLOW_INVALID, "the supplies are NULL");
    Batch batch = {.of_supplies = true,
                   .count = count,
                   .heads = nodes,
                   .lows = column_of(type, least),
                   .highs = column_of(type, most ? most : least)};
    return add_batch(network, &batch, error);
}

pflow_status pflow_cost_add_supply(pflow_cost_network *network, pflow_node node, double least,
                                   double most, pflow_error *error) {
    return pflow_cost_add_supplies(network, 1, &node, PFLOW_DOUBLE, &least, &most, error);
}

/* Dinic's algorithm from a node to a clan. It resets only what it has touched. */
#include "problems/cuts/check/witness.h"

#include "base/error.h"
#include "base/memory.h"

/* ---- The graph ---- */

static void part_clans(Witness *witness) {
    for (pflow_node node = 0; node < witness->nodes; node++) {
        witness->elders[node] = node;
        witness->clan_sizes[node] = 1;
    }
}

static bool open_lane(Witness *witness, uint32_t place, Lane lane, const Column *column,
                      size_t index, Unit unit) {
    Wide capacity = pf_column_at(column, index, unit);
    lane.room = witness->capacities[place] = capacity < BOUNDLESS ? capacity : BOUNDLESS;
    lane.is_rounded = pf_column_rounds(column, index, unit);
    witness->lanes[place] = lane;
    return capacity >= 0;
}

/* The ends of the rows move down to their starts. False if the arcs are not valid. */
static bool open_lanes(Witness *witness, const BlockList *arcs, bool directed, Unit unit) {
    uint32_t *rows = witness->rows;
    for (const Block *block = arcs->blocks; block != arcs->blocks + arcs->count; block++) {
        for (size_t i = 0; i < block->count; i++) {
            if (block->tails[i] >= witness->nodes || block->heads[i] >= witness->nodes)
                return false;
            rows[block->tails[i]]++;
            rows[block->heads[i]]++;
        }
    }
    for (size_t node = 0; node < witness->nodes; node++)
        rows[node + 1] += rows[node];
    for (const Block *block = arcs->blocks; block != arcs->blocks + arcs->count; block++) {
        const Column *backward = directed ? &block->backward : &block->forward;
        if (block->forward.decimals > unit.decimals || backward->decimals > unit.decimals)
            return false;
        for (size_t i = 0; i < block->count; i++) {
            pflow_node tail = block->tails[i], head = block->heads[i];
            uint32_t there = --rows[tail], back = --rows[head];
            Lane onward = {.head = head, .opposite = back},
                 home = {.head = tail, .opposite = there};
            if (!open_lane(witness, there, onward, &block->forward, i, unit) ||
                !open_lane(witness, back, home, backward, i, unit))
                return false;
        }
    }
    return true;
}

pflow_status pf_witness_build(Witness *witness, const pflow_network *network, bool directed,
                              Unit unit, Watch *watch, pflow_error *error) {
    enum { NODE_ARRAYS = 7 };
    size_t nodes = network->nodes, lanes = 2 * network->arcs.entries;
    size_t words = NODE_ARRAYS * (nodes + 1) + lanes;
    size_t bytes = words * sizeof(uint32_t) + lanes * (sizeof(Lane) + sizeof(Wide));
    *witness = (Witness){.nodes = nodes, .watch = watch};
    pflow_status status = pf_expect_memory(bytes, "the verification", error);
    if (status != PFLOW_OK)
        return status;
    witness->rows = pf_allocate(words, sizeof(uint32_t));
    witness->lanes = pf_allocate(lanes, sizeof(Lane));
    witness->capacities = pf_allocate(lanes, sizeof(Wide));
    if (!witness->rows || !witness->lanes || !witness->capacities)
        return pf_out_of_memory(bytes, "the verification", error);
    witness->elders = witness->rows + nodes + 1;
    witness->clan_sizes = witness->elders + nodes;
    witness->depths = witness->clan_sizes + nodes;
    witness->cursors = witness->depths + nodes;
    witness->path = witness->cursors + nodes;
    witness->seen = witness->path + nodes;
    witness->used = witness->seen + nodes;
    part_clans(witness);
    if (lanes > 0 && !open_lanes(witness, &network->arcs, directed, unit))
        return pf_fail(error, PFLOW_REJECTED, "the answer is not one for this network's arcs");
    return PFLOW_OK;
}

void pf_witness_free(Witness *witness) {
    pf_free(witness->rows);
    pf_free(witness->lanes);
    pf_free(witness->capacities);
}

void pf_witness_reverse(Witness *witness) {
    uint32_t count = witness->rows[witness->nodes];
    for (uint32_t lane = 0; lane < count; lane++)
        witness->capacities[lane] = witness->lanes[witness->lanes[lane].opposite].room;
    for (uint32_t lane = 0; lane < count; lane++)
        witness->lanes[lane].room = witness->capacities[lane];
    part_clans(witness);
}

/* ---- Flows ---- */

static inline pflow_node clan_of(Witness *witness, pflow_node node) {
    pflow_node *elders = witness->elders;
    while (elders[node] != node)
        node = elders[node] = elders[elders[node]];
    return node;
}

static inline void see(Witness *witness, pflow_node node, uint32_t depth) {
    witness->depths[node] = depth;
    witness->cursors[node] = witness->rows[node];
    witness->seen[witness->seen_count++] = node;
}

/* Gives depths to all nodes as near as the clan's nearest neighbour. False if it has none. */
static bool measure_depths(Witness *witness, pflow_node source, pflow_node clan) {
    while (witness->seen_count > 0)
        witness->depths[witness->seen[--witness->seen_count]] = 0;
    see(witness, source, 1);
    for (size_t at = 0; at < witness->seen_count; at++) {
        pflow_node node = witness->seen[at];
        bool arrived = false;
        for (uint32_t i = witness->rows[node]; i < witness->rows[node + 1]; i++) {
            const Lane *lane = &witness->lanes[i];
            if (lane->room == 0 || witness->depths[lane->head])
                continue;
            if (clan_of(witness, lane->head) == clan)
                arrived = true;
            else
                see(witness, lane->head, witness->depths[node] + 1);
        }
        if (arrived)
            return true;
    }
    return false;
}

static Wide send_along_path(Witness *witness, size_t length, Wide amount) {
    for (size_t step = 0; step < length; step++)
        if (witness->lanes[witness->path[step]].room < amount)
            amount = witness->lanes[witness->path[step]].room;
    for (size_t step = 0; step < length; step++) {
        Lane *lane = &witness->lanes[witness->path[step]];
        lane->room -= amount;
        witness->lanes[lane->opposite].room += amount;
        if (!lane->is_used)
            witness->used[witness->used_count++] = witness->path[step];
        lane->is_used = true;
    }
    return amount;
}

/* Sends a blocking flow, or `wanted` if that is less. Returns what is still wanted. */
static Wide block_paths(Witness *witness, pflow_node source, pflow_node clan, Wide wanted) {
    size_t length = 0;
    while (wanted > 0) {
        pflow_node node = length ? witness->lanes[witness->path[length - 1]].head : source;
        uint32_t *cursor = &witness->cursors[node];
        if (*cursor == witness->rows[node + 1]) {
            if (length-- == 0)
                break;
            witness->depths[node] = UINT32_MAX;
            continue;
        }
        const Lane *lane = &witness->lanes[*cursor];
        if (lane->room > 0 && witness->depths[lane->head] == witness->depths[node] + 1) {
            witness->path[length++] = *cursor;
        } else if (lane->room > 0 && clan_of(witness, lane->head) == clan) {
            witness->path[length++] = *cursor;
            wanted -= send_along_path(witness, length, wanted);
            length = 0;
        } else {
            ++*cursor;
        }
    }
    return wanted;
}

static void take_flow_back(Witness *witness) {
    while (witness->used_count > 0) {
        uint32_t used = witness->used[--witness->used_count];
        Lane *lane = &witness->lanes[used];
        lane->is_used = false;
        lane->room = witness->capacities[used];
        witness->lanes[lane->opposite].room = witness->capacities[lane->opposite];
    }
}

bool pf_witness_join(Witness *witness, pflow_node one, pflow_node other, Wide amount) {
    uint32_t *sizes = witness->clan_sizes;
    bool from_one = sizes[clan_of(witness, one)] <= sizes[clan_of(witness, other)];
    pflow_node source = from_one ? one : other, clan = clan_of(witness, from_one ? other : one);
    while (amount > 0 && !pf_watch_cancelled(witness->watch) &&
           measure_depths(witness, source, clan))
        amount = block_paths(witness, source, clan, amount);
    take_flow_back(witness);
    if (amount > 0)
        return false;
    sizes[clan] += sizes[clan_of(witness, source)];
    witness->elders[clan_of(witness, source)] = clan;
    return true;
}

/* Reading a solution. */
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/number.h"
#include "graph/compact.h"
#include "graph/lattice.h"
#include "solve/handles.h"

void pflow_solution_destroy(pflow_solution *solution) {
    if (!solution)
        return;
    pf_free(solution->value_text);
    pf_free(solution->upper_text);
    pf_free(solution->sides);
    pf_free(solution->used);
    pf_free((void *)solution->flows.data);
    pf_free(solution);
}

static pflow_status check_range(size_t first, size_t count, size_t total, const char *things,
                                const void *output, pflow_error *error) {
    if (first > total || count > total - first)
        return pf_fail(error, PFLOW_INVALID, "%zu %s from number %zu on: there are only %zu", count,
                       things, first, total);
    if (count > 0 && !output)
        return pf_fail(error, PFLOW_INVALID, "the output array is NULL");
    return PFLOW_OK;
}

/* ---- The value ---- */

pflow_status pflow_value(const pflow_solution *solution, int64_t *value, pflow_error *error) {
    if (!solution || !value)
        return pf_fail(error, PFLOW_INVALID, "the solution or the place for its value is NULL");
    if (!pf_number_to_int64(solution->value, solution->unit, value))
        return pf_fail(error, PFLOW_LIMIT, "the value is no 64-bit integer: it is %s",
                       solution->value_text);
    return PFLOW_OK;
}

double pflow_value_double(const pflow_solution *solution) {
    return solution ? pf_number_to_double(solution->value, solution->unit) : 0;
}

const char *pflow_value_text(const pflow_solution *solution) {
    return solution ? solution->value_text : "";
}

double pflow_error_bound(const pflow_solution *solution) {
    return solution ? solution->error_bound : 0;
}

/* ---- The cut ---- */

bool pflow_on_source_side(const pflow_solution *solution, pflow_node node) {
    if (!solution || node >= solution->nodes)
        return false;
    if (!solution->used)
        return solution->sides[node];
    size_t rank = pf_rank(solution->used, solution->used_count, node);
    bool is_used = rank < solution->used_count && solution->used[rank] == node;
    return is_used ? solution->sides[rank] : solution->isolated_on_source_side;
}

pflow_status pflow_sides(const pflow_solution *solution, pflow_node first, size_t count,
                         uint8_t *sides, pflow_error *error) {
    if (!solution)
        return pf_fail(error, PFLOW_INVALID, "the solution is NULL");
    pflow_status status = check_range(first, count, solution->nodes, "nodes", sides, error);
    if (status != PFLOW_OK || count == 0)
        return status;
    if (!solution->used) {
        memcpy(sides, solution->sides + first, count);
        return PFLOW_OK;
    }
    memset(sides, solution->isolated_on_source_side, count);
    for (size_t i = pf_rank(solution->used, solution->used_count, first);
         i < solution->used_count && solution->used[i] - first < count; i++)
        sides[solution->used[i] - first] = solution->sides[i];
    return PFLOW_OK;
}

static bool is_cut(const pflow_solution *solution, const Block *block, size_t index) {
    bool forward = pflow_on_source_side(solution, block_tail(block, index));
    if (forward == pflow_on_source_side(solution, pf_block_head(block, index)))
        return false;
    const Column *column = forward ? &block->forward : &block->backward;
    return pf_column_order(column, index, column->decimals) != ORDER_ZERO;
}

pflow_status pflow_cut_arcs(const pflow_network *network, const pflow_solution *solution,
                            size_t room, size_t *arcs, size_t *count, pflow_error *error) {
    if (!network || !solution || !count || (room > 0 && !arcs))
        return pf_fail(error, PFLOW_INVALID, "the network, the solution or an output is NULL");
    if (network->nodes != solution->nodes || network->arcs.entries != solution->arcs)
        return pf_fail(error, PFLOW_INVALID, "the solution is not of this network");
    size_t found = 0;
    for (size_t b = 0; b < network->arcs.count; b++) {
        const Block *block = &network->arcs.blocks[b];
        for (size_t i = 0; i < block->count; i++)
            if (is_cut(solution, block, i) && found++ < room)
                arcs[found - 1] = block->first + i;
    }
    *count = found;
    return PFLOW_OK;
}

/* ---- Flows ---- */

static bool write_flow(Wide flow, Unit unit, pflow_type type, void *flows, size_t index) {
    int64_t whole = (int64_t)flow;
    bool is_whole = whole == flow && unit.decimals == 0 && unit.bits == 0;
    if (type == PFLOW_DOUBLE)
        ((double *)flows)[index] = is_whole ? (double)whole : pf_number_to_double(flow, unit);
    else if (type == PFLOW_FLOAT)
        ((float *)flows)[index] = is_whole ? (float)whole : pf_number_to_float(flow, unit);
    else if (!is_whole && !pf_number_to_int64(flow, unit, &whole))
        return false;
    else if (type == PFLOW_INT64)
        ((int64_t *)flows)[index] = whole;
    else
        ((int32_t *)flows)[index] = (int32_t)whole;
    return type != PFLOW_INT32 || whole == (int32_t)whole;
}

pflow_status pflow_flows(const pflow_solution *solution, size_t first, size_t count,
                         pflow_type type, void *flows, pflow_error *error) {
    if (!solution)
        return pf_fail(error, PFLOW_INVALID, "the solution is NULL");
    if ((unsigned)type > PFLOW_DOUBLE)
        return pf_fail(error, PFLOW_INVALID, "%d is no pflow_type", (int)type);
    if (!solution->flows.data && solution->arcs > 0)
        return pf_fail(error, PFLOW_INVALID,
                       "the solution has no flows: ask for them with pflow_options_set_flows");
    pflow_status status = check_range(first, count, solution->arcs, "arcs", flows, error);
    if (status != PFLOW_OK)
        return status;
    Column column = solution->flows;
    Unit unit = solution->unit;
    for (size_t i = 0; i < count; i++)
        if (!write_flow(column_integer_at(&column, first + i), unit, type, flows, i))
            return pf_fail(error, PFLOW_LIMIT, "the flow on arc %zu is no %d-bit integer",
                           first + i, type == PFLOW_INT32 ? 32 : 64);
    return PFLOW_OK;
}

/* ---- Statistics ---- */

double pflow_seconds(const pflow_solution *solution, pflow_phase phase) {
    return solution && (unsigned)phase < PHASE_COUNT ? solution->seconds[phase] : 0;
}

int pflow_threads(const pflow_solution *solution) {
    return solution ? solution->threads : 0;
}

const char *pflow_counter_name(size_t index) {
#define NAME(name) #name,
    static const char *const names[] = {PFLOW_COUNTERS(NAME)};
#undef NAME
    return index < sizeof names / sizeof *names ? names[index] : NULL;
}

uint64_t pflow_counter(const pflow_solution *solution, const char *name) {
    if (!solution || !name)
        return 0;
#define VALUE(field) solution->counters.field,
    const uint64_t values[] = {PFLOW_COUNTERS(VALUE)};
#undef VALUE
    for (size_t i = 0; i < sizeof values / sizeof *values; i++)
        if (strcmp(name, pflow_counter_name(i)) == 0)
            return values[i];
    return 0;
}

/* Reading a solution with costs. */
#include "problems/cost/solution.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "graph/compact.h"

void pflow_cost_solution_destroy(pflow_cost_solution *solution) {
    if (!solution)
        return;
    pf_free(solution->flows.data);
    pf_free(solution->value_text);
    pf_free(solution->potentials.data);
    pf_free(solution->used);
    pf_free((void *)solution->cut.nodes);
    pf_free((void *)solution->cut.needed);
    pf_free((void *)solution->cut.allowed);
    pf_free(solution->cycle);
    pf_free(solution->against);
    pf_free(solution);
}

pflow_cost_outcome pflow_cost_solution_outcome(const pflow_cost_solution *solution) {
    return solution ? solution->outcome : PFLOW_COST_INFEASIBLE;
}

static const struct {
    const char *reason, *value_text;
    double value;
} outcomes[] = {
    [PFLOW_COST_FEASIBLE] = {"only a feasible flow was asked for", "0", 0},
    [PFLOW_COST_INFEASIBLE] = {"the problem is infeasible", "inf", INFINITY},
    [PFLOW_COST_UNBOUNDED] = {"the problem is unbounded", "-inf", -INFINITY},
};

static pflow_status lacks(const pflow_cost_solution *solution, const char *what,
                          pflow_error *error) {
    return pf_fail(error, PFLOW_INVALID, "the solution has no %s: %s", what,
                   solution ? outcomes[solution->outcome].reason : "it is NULL");
}

/* ---- The value ---- */

const char *pflow_cost_value_text(const pflow_cost_solution *solution) {
    pflow_cost_outcome outcome = pflow_cost_solution_outcome(solution);
    return outcome == PFLOW_COST_OPTIMAL ? solution->value_text : outcomes[outcome].value_text;
}

double pflow_cost_value_double(const pflow_cost_solution *solution) {
    pflow_cost_outcome outcome = pflow_cost_solution_outcome(solution);
    return outcome == PFLOW_COST_OPTIMAL ? solution->value : outcomes[outcome].value;
}

pflow_status pflow_cost_value(const pflow_cost_solution *solution, int64_t *value,
                              pflow_error *error) {
    if (!solution || !solution->value_text)
        return lacks(solution, "value", error);
    if (!value)
        return pf_fail(error, PFLOW_INVALID, "the place for the value is NULL");
    char *end = NULL;
    errno = 0;
    int64_t whole = strtoll(solution->value_text, &end, 10);
    if (errno != 0 || *end != '\0')
        return pf_fail(error, PFLOW_LIMIT, "the value is no 64-bit integer: it is %s",
                       solution->value_text);
    *value = whole;
    return PFLOW_OK;
}

/* ---- Flows and potentials ---- */

Wide pf_cost_potential(const pflow_cost_solution *solution, pflow_node node) {
    if (!solution->used)
        return integer_at(solution->potentials, node);
    size_t rank = pf_rank(solution->used, solution->used_count, node);
    bool is_used = rank < solution->used_count && solution->used[rank] == node;
    return is_used ? integer_at(solution->potentials, rank) : 0;
}

static bool put_number(Wide number, Unit unit, pflow_type type, void *array, size_t index) {
    int64_t whole = (int64_t)number;
    bool is_plain = whole == number && same_unit(unit, (Unit){0});
    switch (type) {
    case PFLOW_DOUBLE:
        ((double *)array)[index] = is_plain ? (double)whole : pf_number_to_double(number, unit);
        return true;
    case PFLOW_FLOAT:
        ((float *)array)[index] = pf_number_to_float(number, unit);
        return true;
    case PFLOW_INT64:
        ((int64_t *)array)[index] = whole;
        return is_plain || pf_number_to_int64(number, unit, (int64_t *)array + index);
    default:
        is_plain = is_plain || pf_number_to_int64(number, unit, &whole);
        ((int32_t *)array)[index] = (int32_t)whole;
        return is_plain && whole == (int32_t)whole;
    }
}

static pflow_status copy_numbers(const pflow_cost_solution *solution, bool of_arcs, size_t first,
                                 size_t count, pflow_type type, void *array, pflow_error *error) {
    size_t total = of_arcs ? solution->arcs : solution->nodes;
    if ((unsigned)type > PFLOW_DOUBLE || (count > 0 && !array))
        return pf_fail(error, PFLOW_INVALID, "the output array is NULL, or of no pflow_type");
    if (first > total || count > total - first)
        return pf_fail(error, PFLOW_INVALID, "%zu %s from number %zu on: there are only %zu", count,
                       of_arcs ? "arcs" : "nodes", first, total);
    Unit unit = of_arcs ? solution->flow_unit : solution->cost_unit;
    for (size_t i = 0; i < count; i++) {
        Wide number = of_arcs ? integer_at(solution->flows, first + i)
                              : pf_cost_potential(solution, (pflow_node)(first + i));
        if (!put_number(number, unit, type, array, i))
            return pf_fail(error, PFLOW_LIMIT, "the %s %zu is no %d-bit integer",
                           of_arcs ? "flow on arc" : "potential of node", first + i,
                           type == PFLOW_INT32 ? 32 : 64);
    }
    return PFLOW_OK;
}

pflow_status pflow_cost_flows(const pflow_cost_solution *solution, size_t first, size_t count,
                              pflow_type type, void *flows, pflow_error *error) {
    if (!solution || !solution->flows.data)
        return lacks(solution, "flows", error);
    return copy_numbers(solution, true, first, count, type, flows, error);
}

pflow_status pflow_cost_potentials(const pflow_cost_solution *solution, pflow_node first,
                                   size_t count, pflow_type type, void *potentials,
                                   pflow_error *error) {
    if (!solution || !solution->potentials.data)
        return lacks(solution, "potentials", error);
    return copy_numbers(solution, false, first, count, type, potentials, error);
}

/* ---- The other certificates ---- */

const pflow_violated_cut *pflow_cost_violated_cut(const pflow_cost_solution *solution) {
    return solution && solution->outcome == PFLOW_COST_INFEASIBLE ? &solution->cut : NULL;
}

const size_t *pflow_cost_cycle(const pflow_cost_solution *solution, size_t *count) {
    if (count)
        *count = solution ? solution->cycle_length : 0;
    return solution ? solution->cycle : NULL;
}

/* ---- Statistics ---- */

double pflow_cost_seconds(const pflow_cost_solution *solution, pflow_phase phase) {
    return solution && (unsigned)phase < PHASE_COUNT ? solution->seconds[phase] : 0;
}

const char *pflow_cost_counter_name(size_t index) {
#define NAME(name) #name,
    static const char *const names[] = {COST_COUNTERS(NAME)};
#undef NAME
    return index < sizeof names / sizeof *names ? names[index] : NULL;
}

uint64_t pflow_cost_counter(const pflow_cost_solution *solution, const char *name) {
#define RETURN_IF_NAMED(field)                                                                     \
    if (solution && name && strcmp(name, #field) == 0)                                             \
        return solution->counters.field;
    COST_COUNTERS(RETURN_IF_NAMED)
#undef RETURN_IF_NAMED
    return 0;
}

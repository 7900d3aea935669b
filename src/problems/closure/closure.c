/* The best set of a node-weighted graph: the source side of its network's minimum cut, whose value
 * is minus the set's. */
#include "base/error.h"
#include "base/memory.h"
#include "base/number.h"
#include "check/verify.h"
#include "problems/closure/graph.h"
#include "solve/handles.h"

static pflow_status read_cut(pflow_closure *closure, pflow_error *error) {
    const pflow_solution *cut = closure->cut;
    closure->value_text = pf_number_text(-cut->value, cut->unit);
    closure->members = pf_allocate(cut->nodes, 1);
    if (!closure->value_text || !closure->members)
        return pf_out_of_memory(cut->nodes, "the closure", error);
    pflow_status status = pflow_sides(cut, 0, cut->nodes, closure->members, error);
    for (size_t node = 0; node < cut->nodes; node++)
        closure->size += closure->members[node];
    return status;
}

pflow_status pflow_closure_solve(const pflow_closure_graph *graph, const pflow_options *options,
                                 pflow_closure **closure, pflow_error *error) {
    if (closure)
        *closure = NULL;
    if (!graph || !closure)
        return pf_fail(error, PFLOW_INVALID, "the graph or the place for the closure is NULL");
    pflow_closure *found = pf_allocate(1, sizeof *found);
    if (!found)
        return pf_out_of_memory(sizeof *found, "the closure", error);
    pflow_status status = pflow_solve(graph->network, options, &found->cut, error);
    if (status == PFLOW_OK)
        status = read_cut(found, error);
    if (status == PFLOW_OK)
        *closure = found;
    else
        pflow_closure_destroy(found);
    return status;
}

void pflow_closure_destroy(pflow_closure *closure) {
    if (!closure)
        return;
    pflow_solution_destroy(closure->cut);
    pf_free(closure->value_text);
    pf_free(closure->members);
    pf_free(closure);
}

pflow_status pflow_closure_verify(const pflow_closure_graph *graph, const pflow_closure *closure,
                                  const pflow_options *options, pflow_error *error) {
    if (!graph || !closure)
        return pf_fail(error, PFLOW_INVALID, "verifying needs a graph and a closure");
    if (closure->cut->nodes != pflow_closure_node_count(graph) ||
        closure->cut->arcs != pflow_closure_arc_count(graph))
        return pf_fail(error, PFLOW_REJECTED, "the closure is not of this graph");
    Claim claim = pf_claim_of(closure->cut);
    claim.sides = closure->members;
    claim.listed = NULL;
    return pf_verify_claim(graph->network, &claim, options, error);
}

pflow_status pflow_closure_value(const pflow_closure *closure, int64_t *value, pflow_error *error) {
    if (!closure || !value)
        return pf_fail(error, PFLOW_INVALID, "the closure or the place for its value is NULL");
    if (!pf_number_to_int64(-closure->cut->value, closure->cut->unit, value))
        return pf_fail(error, PFLOW_LIMIT, "the value is no 64-bit integer: it is %s",
                       closure->value_text);
    return PFLOW_OK;
}

double pflow_closure_value_double(const pflow_closure *closure) {
    return 0 - pflow_value_double(pflow_closure_cut(closure));
}

const char *pflow_closure_value_text(const pflow_closure *closure) {
    return closure ? closure->value_text : "";
}

double pflow_closure_error_bound(const pflow_closure *closure) {
    return pflow_error_bound(pflow_closure_cut(closure));
}

size_t pflow_closure_size(const pflow_closure *closure) {
    return closure ? closure->size : 0;
}

bool pflow_closure_contains(const pflow_closure *closure, pflow_node node) {
    return pflow_on_source_side(pflow_closure_cut(closure), node);
}

const uint8_t *pflow_closure_members(const pflow_closure *closure) {
    return closure ? closure->members : NULL;
}

const pflow_solution *pflow_closure_cut(const pflow_closure *closure) {
    return closure ? closure->cut : NULL;
}

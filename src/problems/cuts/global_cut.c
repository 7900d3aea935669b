/* pflow_find_global_cut, and reading its result. The width of the numbers is chosen as for a
 * maximum flow: a narrow one is tried first, and the cut that it gives shows whether it will do. */
#include "base/error.h"
#include "base/memory.h"
#include "base/number.h"
#include "problems/cuts/job.h"
#include "solve/exact.h"
#include "solve/handles.h"

static pflow_status move_the_sink(const Problem *problem, Answer *answer, pflow_error *error) {
    return pf_cut_solvers_for(problem)->find_global_cut(problem, answer, error);
}

static void choose_smaller_side(uint8_t *sides, size_t nodes) {
    size_t twice_on_side = 0;
    for (size_t node = 0; node < nodes; node++)
        twice_on_side += 2 * sides[node];
    if (twice_on_side < nodes || (twice_on_side == nodes && sides[0]))
        return;
    for (size_t node = 0; node < nodes; node++)
        sides[node] ^= 1;
}

static pflow_status solve(CutJob *job, Width narrowest, pflow_global_cut *cut, pflow_error *error) {
    const pflow_cut_method *method = job->method;
    size_t nodes = job->view.nodes;
    bool is_random = method->algorithm != CUT_PSEUDOFLOW;
    if (nodes < 2)
        return pf_fail(error, PFLOW_INVALID, "a cut needs two nodes, and the graph has %zu", nodes);
    if (is_random && method->directed)
        return pf_fail(error, PFLOW_INVALID, "%s takes undirected graphs only",
                       pflow_cut_algorithm_name(method->algorithm));

    Outcome outcome = {0};
    pflow_status status =
        pf_solve_exactly(&job->problem, is_random ? pf_contract_at_random : move_the_sink,
                         narrowest, &outcome, error);
    cut->sides = outcome.answer.sides;
    if (status == PFLOW_UNBOUNDED)
        return pf_fail(error, status, "every cut is infinite");
    if (status != PFLOW_OK)
        return status;
    if (!method->directed)
        choose_smaller_side(cut->sides, nodes);
    cut->directed = method->directed;
    cut->value = outcome.answer.value;
    cut->summary.rounded = outcome.rounded;
    cut->summary.threads = outcome.answer.threads;
    cut->summary.counters = outcome.answer.counters;
    cut->trials = !is_random ? 0 : cut->value == 0 ? 1 : pf_contraction_trials(method, nodes);
    cut->failure_probability = is_random && cut->value ? pf_contraction_failure(method, nodes) : 0;
    Unit unit = job->problem.scale.unit;
    cut->value_text = pf_number_text(cut->value, unit);
    return cut->value_text ? PFLOW_OK : pf_out_of_memory(pf_number_room(unit), "the cut", error);
}

pflow_status pflow_find_global_cut(const pflow_network *network, const pflow_cut_method *method,
                                   const pflow_options *options, pflow_global_cut **cut,
                                   pflow_error *error) {
    if (cut)
        *cut = NULL;
    if (!network || !cut)
        return pf_fail(error, PFLOW_INVALID, "the network or the place for the cut is NULL");
    pflow_global_cut *result = pf_allocate(1, sizeof *result);
    if (!result)
        return pf_out_of_memory(sizeof *result, "the cut", error);
    CutJob job;
    pflow_status status = pf_cut_job_begin(&job, network, method, options, error);
    if (status == PFLOW_OK)
        status = solve(&job, pf_options_or_defaults(options)->narrowest, result, error);
    pf_cut_job_end(&job, &result->summary);
    if (status == PFLOW_OK)
        *cut = result;
    else
        pflow_global_cut_destroy(result);
    return status;
}

void pflow_global_cut_destroy(pflow_global_cut *cut) {
    if (!cut)
        return;
    pf_free(cut->value_text);
    pf_free(cut->sides);
    pf_free(cut);
}

pflow_status pflow_global_cut_value(const pflow_global_cut *cut, int64_t *value,
                                    pflow_error *error) {
    if (!cut || !value)
        return pf_fail(error, PFLOW_INVALID, "the cut or the place for its weight is NULL");
    if (!pf_number_to_int64(cut->value, cut->summary.unit, value))
        return pf_fail(error, PFLOW_LIMIT, "the weight is no 64-bit integer: it is %s",
                       cut->value_text);
    return PFLOW_OK;
}

double pflow_global_cut_value_double(const pflow_global_cut *cut) {
    return cut ? pf_number_to_double(cut->value, cut->summary.unit) : 0;
}

const char *pflow_global_cut_value_text(const pflow_global_cut *cut) {
    return cut ? cut->value_text : "";
}

double pflow_global_cut_error_bound(const pflow_global_cut *cut) {
    return cut ? pf_number_to_double(cut->summary.rounded, cut->summary.unit) : 0;
}

const uint8_t *pflow_global_cut_sides(const pflow_global_cut *cut) {
    return cut ? cut->sides : NULL;
}

uint64_t pflow_global_cut_trials(const pflow_global_cut *cut) {
    return cut ? cut->trials : 0;
}

double pflow_global_cut_failure_probability(const pflow_global_cut *cut) {
    return cut ? cut->failure_probability : 0;
}

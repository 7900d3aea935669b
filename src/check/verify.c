/* The verifier's order of business: what is checked for each kind of claim. exam.h has the
 * reasoning. */
#include "check/verify.h"

#include "base/error.h"
#include "base/memory.h"
#include "check/exam.h"
#include "graph/compact.h"
#include "graph/lattice.h"
#include "solve/handles.h"

/* The rounding loss and its bound are floating-point sums, so they get this much relative room. */
#define BOUND_SLACK (1 + 0x1p-20L)

static int greatest(int a, int b) {
    return a > b ? a : b;
}

/* A value that counts `from`, counted in a unit that is at least as fine. */
static Wide recount(Wide value, Unit from, Unit to) {
    const Column column = {.data = &value, .type = COLUMN_WIDE, .decimals = from.decimals};
    return pf_measure(&column, 0, (Unit){to.decimals, to.bits - from.bits}).whole;
}

static void note_column(const Column *column, Unit *unit, bool *floating) {
    if (!column->data)
        return;
    unit->decimals = greatest(unit->decimals, column->decimals);
    *floating |= column->type == COLUMN_FLOAT || column->type == COLUMN_DOUBLE;
}

static void note_columns(const BlockList *list, Unit *unit, bool *floating) {
    for (size_t i = 0; i < list->count; i++) {
        note_column(&list->blocks[i].forward, unit, floating);
        note_column(&list->blocks[i].backward, unit, floating);
    }
}

static pflow_status choose_unit(Exam *exam, pflow_error *error) {
    const Claim *claim = exam->claim;
    bool floating = false;
    exam->unit = claim->unit;
    note_columns(&exam->network->arcs, &exam->unit, &floating);
    note_columns(&exam->network->terminals, &exam->unit, &floating);
    if ((floating || exam->unit.bits < 0) && exam->unit.decimals > MOST_FLOATING_DECIMALS)
        return pf_fail(error, PFLOW_LIMIT,
                       "floating-point numbers cannot be checked to more than %d decimals",
                       MOST_FLOATING_DECIMALS);
    if (!is_held(recount(claim->value, claim->unit, exam->unit)))
        return pf_fail(error, PFLOW_LIMIT, "the claimed value does not fit in 128 bits");

    exam->flow_unit = (Unit){.decimals = exam->unit.decimals};
    if (claim->has_flows)
        exam->flows = (Column){claim->flows.data, claim->flows.type, claim->unit.decimals, false};
    return PFLOW_OK;
}

static pflow_status check_total(const Exam *exam, Sum total, Wide claimed, const char *what,
                                pflow_error *error) {
    Wide value = recount(claimed, exam->claim->unit, exam->unit);
    if (sum_compare(total, sum_of(value)) == 0)
        return PFLOW_OK;
    return pf_fail(error, PFLOW_REJECTED, "%s is %s, but the claimed value is %s", what,
                   pf_amount_words(total, exam->unit).text, amount_words(exam, value).text);
}

static pflow_status check_rounding(const Exam *exam, const Totals *totals, pflow_error *error) {
    long double loss = pf_approximate(totals->rounding, exam->unit);
    if (totals->rounding == 0 || loss <= exam->claim->error_bound * BOUND_SLACK)
        return PFLOW_OK;
    return pf_fail(error, PFLOW_REJECTED,
                   "the cut's capacity is %Lg above the claimed value, and the error bound is %g",
                   loss, exam->claim->error_bound);
}

/* One exam, of whichever of the flow and the cut are at hand. */
static pflow_status check_totals(const Exam *exam, pflow_error *error) {
    Totals totals;
    pflow_status status = pf_examine(exam, &totals, error);
    if (status == PFLOW_OK && exam->checks_flows)
        status = check_total(exam, totals.flow, exam->claim->value, "the flow's value", error);
    if (status == PFLOW_OK && exam->sides)
        status = check_total(exam, totals.cut, exam->claim->value + exam->claim->gap,
                             "the cut's capacity", error);
    return status == PFLOW_OK ? check_rounding(exam, &totals, error) : status;
}

static bool claimed_on_source_side(const Claim *claim, pflow_node node) {
    if (!claim->listed)
        return claim->sides[node];
    size_t rank = pf_rank(claim->listed, claim->listed_count, node);
    bool is_listed = rank < claim->listed_count && claim->listed[rank] == node;
    return is_listed ? claim->sides[rank] : claim->others_on_source_side;
}

static bool has_sides_by_place(const Exam *exam) {
    return exam->claim->sides && !exam->claim->listed && !exam->roster.table;
}

static pflow_status check_terminal_sides(const Exam *exam, pflow_error *error) {
    pflow_node source = exam->network->source, sink = exam->network->sink;
    if (source != PFLOW_NO_NODE && !claimed_on_source_side(exam->claim, source))
        return pf_fail(error, PFLOW_REJECTED, "the source, node %s, is not on the source side",
                       pf_node_words(exam, source).text);
    if (sink != PFLOW_NO_NODE && claimed_on_source_side(exam->claim, sink))
        return pf_fail(error, PFLOW_REJECTED, "the sink, node %s, is on the source side",
                       pf_node_words(exam, sink).text);
    return PFLOW_OK;
}

static pflow_status check_with_side(Exam *exam, uint8_t *scratch, pflow_error *error) {
    exam->sides = has_sides_by_place(exam) ? exam->claim->sides : scratch;
    for (size_t place = 0; exam->sides == scratch && place < exam->roster.places; place++) {
        if (place % RUN_SIZE == 0 && pf_watch_cancelled(exam->watch))
            return pf_watch_status(exam->watch, error);
        pflow_node node = roster_node(&exam->roster, place);
        scratch[place] = node != PFLOW_NO_NODE && claimed_on_source_side(exam->claim, node);
    }
    pflow_status status = check_terminal_sides(exam, error);
    return status == PFLOW_OK ? check_totals(exam, error) : status;
}

static pflow_status check_without_side(Exam *exam, uint8_t *scratch, pflow_error *error) {
    pflow_status status = check_totals(exam, error);
    if (status == PFLOW_OK)
        status = pf_find_cut(exam, scratch, error);
    exam->checks_flows = false;
    exam->sides = scratch;
    return status == PFLOW_OK ? check_totals(exam, error) : status;
}

static pflow_status open_and_check(Exam *exam, pflow_error *error) {
    size_t places = exam->roster.places;
    if (exam->checks_flows) {
        size_t accounts = exam->network->terminals.entries > 0 ? 2 * places : places;
        pflow_status status = pf_ledger_create(accounts, &exam->ledger, error);
        if (status != PFLOW_OK)
            return status;
    }
    size_t room = has_sides_by_place(exam) ? 1 : places + 1;
    uint8_t *scratch = pf_allocate(room, 1);
    if (!scratch)
        return pf_out_of_memory(room, "the verifier's cut", error);
    pflow_status status = exam->claim->sides ? check_with_side(exam, scratch, error)
                                             : check_without_side(exam, scratch, error);
    pf_free(scratch);
    return status;
}

/* Checks a claim that has flows, a side or both, as far as they go. */
static pflow_status check_evidence(const pflow_network *network, const Claim *claim,
                                   const pflow_options *options, pflow_error *error) {
    Watch watch;
    pf_watch_start(&watch, options->callback, options->context);
    pf_watch_enter(&watch, PFLOW_PHASE_VERIFY);
    Exam exam = {.network = network,
                 .claim = claim,
                 .checks_flows = claim->has_flows,
                 .threads = pf_thread_count(options),
                 .watch = &watch};
    pflow_status status = choose_unit(&exam, error);
    if (status == PFLOW_OK)
        status = pf_roster_create(network, &watch, &exam.roster, error);
    if (status == PFLOW_OK)
        status = open_and_check(&exam, error);
    pf_ledger_free(&exam.ledger);
    pf_roster_free(&exam.roster);
    return status;
}

/* Each value lies below the true maximum by no more than its error bound. */
static pflow_status compare_values(const Claim *claim, const Claim *proven, pflow_error *error) {
    Unit unit = {greatest(claim->unit.decimals, proven->unit.decimals),
                 greatest(claim->unit.bits, proven->unit.bits)};
    Wide claimed = recount(claim->value, claim->unit, unit);
    Wide maximum = recount(proven->value, proven->unit, unit), difference;
    if (!is_held(claimed) && !is_held(maximum))
        return pf_fail(error, PFLOW_LIMIT, "the values cannot be compared within 128 bits");
    long double above;
    if (is_held(claimed) && is_held(maximum) &&
        !__builtin_sub_overflow(claimed, maximum, &difference)) {
        if (difference == 0)
            return PFLOW_OK;
        above = pf_approximate((long double)difference, unit);
    } else {
        above = pf_approximate((long double)claim->value, claim->unit) -
                pf_approximate((long double)proven->value, proven->unit);
    }
    if (above != 0 && -claim->error_bound <= above && above <= proven->error_bound)
        return PFLOW_OK;
    return pf_fail(error, PFLOW_REJECTED, "the maximum flow is %s, but the claimed value is %s",
                   pf_amount_words(sum_of(proven->value), proven->unit).text,
                   pf_amount_words(sum_of(claim->value), claim->unit).text);
}

/* The solver only supplies the evidence that the claim lacks: it is not trusted. */
static pflow_status check_by_solving(const pflow_network *network, const Claim *claim,
                                     pflow_options options, pflow_error *error) {
    options.wants_flows = true;
    pflow_solution *solution = NULL;
    pflow_status status = pflow_solve(network, &options, &solution, error);
    if (status == PFLOW_UNBOUNDED)
        return pf_fail(error, PFLOW_REJECTED, "no value is the maximum: the flow is unbounded");
    if (status != PFLOW_OK)
        return status;
    Claim proven = pf_claim_of(solution);
    proven.naming = claim->naming;
    status = check_evidence(network, &proven, &options, error);
    if (status == PFLOW_OK)
        status = compare_values(claim, &proven, error);
    pflow_solution_destroy(solution);
    return status;
}

pflow_status pf_verify_claim(const pflow_network *network, const Claim *claim,
                             const pflow_options *options, pflow_error *error) {
    options = pf_options_or_defaults(options);
    pflow_network *spelled = NULL;
    pflow_status status = pf_spell_out(network, &spelled, error);
    network = spelled ? spelled : network;
    if (status == PFLOW_OK && (claim->has_flows || claim->sides))
        status = check_evidence(network, claim, options, error);
    if (status == PFLOW_OK && !claim->has_flows)
        status = check_by_solving(network, claim, *options, error);
    pflow_network_destroy(spelled);
    return status;
}

const char *pf_claim_checks(const Claim *claim) {
    if (claim->gap > 0)
        return "capacities, conservation, flow = value, and cut = upper bound";
    if (claim->has_flows)
        return claim->sides ? "capacities, conservation, and cut = flow = value"
                            : "capacities, conservation, flow = value, and no augmenting path";
    return claim->sides ? "cut = value, and the value against pflow's own verified flow (the "
                          "solution has no flows)"
                        : "only the value, against pflow's own verified flow (the solution has no "
                          "flows and no cut)";
}

Claim pf_claim_of(const pflow_solution *solution) {
    return (Claim){.unit = solution->unit,
                   .value = solution->value,
                   .gap = solution->gap,
                   .error_bound = solution->error_bound,
                   .has_flows = solution->flows.data || solution->arcs == 0,
                   .flows = solution->flows,
                   .sides = solution->sides,
                   .listed = solution->used,
                   .listed_count = solution->used_count,
                   .others_on_source_side = solution->isolated_on_source_side};
}

pflow_status pflow_verify(const pflow_network *network, const pflow_solution *solution,
                          const pflow_options *options, pflow_error *error) {
    if (!network || !solution)
        return pf_fail(error, PFLOW_INVALID, "verifying needs a network and a solution");
    if (solution->nodes != network->nodes || solution->arcs != network->arcs.entries)
        return pf_fail(
            error, PFLOW_REJECTED,
            "the solution is for %zu nodes and %zu arcs, but the network has %zu and %zu",
            solution->nodes, solution->arcs, network->nodes, network->arcs.entries);
    Claim claim = pf_claim_of(solution);
    if (!claim.has_flows)
        return pf_fail(error, PFLOW_INVALID,
                       "the solution has no flows: ask for them with pflow_options_set_flows");
    return pf_verify_claim(network, &claim, options, error);
}

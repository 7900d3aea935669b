/* The verifier's order of business: what is checked for each kind of claim. audit.h has the
 * reasoning. */
#include "check/verify.h"

#include "base/error.h"
#include "base/memory.h"
#include "check/audit.h"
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

static pflow_status choose_unit(Audit *audit, pflow_error *error) {
    const Claim *claim = audit->claim;
    bool floating = false;
    audit->unit = claim->unit;
    note_columns(&audit->network->arcs, &audit->unit, &floating);
    note_columns(&audit->network->terminals, &audit->unit, &floating);
    if ((floating || audit->unit.bits < 0) && audit->unit.decimals > MOST_FLOATING_DECIMALS)
        return pf_fail(error, PFLOW_LIMIT,
                       "floating-point numbers cannot be checked to more than %d decimals",
                       MOST_FLOATING_DECIMALS);
    if (!is_held(recount(claim->value, claim->unit, audit->unit)))
        return pf_fail(error, PFLOW_LIMIT, "the claimed value does not fit in 128 bits");

    audit->flow_unit = (Unit){.decimals = audit->unit.decimals};
    if (claim->has_flows)
        audit->flows = (Column){claim->flows.data, claim->flows.type, claim->unit.decimals, false};
    return PFLOW_OK;
}

static pflow_status check_total(const Audit *audit, Sum total, const char *what,
                                pflow_error *error) {
    Wide value = recount(audit->claim->value, audit->claim->unit, audit->unit);
    if (sum_compare(total, sum_of(value)) == 0)
        return PFLOW_OK;
    return pf_fail(error, PFLOW_REJECTED, "%s is %s, but the claimed value is %s", what,
                   pf_amount_words(total, audit->unit).text, amount_words(audit, value).text);
}

static pflow_status check_rounding(const Audit *audit, const Totals *totals, pflow_error *error) {
    long double loss = pf_approximate(totals->rounding, audit->unit);
    if (totals->rounding == 0 || loss <= audit->claim->error_bound * BOUND_SLACK)
        return PFLOW_OK;
    return pf_fail(error, PFLOW_REJECTED,
                   "the cut's capacity is %Lg above the claimed value, and the error bound is %g",
                   loss, audit->claim->error_bound);
}

/* One audit, of whichever of the flow and the cut are at hand. */
static pflow_status check_totals(const Audit *audit, pflow_error *error) {
    Totals totals;
    pflow_status status = pf_audit(audit, &totals, error);
    if (status == PFLOW_OK && audit->checks_flows)
        status = check_total(audit, totals.flow, "the flow's value", error);
    if (status == PFLOW_OK && audit->sides)
        status = check_total(audit, totals.cut, "the cut's capacity", error);
    return status == PFLOW_OK ? check_rounding(audit, &totals, error) : status;
}

static pflow_status check_terminal_sides(const Audit *audit, pflow_error *error) {
    pflow_node source = audit->network->source, sink = audit->network->sink;
    if (source != PFLOW_NO_NODE && !audit->claim->sides[source])
        return pf_fail(error, PFLOW_REJECTED, "the source, node %s, is not on the source side",
                       pf_node_words(audit, source).text);
    if (sink != PFLOW_NO_NODE && audit->claim->sides[sink])
        return pf_fail(error, PFLOW_REJECTED, "the sink, node %s, is on the source side",
                       pf_node_words(audit, sink).text);
    return PFLOW_OK;
}

static pflow_status check_with_side(Audit *audit, uint8_t *scratch, pflow_error *error) {
    const Roster *roster = &audit->roster;
    audit->sides = roster->table ? scratch : audit->claim->sides;
    for (size_t place = 0; roster->table && place < roster->places; place++) {
        pflow_node node = roster_node(roster, place);
        scratch[place] = node != PFLOW_NO_NODE && audit->claim->sides[node];
    }
    pflow_status status = check_terminal_sides(audit, error);
    return status == PFLOW_OK ? check_totals(audit, error) : status;
}

static pflow_status check_without_side(Audit *audit, uint8_t *scratch, pflow_error *error) {
    pflow_status status = check_totals(audit, error);
    if (status == PFLOW_OK)
        status = pf_find_cut(audit, scratch, error);
    audit->checks_flows = false;
    audit->sides = scratch;
    return status == PFLOW_OK ? check_totals(audit, error) : status;
}

static pflow_status open_and_check(Audit *audit, pflow_error *error) {
    size_t places = audit->roster.places;
    if (audit->checks_flows) {
        size_t accounts = audit->network->terminals.entries > 0 ? 2 * places : places;
        pflow_status status = pf_ledger_create(accounts, &audit->ledger, error);
        if (status != PFLOW_OK)
            return status;
    }
    size_t room = audit->claim->sides && !audit->roster.table ? 1 : places + 1;
    uint8_t *scratch = pf_allocate(room, 1);
    if (!scratch)
        return pf_out_of_memory(room, "the verifier's cut", error);
    pflow_status status = audit->claim->sides ? check_with_side(audit, scratch, error)
                                              : check_without_side(audit, scratch, error);
    pf_free(scratch);
    return status;
}

/* Checks a claim that has flows, a side or both, as far as they go. */
static pflow_status check_evidence(const pflow_network *network, const Claim *claim,
                                   const pflow_options *options, pflow_error *error) {
    Watch watch;
    pf_watch_start(&watch, options->callback, options->context);
    pf_watch_enter(&watch, PFLOW_PHASE_VERIFY);
    Audit audit = {.network = network,
                   .claim = claim,
                   .checks_flows = claim->has_flows,
                   .threads = pf_thread_count(options),
                   .watch = &watch};
    pflow_status status = choose_unit(&audit, error);
    if (status == PFLOW_OK)
        status = pf_roster_create(network, &watch, &audit.roster, error);
    if (status == PFLOW_OK)
        status = open_and_check(&audit, error);
    pf_ledger_free(&audit.ledger);
    pf_roster_free(&audit.roster);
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
    const pflow_options chosen = options ? *options : (pflow_options){0};
    pflow_status status = PFLOW_OK;
    if (claim->has_flows || claim->sides)
        status = check_evidence(network, claim, &chosen, error);
    if (status == PFLOW_OK && !claim->has_flows)
        status = check_by_solving(network, claim, chosen, error);
    return status;
}

const char *pf_claim_checks(const Claim *claim) {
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
                   .error_bound = solution->error_bound,
                   .has_flows = solution->flows.data || solution->arcs == 0,
                   .flows = solution->flows,
                   .sides = solution->sides};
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

/* Checking a certificate against the user's own arcs and supplies. It calls nothing of the
 * algorithms, the standard form or the totals.
 *
 * A flow within its bounds is optimal if it is complementary to some potentials. There is none if
 * a set must pass more across its border than can cross. The cost has no minimum if a flow exists,
 * and a cycle of negative cost can carry any amount. */
#include <inttypes.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "check/sum.h"
#include "graph/compact.h"
#include "problems/cost/solution.h"
#include "solve/handles.h"

enum { POLL_INTERVAL = 1 << 16 };

typedef struct Account {
    Sum sent;
    Sum least, most; /* without the infinite terms */
    bool no_least, no_most, in_cut;
} Account;

typedef struct Audit {
    const pflow_cost_network *network;
    const pflow_cost_solution *solution;
    Account *accounts; /* for each node that the solution lists as used, and a last for the rest */
    size_t count;
    Watch watch;
    pflow_error *error;
} Audit;

#define reject(audit, ...) pf_fail((audit)->error, PFLOW_REJECTED, __VA_ARGS__)

static Account *account_of(const Audit *audit, pflow_node node) {
    const pflow_node *used = audit->solution->used;
    size_t rank = used ? pf_rank(used, audit->count, node) : node;
    return &audit->accounts[used && (rank == audit->count || used[rank] != node) ? audit->count
                                                                                 : rank];
}

static pflow_status reject_arc(const Audit *audit, size_t arc, const char *fault) {
    const pflow_cost_network *network = audit->network;
    return reject(audit, "arc %zu, from %" PRIu64 " to %" PRIu64 ", %s", arc + !!network->file,
                  pflow_cost_node_id(network, network->arcs.tails[arc]),
                  pflow_cost_node_id(network, network->arcs.heads[arc]), fault);
}

static pflow_status open_accounts(const Audit *audit) {
    const CostArcs *arcs = &audit->network->arcs, *supplies = &audit->network->supplies;
    const Account *rest = &audit->accounts[audit->count];
    for (size_t i = 0; audit->solution->used && i < arcs->count; i++)
        if (account_of(audit, arcs->tails[i]) == rest || account_of(audit, arcs->heads[i]) == rest)
            return reject_arc(audit, i, "meets a node that the solution takes for isolated");
    for (size_t i = 0; i < supplies->count; i++) {
        Account *account = account_of(audit, supplies->heads[i]);
        Wide least = series_at(&supplies->lows, i, audit->solution->flow_unit);
        Wide most = series_at(&supplies->highs, i, audit->solution->flow_unit);
        if (account == rest)
            return reject(audit, "a node that the solution takes for isolated has a supply");
        account->no_least |= least == -WIDE_INFINITE;
        account->no_most |= most == WIDE_INFINITE;
        sum_add(&account->least, sum_of(least == -WIDE_INFINITE ? 0 : least));
        sum_add(&account->most, sum_of(most == WIDE_INFINITE ? 0 : most));
    }
    return PFLOW_OK;
}

/* ---- Flows and potentials ---- */

static int reduced_cost_sign(const Audit *audit, size_t arc) {
    const CostArcs *arcs = &audit->network->arcs;
    Sum sum = sum_of(series_at(&arcs->costs, arc, audit->solution->cost_unit));
    sum_add(&sum, sum_of(pf_cost_potential(audit->solution, arcs->tails[arc])));
    return sum_compare(sum, sum_of(pf_cost_potential(audit->solution, arcs->heads[arc])));
}

static pflow_status check_arcs(Audit *audit) {
    const CostArcs *arcs = &audit->network->arcs;
    const pflow_cost_solution *solution = audit->solution;
    for (size_t i = 0; i < arcs->count; i++) {
        if (i % POLL_INTERVAL == 0 && pf_watch_cancelled(&audit->watch))
            return pf_watch_status(&audit->watch, audit->error);
        Wide flow = integer_at(solution->flows, i);
        Wide low = series_at(&arcs->lows, i, solution->flow_unit);
        Wide high = series_at(&arcs->highs, i, solution->flow_unit);
        int sign = solution->outcome == PFLOW_COST_OPTIMAL ? reduced_cost_sign(audit, i) : 0;
        if (flow < low || flow > high)
            return reject_arc(audit, i, "has a flow outside its bounds");
        if ((sign > 0 && flow > low) || (sign < 0 && flow < high))
            return reject_arc(audit, i, "is not at the bound that its reduced cost calls for");
        if (flow != 0) {
            sum_add(&account_of(audit, arcs->tails[i])->sent, sum_of(flow));
            sum_add(&account_of(audit, arcs->heads[i])->sent, sum_of(-flow));
        }
    }
    return PFLOW_OK;
}

static pflow_status check_nodes(const Audit *audit) {
    const pflow_cost_solution *solution = audit->solution;
    for (size_t i = 0; i < audit->count; i++) {
        const Account *account = &audit->accounts[i];
        pflow_node node = solution->used ? solution->used[i] : (pflow_node)i;
        int above = account->no_least ? 1 : sum_compare(account->sent, account->least);
        int below = account->no_most ? 1 : sum_compare(account->most, account->sent);
        Wide potential =
            solution->outcome == PFLOW_COST_OPTIMAL ? pf_cost_potential(solution, node) : 0;
        const char *fault = NULL;
        if (above < 0 || below < 0)
            fault = "is not its supply";
        else if ((potential > 0 && below > 0) || (potential < 0 && above > 0))
            fault = "is not the end of its range that its potential calls for";
        if (fault)
            return reject(audit, "what node %" PRIu64 " sends %s",
                          pflow_cost_node_id(audit->network, node), fault);
    }
    return PFLOW_OK;
}

/* ---- The value ---- */

static Wide times(Wide a, Wide b, int64_t modulus) {
    return a % modulus * (b % modulus) % modulus;
}

/* Whether the printed value and the sum of flow * cost, both made whole, are congruent. */
static bool is_congruent(const Audit *audit, int64_t modulus) {
    const pflow_cost_solution *solution = audit->solution;
    const Series *costs = &audit->network->arcs.costs;
    Wide sum = 0, printed = 0;
    for (size_t i = 0; i < costs->count; i++)
        if (integer_at(solution->flows, i) != 0)
            sum += times(integer_at(solution->flows, i), series_at(costs, i, costs->unit), modulus);
    const char *text = solution->value_text, *point = strchr(text, '.');
    for (const char *at = text + (*text == '-'); *at; at++) {
        printed = at == point ? printed : times(printed, 10, modulus) + (*at - '0');
        sum = point && at > point ? times(sum, 10, modulus) : sum;
    }
    for (int i = 0; i < solution->flow_unit.decimals + costs->unit.decimals; i++)
        printed = times(printed, 10, modulus);
    for (int i = 0; i < solution->flow_unit.bits + costs->unit.bits; i++)
        printed = times(printed, 2, modulus);
    return (*text == '-' ? sum + printed : sum - printed) % modulus == 0;
}

/* Two integers are equal if they are congruent for moduli whose least common multiple exceeds
 * their difference. That of k consecutive ones is at least their product over (k - 1)!. */
static pflow_status check_value(const Audit *audit) {
    enum { SUM_BITS = 288, DIGIT_BITS = 4, BITS_PER_MODULUS = 50 };
    const pflow_cost_solution *solution = audit->solution;
    Unit flows = solution->flow_unit, costs = solution->cost_unit;
    int digits = (int)strlen(solution->value_text) + flows.decimals + costs.decimals;
    int bits = SUM_BITS + DIGIT_BITS * digits + flows.bits + costs.bits;
    for (int k = 0; k * BITS_PER_MODULUS <= bits; k++)
        if (!is_congruent(audit, INT64_MAX - k))
            return reject(audit, "the flow does not cost %s", solution->value_text);
    return PFLOW_OK;
}

/* ---- A violated cut ---- */

static Sum negated(Sum sum) {
    Sum complement = {~sum.low, ~sum.high};
    sum_add(&complement, sum_of(1));
    return complement;
}

static pflow_status expect_text(const Audit *audit, Sum sum, const char *text) {
    char *own = pf_number_text((Wide)sum.low, audit->solution->flow_unit);
    if (!own)
        return pf_out_of_memory(strlen(text), "the verifier", audit->error);
    bool agrees = sum_is_wide(sum) && strcmp(own, text) == 0;
    pf_free(own);
    return agrees ? PFLOW_OK : reject(audit, "the cut's bounds do not add up to %s", text);
}

static pflow_status check_cut(const Audit *audit) {
    const pflow_violated_cut *cut = &audit->solution->cut;
    const CostArcs *arcs = &audit->network->arcs;
    Unit unit = audit->solution->flow_unit;
    Sum needed = {0}, allowed = {0};
    for (size_t i = 0; i < cut->count; i++) {
        Account *account = account_of(audit, cut->nodes[i]);
        if (account->in_cut || (cut->must_send ? account->no_least : account->no_most))
            return reject(audit, "node %" PRIu64 " is in the cut twice, or has no bound",
                          pflow_cost_node_id(audit->network, cut->nodes[i]));
        account->in_cut = true;
        sum_add(&needed, cut->must_send ? account->least : negated(account->most));
    }
    for (size_t i = 0; i < arcs->count; i++) {
        bool leaves = account_of(audit, arcs->tails[i])->in_cut;
        if (leaves == account_of(audit, arcs->heads[i])->in_cut)
            continue;
        Wide room = leaves == cut->must_send ? series_at(&arcs->highs, i, unit)
                                             : -series_at(&arcs->lows, i, unit);
        if (room >= WIDE_TOO_LARGE)
            return reject_arc(audit, i, "crosses the cut without a bound");
        sum_add(&allowed, sum_of(room));
    }
    if (sum_compare(needed, allowed) <= 0)
        return reject(audit, "the cut is not violated");
    pflow_status status = expect_text(audit, needed, cut->needed);
    return status == PFLOW_OK ? expect_text(audit, allowed, cut->allowed) : status;
}

/* ---- A cycle without a bound ---- */

static pflow_status check_cycle(const Audit *audit) {
    const pflow_cost_solution *solution = audit->solution;
    const CostArcs *arcs = &audit->network->arcs;
    pflow_node first = 0, last = 0;
    Sum cost = {0};
    for (size_t i = 0; i < solution->cycle_length; i++) {
        size_t arc = solution->cycle[i];
        bool against = solution->against[i];
        pflow_node from = (against ? arcs->heads : arcs->tails)[arc];
        Wide bound = series_at(against ? &arcs->lows : &arcs->highs, arc, solution->flow_unit);
        Wide step = series_at(&arcs->costs, arc, solution->cost_unit);
        if (bound != (against ? -WIDE_INFINITE : WIDE_INFINITE))
            return reject_arc(audit, arc, "bounds the cycle");
        if (i > 0 && from != last)
            return reject_arc(audit, arc, "does not continue the cycle");
        first = i == 0 ? from : first;
        last = (against ? arcs->tails : arcs->heads)[arc];
        sum_add(&cost, sum_of(against ? -step : step));
    }
    if (sum_sign(cost) >= 0)
        return reject(audit, "the cycle's cost is not negative");
    if (first != last && !(account_of(audit, first)->no_most && account_of(audit, last)->no_least))
        return reject(audit, "the cycle is not closed");
    return PFLOW_OK;
}

static pflow_status check_all(Audit *audit) {
    pflow_cost_outcome outcome = audit->solution->outcome;
    pflow_status status = open_accounts(audit);
    if (status == PFLOW_OK && outcome == PFLOW_COST_INFEASIBLE)
        return check_cut(audit);
    if (status == PFLOW_OK)
        status = check_arcs(audit);
    if (status == PFLOW_OK)
        status = check_nodes(audit);
    if (status != PFLOW_OK || outcome == PFLOW_COST_FEASIBLE)
        return status;
    return outcome == PFLOW_COST_OPTIMAL ? check_value(audit) : check_cycle(audit);
}

pflow_status pflow_cost_verify(const pflow_cost_network *network,
                               const pflow_cost_solution *solution, const pflow_options *options,
                               pflow_error *error) {
    if (!network || !solution)
        return pf_fail(error, PFLOW_INVALID, "the network or the solution is NULL");
    if (network->nodes != solution->nodes || network->arcs.count != solution->arcs ||
        !same_unit(pf_cost_flow_unit(network), solution->flow_unit) ||
        !same_unit(network->arcs.costs.unit, solution->cost_unit))
        return pf_fail(error, PFLOW_REJECTED, "the solution is not of this network");
    size_t count = solution->used ? solution->used_count : solution->nodes;
    Audit audit = {network, solution, pf_allocate(count + 1, sizeof(Account)), count,
                   .error = error};
    if (!audit.accounts)
        return pf_out_of_memory(count * sizeof(Account), "the verifier", error);
    options = pf_options_or_defaults(options);
    pf_watch_start(&audit.watch, options->callback, options->context);
    pf_watch_enter(&audit.watch, PFLOW_PHASE_VERIFY);
    pflow_status status = check_all(&audit);
    pf_free(audit.accounts);
    return status;
}

/* The verifier accepts right answers and rejects damaged ones of every kind. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>
#include <stdio.h>
#include <stdlib.h>

#include "solve/handles.h"
#include "support/claims.h"
#include "support/families.h"
#include "support/trial.h"

/* The value is 5, and the source sides {0} and {0, 1, 2} tie. Nodes 4 and 5 form a cycle. */
static pflow_network *diamond(void) {
    static const pflow_node tails[] = {0, 0, 1, 1, 2, 4, 5}, heads[] = {1, 2, 2, 3, 3, 5, 4};
    static const int32_t forward[] = {3, 2, 2, 2, 3, 9, 9}, backward[] = {0, 0, 1, 0, 0, 0, 0};
    pflow_network *network = network_with_terminals(6, 0, 3);
    assert_int_equal(
        pflow_add_arcs(network, 7, tails, heads, PFLOW_INT32, forward, backward, PFLOW_COPY, NULL),
        PFLOW_OK);
    return network;
}

typedef struct Case {
    int value;
    bool has_flows;
    int32_t flows[7];
    const char *sides, *fault;
} Case;

static const Case cases[] = {
    {5, true, {3, 2, 1, 2, 3}, "100000", NULL},
    {5, true, {3, 2, 1, 2, 3}, "111011", NULL},
    {5, true, {3, 2, 1, 2, 3, 7, 7}, NULL, NULL},
    {5, false, {0}, "111000", NULL},
    {5, false, {0}, NULL, NULL},
    {6, true, {4, 2, 1, 3, 3}, "100000", "arc 0 (0 -> 1) carries 4, more than its capacity of 3"},
    {5, true, {3, 2, 1, 2, 3, -1, -1}, "100000", "arc 5 (4 -> 5) carries 1 backwards"},
    {2, true, {0, 2, -2, 2, 0}, NULL, "arc 2 (1 -> 2) carries 2 backwards"},
    {5, true, {3, 2, 1, 2, 3, 0, INT32_MIN}, NULL, "arc 6 (5 -> 4) carries 2147483648 backwards"},
    {5, true, {3, 2, 0, 2, 3}, "100000", "not conserved at node 1: its net outflow is -1"},
    {5, true, {3, 2, 1, 2, 3, 1, 0}, "100000", "not conserved at node 4"},
    {6, true, {3, 2, 1, 2, 3}, "100000", "the flow's value is 5, but the claimed value is 6"},
    {4, true, {3, 2, 1, 2, 3}, NULL, "the flow's value is 5, but the claimed value is 4"},
    {4, true, {2, 2, 0, 2, 2}, "100000", "the cut's capacity is 5, but the claimed value is 4"},
    {4, true, {2, 2, 0, 2, 2}, NULL, "an augmenting path ends at node 3"},
    {3, true, {1, 2, -1, 2, 1}, NULL, "an augmenting path ends at node 3"},
    {5, true, {3, 2, 1, 2, 3}, "110000", "the cut's capacity is 6"},
    {5, true, {3, 2, 1, 2, 3}, "100010", "the cut's capacity is 14"},
    {0, true, {0}, "000000", "the source, node 0, is not on the source side"},
    {0, true, {0}, "111111", "the sink, node 3, is on the source side"},
    {5, false, {0}, "101000", "the cut's capacity is 7"},
    {6, false, {0}, "110000", "the maximum flow is 5, but the claimed value is 6"},
    {4, false, {0}, NULL, "the maximum flow is 5, but the claimed value is 4"},
};

static void each_fault_is_named(void **state) {
    (void)state;
    pflow_network *network = diamond();
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        uint8_t sides[6];
        for (size_t node = 0; cases[i].sides && node < sizeof sides; node++)
            sides[node] = cases[i].sides[node] == '1';
        const Claim claim = {.value = cases[i].value,
                             .has_flows = cases[i].has_flows,
                             .flows = {cases[i].flows, .type = COLUMN_INT32},
                             .sides = cases[i].sides ? sides : NULL};
        expect_verdict(network, &claim, 1, cases[i].fault);
    }
    pflow_network_destroy(network);
}

static void name_by_letter(const void *context, pflow_node node, char *text, size_t room) {
    snprintf(text, room, "%c", ((const char *)context)[node]);
}

static void messages_use_the_names_given(void **state) {
    (void)state;
    pflow_network *network = diamond();
    const Claim claim = {.has_flows = true,
                         .flows = {(int32_t[7]){0, 9}, .type = COLUMN_INT32},
                         .naming = {name_by_letter, "sabtxy", 1}};
    expect_verdict(network, &claim, 1, "arc 2 (s -> b)");
    pflow_network_destroy(network);
}

/* ---- Random damage, judged by the definitions ---- */

typedef struct Sheet {
    Wide value, *flows;
    uint8_t *sides;
} Sheet;

typedef struct Account {
    Wide outflow, source, sink;
} Account;

/* More than any finite total in a random instance. */
static Wide finite(Wide capacity) {
    return capacity == WIDE_INFINITE ? (Wide)1 << 100 : capacity;
}

static bool is_flow_of_value(const Instance *instance, const Wide *flows, Wide value) {
    Account *accounts = must_allocate(instance->nodes, sizeof *accounts);
    bool feasible = true;
    for (size_t i = 0; i < instance->arcs.count; i++) {
        const Record *arc = &instance->arcs.at[i];
        feasible &= -arc->backward <= flows[i] && flows[i] <= arc->forward;
        accounts[arc->tail].outflow += flows[i];
        accounts[arc->head].outflow -= flows[i];
    }
    for (size_t i = 0; i < instance->terminals.count; i++) {
        const Record *record = &instance->terminals.at[i];
        accounts[record->tail].source += finite(record->forward);
        accounts[record->tail].sink += finite(record->backward);
    }
    for (pflow_node node = 0; node < instance->nodes; node++) {
        const Account *at = &accounts[node];
        Wide supply = at->source - at->sink;
        if (node == instance->source || node == instance->sink) {
            value -= node == instance->source ? at->outflow + at->sink : at->source;
        } else {
            feasible &= supply > 0 ? 0 <= at->outflow && at->outflow <= supply
                                   : supply <= at->outflow && at->outflow <= 0;
            value -= supply > 0 ? at->outflow + at->sink : at->source;
        }
    }
    free(accounts);
    return feasible && value == 0;
}

static bool is_cut_of_value(const Instance *instance, const uint8_t *sides, Wide value) {
    return (instance->source == PFLOW_NO_NODE || sides[instance->source]) &&
           (instance->sink == PFLOW_NO_NODE || !sides[instance->sink]) &&
           instance_cut(instance, sides) == value;
}

/* Changes a flow, a side or the value; a flow and the value together; or nothing. */
static void damage(const Instance *instance, Sheet *sheet, Random *random) {
    uint32_t kind = random_below(random, 6);
    Wide change = random_percent(random, 60) ? -1 : 1;
    if (kind <= 2)
        sheet->flows[random_below(random, instance->arcs.count)] += change;
    if (kind == 2 || kind == 3)
        sheet->value += change;
    if (kind == 4)
        sheet->sides[random_below(random, instance->nodes)] ^= 1;
}

/* Returns whether the damaged answer was still right. */
static bool judge_damage(const Instance *instance, const pflow_network *network,
                         const pflow_solution *solution, Random *random, unsigned seed) {
    size_t arcs = instance->arcs.count;
    const Wide maximum = parse_integer(pflow_value_text(solution));
    int64_t *flows = must_allocate(arcs, sizeof *flows);
    int32_t *narrow = must_allocate(arcs, sizeof *narrow);
    assert_int_equal(pflow_flows(solution, 0, arcs, PFLOW_INT64, flows, NULL), PFLOW_OK);
    Sheet sheet = {maximum, must_allocate(arcs, sizeof(Wide)), sides_of(network, solution)};
    for (size_t i = 0; i < arcs; i++)
        sheet.flows[i] = flows[i];
    damage(instance, &sheet, random);

    Claim claim = {.value = sheet.value, .flows = {narrow, .type = COLUMN_INT32}};
    for (size_t i = 0; i < arcs; i++) {
        narrow[i] = (int32_t)sheet.flows[i];
        if (narrow[i] != sheet.flows[i])
            claim.flows = (Column){sheet.flows, .type = COLUMN_WIDE};
    }
    claim.has_flows = random_percent(random, 90);
    claim.sides = random_percent(random, 60) ? sheet.sides : NULL;
    bool right = sheet.value == maximum &&
                 (!claim.has_flows || is_flow_of_value(instance, sheet.flows, maximum)) &&
                 (!claim.sides || is_cut_of_value(instance, sheet.sides, maximum));
    pflow_error error = {""};
    const pflow_options options = {.threads = instance->nodes > 100 ? 3 : 1};
    if (pf_verify_claim(network, &claim, &options, &error) != (right ? PFLOW_OK : PFLOW_REJECTED))
        fail_msg("seed %u: a %s answer got \"%s\"", seed, right ? "right" : "wrong", error.message);
    free(flows);
    free(narrow);
    free(sheet.flows);
    free(sheet.sides);
    return right;
}

static void random_damage_is_rejected_exactly_when_it_matters(void **state) {
    (void)state;
    pflow_options *options = options_for("reference");
    options->threads = 1;
    options->wants_flows = true;
    unsigned verdicts[2] = {0};
    for (unsigned seed = 0; seed < trials(1500); seed++) {
        Random random = {seed};
        uint32_t nodes = random_between(&random, 3, seed % 50 ? 24 : 3000);
        Instance instance = random_instance(&random, nodes, NULL);
        pflow_network *network = instance_network(&instance, &random);
        pflow_solution *solution = NULL;
        pflow_status status = pflow_solve(network, options, &solution, NULL);
        if (status == PFLOW_UNBOUNDED)
            expect_verdict(network, &(Claim){0}, 1, "unbounded");
        else
            assert_int_equal(status, PFLOW_OK);
        for (int round = 0; solution && round < 8; round++)
            verdicts[judge_damage(&instance, network, solution, &random, seed)]++;
        pflow_solution_destroy(solution);
        pflow_network_destroy(network);
        instance_free(&instance);
    }
    assert_true(verdicts[false] > trials(1500) && verdicts[true] > trials(1500));
    pflow_options_destroy(options);
}

/* ---- Large and odd networks, and the public call ---- */

static void the_first_fault_is_named_on_any_thread_count(void **state) {
    (void)state;
    enum { ARCS = 30000 };
    pflow_network *network = network_with_terminals(ARCS + 1, 0, ARCS);
    int32_t *flows = must_allocate(ARCS, sizeof *flows);
    for (pflow_node node = 0; node < ARCS; node++) {
        assert_int_equal(pflow_add_arc(network, node, node + 1, 2, NULL), PFLOW_OK);
        flows[node] = 2;
    }
    const Claim claim = {.value = 2, .has_flows = true, .flows = {flows, .type = COLUMN_INT32}};
    for (int threads = 1; threads <= 32; threads += threads < 3 ? 1 : 29) {
        flows[14999] = flows[15001] = flows[ARCS - 1] = 3;
        expect_verdict(network, &claim, threads, "arc 14999 ");
        flows[14999] = flows[15001] = flows[ARCS - 1] = 1;
        expect_verdict(network, &claim, threads, "node 14999:");
        flows[14999] = flows[15001] = flows[ARCS - 1] = 2;
        expect_verdict(network, &claim, threads, NULL);
    }
    free(flows);
    pflow_network_destroy(network);
}

static pflow_solution *solve_with_flows(const pflow_network *network, pflow_side side) {
    pflow_solution *solution = NULL;
    const pflow_options options = {.threads = 1, .side = side, .wants_flows = true};
    assert_int_equal(pflow_solve(network, &options, &solution, NULL), PFLOW_OK);
    return solution;
}

static void unused_nodes_cost_nothing(void **state) {
    (void)state;
    const pflow_node path[] = {PFLOW_MAX_NODES - 1, 7, 1000000000, 0};
    pflow_network *network = network_with_terminals(PFLOW_MAX_NODES, path[0], path[3]);
    for (int i = 0; i < 3; i++)
        assert_int_equal(pflow_add_arc(network, path[i], path[i + 1], 4 + i % 2, NULL), PFLOW_OK);
    for (pflow_side side = PFLOW_SMALLEST; side <= PFLOW_LARGEST; side++) {
        pflow_solution *solution = solve_with_flows(network, side);
        assert_int_equal(pflow_verify(network, solution, NULL, NULL), PFLOW_OK);
        pflow_solution_destroy(solution);
    }
    Claim claim = {
        .value = 4, .has_flows = true, .flows = {(int32_t[]){4, 4, 4}, .type = COLUMN_INT32}};
    expect_verdict(network, &claim, 2, NULL);
    claim.flows.data = (int32_t[]){4, 4, 3};
    expect_verdict(network, &claim, 2, "not conserved at node 1000000000");
    pflow_network_destroy(network);
}

static bool refuse(const pflow_progress *progress, void *context) {
    *(pflow_phase *)context = progress->phase;
    return false;
}

static void the_public_call_checks_what_it_is_given(void **state) {
    (void)state;
    pflow_network *network = diamond();
    pflow_solution *bare = NULL, *solution = solve_with_flows(network, PFLOW_SMALLEST);
    assert_int_equal(pflow_solve(network, NULL, &bare, NULL), PFLOW_OK);
    assert_int_equal(pflow_verify(network, solution, NULL, NULL), PFLOW_OK);
    assert_int_equal(pflow_verify(network, bare, NULL, NULL), PFLOW_INVALID);
    assert_int_equal(pflow_verify(NULL, solution, NULL, NULL), PFLOW_INVALID);
    assert_int_equal(pflow_verify(network, NULL, NULL, NULL), PFLOW_INVALID);

    pflow_phase phase = PFLOW_PHASE_READ;
    const pflow_options cancelling = {.callback = refuse, .context = &phase};
    assert_int_equal(pflow_verify(network, solution, &cancelling, NULL), PFLOW_CANCELLED);
    assert_int_equal(phase, PFLOW_PHASE_VERIFY);

    assert_int_equal(pflow_set_terminals(network, 0, 2, NULL), PFLOW_OK);
    assert_int_equal(pflow_verify(network, solution, NULL, NULL), PFLOW_REJECTED);
    assert_int_equal(pflow_set_terminals(network, 0, 3, NULL), PFLOW_OK);
    assert_int_equal(pflow_add_arc(network, 4, 5, 1, NULL), PFLOW_OK);
    assert_int_equal(pflow_verify(network, solution, NULL, NULL), PFLOW_REJECTED);
    pflow_solution_destroy(bare);
    pflow_solution_destroy(solution);
    pflow_network_destroy(network);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_fault_is_named),
        cmocka_unit_test(messages_use_the_names_given),
        cmocka_unit_test(random_damage_is_rejected_exactly_when_it_matters),
        cmocka_unit_test(the_first_fault_is_named_on_any_thread_count),
        cmocka_unit_test(unused_nodes_cost_nothing),
        cmocka_unit_test(the_public_call_checks_what_it_is_given),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

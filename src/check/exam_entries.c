/* What the verifier asks of each arc, terminal capacity and node. */
#include "check/exam.h"

#include <stdio.h>

#include "base/error.h"

Words pf_node_words(const Exam *exam, pflow_node node) {
    const Naming *naming = &exam->claim->naming;
    Words words = {{0}};
    if (naming->node)
        naming->node(naming->context, node, words.text, sizeof words.text);
    else
        snprintf(words.text, sizeof words.text, "%u", node);
    return words;
}

static Words arc_words(const Exam *exam, const Block *block, size_t index) {
    Words words;
    snprintf(words.text, sizeof words.text, "arc %zu (%.80s -> %.80s)",
             exam->claim->naming.first_arc + block->first + index,
             pf_node_words(exam, block->tails[index]).text,
             pf_node_words(exam, block->heads[index]).text);
    return words;
}

static bool on_source_side(const Exam *exam, pflow_node node) {
    return exam->sides[roster_place(&exam->roster, node)];
}

/* False if the capacity is infinite or too large. */
static bool add_to_cut(const Exam *exam, const Column *column, size_t index, Tally *tally) {
    Measure capacity = pf_measure(column, index, exam->unit);
    sum_add(&tally->totals.cut, sum_of(capacity.whole));
    tally->totals.rounding += capacity.fraction;
    return is_held(capacity.whole);
}

/* ---- Arcs ---- */

static pflow_status check_capacity(const Exam *exam, const Block *block, size_t index, Wide flow,
                                   pflow_error *error) {
    Wide forward = measure_whole(&block->forward, index, exam->unit);
    Wide backward = measure_whole(&block->backward, index, exam->unit);
    if (forward < 0 || backward < 0)
        return pf_fail(error, PFLOW_INVALID, "%s has a capacity that is negative or not a number",
                       arc_words(exam, block, index).text);
    if (!is_held(flow))
        return pf_fail(error, PFLOW_LIMIT, "the flow on %s does not fit in 128 bits",
                       arc_words(exam, block, index).text);
    if (flow > forward)
        return pf_fail(error, PFLOW_REJECTED, "%s carries %s, more than its capacity of %s",
                       arc_words(exam, block, index).text, amount_words(exam, flow).text,
                       amount_words(exam, forward).text);
    if (-flow > backward)
        return pf_fail(error, PFLOW_REJECTED,
                       "%s carries %s backwards, more than its capacity of %s that way",
                       arc_words(exam, block, index).text, amount_words(exam, -flow).text,
                       amount_words(exam, backward).text);
    return PFLOW_OK;
}

static void book_outflow(const Exam *exam, pflow_node node, Wide outflow, Tally *tally) {
    if (node == exam->network->source)
        sum_add(&tally->totals.flow, sum_of(outflow));
    else if (node != exam->network->sink)
        journal_post(&tally->journal, roster_place(&exam->roster, node), outflow);
}

static pflow_status cut_arc(const Exam *exam, const Block *block, size_t index, Tally *tally) {
    bool forward = on_source_side(exam, block->tails[index]);
    if (forward == on_source_side(exam, block->heads[index]) ||
        add_to_cut(exam, forward ? &block->forward : &block->backward, index, tally))
        return PFLOW_OK;
    return pf_fail(&tally->error, PFLOW_REJECTED,
                   "the cut crosses %s, whose capacity is infinite or beyond 128 bits",
                   arc_words(exam, block, index).text);
}

static pflow_status examine_arc(const Exam *exam, const Block *block, size_t index, Tally *tally) {
    pflow_node tail = block->tails[index], head = block->heads[index];
    if (tail >= exam->network->nodes || head >= exam->network->nodes)
        return pf_fail(&tally->error, PFLOW_INVALID, "arc %zu names a node that does not exist",
                       exam->claim->naming.first_arc + block->first + index);
    Wide flow = flow_of(exam, block, index);
    pflow_status status = check_capacity(exam, block, index, flow, &tally->error);
    if (status != PFLOW_OK)
        return status;
    if (flow != 0 && exam->checks_flows) {
        book_outflow(exam, tail, flow, tally);
        book_outflow(exam, head, -flow, tally);
    }
    return exam->sides ? cut_arc(exam, block, index, tally) : PFLOW_OK;
}

/* ---- The same for a run of 32-bit arcs, in tight loops ---- */

typedef struct PlainRun {
    size_t count;
    const pflow_node *tails, *heads;
    const int32_t *forward, *backward, *flows;
} PlainRun;

static const int32_t *plain_entries(const Column *column, size_t begin) {
    static const int32_t zeros[RUN_SIZE];
    return column->data ? (const int32_t *)column->data + begin : zeros;
}

static bool is_faultless(const PlainRun *run, uint32_t nodes) {
    int faults = 0;
    for (size_t i = 0; i < run->count; i++) {
        int32_t flow = run->flows[i], forward = run->forward[i], backward = run->backward[i];
        faults |= (run->tails[i] >= nodes) | (run->heads[i] >= nodes) | ((forward | backward) < 0) |
                  (flow > forward) | (flow < -(backward & INT32_MAX));
    }
    return !faults;
}

/* Lists the arcs that carry flow first, since a branch on that would often be mispredicted. */
static void book_plain_flows(const Exam *exam, const PlainRun *run, Tally *tally) {
    uint16_t busy[RUN_SIZE] = {0};
    size_t count = 0;
    for (size_t i = 0; i < run->count; i++) {
        busy[count] = (uint16_t)i;
        count += run->flows[i] != 0;
    }
    const pflow_node source = exam->network->source, sink = exam->network->sink;
    Journal journal = tally->journal;
    int64_t from_source = 0;
    for (size_t i = 0; i < count; i++) {
        pflow_node tail = run->tails[busy[i]], head = run->heads[busy[i]];
        int64_t flow = run->flows[busy[i]];
        from_source += flow * ((tail == source) - (head == source));
        if (tail != source && tail != sink)
            journal_post_narrow(&journal, tail, flow);
        if (head != source && head != sink)
            journal_post_narrow(&journal, head, -flow);
    }
    sum_add(&tally->totals.flow, sum_of(from_source));
}

/* False, with nothing added, if the cut crosses a capacity that may stand for infinity. */
static bool cut_plain_arcs(const uint8_t *sides, const PlainRun *run, Tally *tally) {
    int64_t cut = 0;
    for (size_t i = 0; i < run->count; i++) {
        uint8_t tail_side = sides[run->tails[i]];
        if (tail_side == sides[run->heads[i]])
            continue;
        int32_t capacity = tail_side ? run->forward[i] : run->backward[i];
        if (capacity == INT32_MAX)
            return false;
        cut += capacity;
    }
    sum_add(&tally->totals.cut, sum_of(cut));
    return true;
}

/* False, with nothing added, if the run needs a closer look. */
static bool examine_plain_arcs(const Exam *exam, const Block *block, size_t begin, size_t end,
                               Tally *tally) {
    if (exam->roster.table || !is_plain(&exam->flows, exam->flow_unit) ||
        !is_plain(&block->forward, exam->unit) || !is_plain(&block->backward, exam->unit))
        return false;
    const PlainRun run = {.count = end - begin,
                          .tails = block->tails + begin,
                          .heads = block->heads + begin,
                          .forward = plain_entries(&block->forward, begin),
                          .backward = plain_entries(&block->backward, begin),
                          .flows = plain_entries(&exam->flows, block->first + begin)};
    if (!is_faultless(&run, (uint32_t)exam->network->nodes))
        return false;
    if (exam->sides && !cut_plain_arcs(exam->sides, &run, tally))
        return false;
    if (exam->checks_flows)
        book_plain_flows(exam, &run, tally);
    return true;
}

pflow_status pf_examine_arcs(const Exam *exam, const Block *block, size_t begin, size_t end,
                             Tally *tally) {
    if (examine_plain_arcs(exam, block, begin, end, tally))
        return PFLOW_OK;
    pflow_status status = PFLOW_OK;
    for (size_t i = begin; i < end && status == PFLOW_OK; i++)
        status = examine_arc(exam, block, i, tally);
    return status;
}

/* ---- Terminal capacities and nodes ----
 *
 * The flow's value is what leaves the source node, plus for each inner node the lesser of its two
 * terminal capacities and any net outflow above 0. That lesser one is booked as the sink capacity
 * here, and corrected by a negative supply in pf_examine_nodes. */

static pflow_status examine_terminal(const Exam *exam, const Block *block, size_t index,
                                     Tally *tally) {
    const pflow_network *network = exam->network;
    pflow_node node = block_tail(block, index);
    if (node >= network->nodes)
        return pf_fail(&tally->error, PFLOW_INVALID,
                       "terminal capacity %zu names a node that does not exist",
                       block->first + index);
    Wide source = node == network->source ? 0 : measure_whole(&block->forward, index, exam->unit);
    Wide sink = node == network->sink ? 0 : measure_whole(&block->backward, index, exam->unit);
    if (source == WIDE_INVALID || sink == WIDE_INVALID)
        return pf_fail(&tally->error, PFLOW_INVALID,
                       "node %s has a terminal capacity that is minus infinity or not a number",
                       pf_node_words(exam, node).text);
    if (source == -WIDE_TOO_LARGE || sink == -WIDE_TOO_LARGE)
        return pf_fail(&tally->error, PFLOW_LIMIT,
                       "node %s has a negative terminal capacity that does not fit in 128 bits",
                       pf_node_words(exam, node).text);

    sum_add(&tally->totals.flow, sum_of(node == network->sink ? source : sink));
    if (exam->checks_flows && is_inner(exam, node)) {
        size_t account = exam->roster.places + roster_place(&exam->roster, node);
        journal_post(&tally->journal, account, source);
        journal_post(&tally->journal, account, -sink);
    }
    if (!exam->sides ||
        add_to_cut(exam, on_source_side(exam, node) ? &block->backward : &block->forward, index,
                   tally))
        return PFLOW_OK;
    return pf_fail(
        &tally->error, PFLOW_REJECTED,
        "the cut pays a terminal capacity of node %s that is infinite or beyond 128 bits",
        pf_node_words(exam, node).text);
}

pflow_status pf_examine_terminals(const Exam *exam, const Block *block, size_t begin, size_t end,
                                  Tally *tally) {
    pflow_status status = PFLOW_OK;
    for (size_t i = begin; i < end && status == PFLOW_OK; i++)
        status = examine_terminal(exam, block, i, tally);
    return status;
}

static pflow_status reject_balance(const Exam *exam, size_t place, pflow_error *error) {
    Words node = pf_node_words(exam, roster_node(&exam->roster, place));
    Words outflow = pf_amount_words(outflow_at(exam, place), exam->unit);
    Sum supply = supply_at(exam, place);
    if (sum_sign(supply) == 0)
        return pf_fail(error, PFLOW_REJECTED,
                       "flow is not conserved at node %s: its net outflow is %s", node.text,
                       outflow.text);
    return pf_fail(error, PFLOW_REJECTED,
                   "flow is not conserved at node %s: its net outflow is %s, and its terminal "
                   "capacities allow 0 to %s",
                   node.text, outflow.text, pf_amount_words(supply, exam->unit).text);
}

pflow_status pf_examine_nodes(const Exam *exam, size_t begin, size_t end, Tally *tally) {
    for (size_t place = begin; place < end; place++) {
        Sum outflow = outflow_at(exam, place), supply = supply_at(exam, place);
        if (sum_sign(outflow) == 0 && sum_sign(supply) >= 0)
            continue;
        if (sum_sign(outflow) * sum_compare(outflow, supply) > 0)
            return reject_balance(exam, place, &tally->error);
        sum_add(&tally->totals.flow, sum_sign(supply) > 0 ? outflow : supply);
    }
    return PFLOW_OK;
}

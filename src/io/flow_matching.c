/* Matching flow lines with arcs.
 *
 * Usually there is a line for each arc, in order, and one parallel pass confirms it. Otherwise
 * lines and arcs are grouped by their ends; a pair is an arc each way there, and an arc without a
 * line carries nothing. Lines do not say which of several parallel arcs they mean. If there is one
 * for each, the largest flow goes to the largest capacity, which fits if any order does. If there
 * are fewer, their sum is spread over the arcs. */
#include "io/flow_matching.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/memory.h"
#include "io/walk.h"

enum { STEP = 1 << 16, ITEMS_PER_BUCKET = 4 };

typedef struct Matching {
    const pflow_input *input;
    const BlockList *arcs;
    const FlowLines *flows;
    Watch *watch;
    Claim *claim;
    bool has_pairs;
    atomic_bool out_of_order;
} Matching;

static Wide line_amount(const Matching *matching, const Block *block, size_t index) {
    Unit unit = matching->claim->unit;
    if (!matching->flows->binary)
        return pf_column_at(&block->forward, index, unit);
    return pf_times_power_of_two(column_integer_at(&block->forward, index),
                                 unit.bits - block->forward.decimals);
}

static void set_flow(Claim *claim, size_t arc, Wide flow) {
    if (claim->flows.type == COLUMN_INT64)
        ((int64_t *)claim->flows.data)[arc] = (int64_t)flow;
    else
        ((Wide *)claim->flows.data)[arc] = flow;
}

/* ---- Lines in the order of the arcs ---- */

static pflow_status match_in_order(void *context, Task *task, pflow_error *error) {
    (void)error;
    Matching *matching = context;
    size_t first = task->index * STEP, end = task_end(task->index, matching->arcs->entries, STEP);
    Walk arc = walk_over(matching->arcs, first, end);
    Walk line = walk_over(matching->flows->lines, first, end);
    for (; arc.block && line.block; walk_on(&arc), walk_on(&line)) {
        Wide flow = line_amount(matching, line.block, line.index);
        const Column *capacity = flow < 0 ? &arc.block->backward : &arc.block->forward;
        if (walk_tail(&arc) != walk_tail(&line) || walk_head(&arc) != walk_head(&line) ||
            wide_magnitude(flow) >= WIDE_TOO_LARGE ||
            (!matching->flows->is_start &&
             (Wide)wide_magnitude(flow) >
                 pf_column_at(capacity, arc.index, matching->claim->unit))) {
            atomic_store(&matching->out_of_order, true);
            break;
        }
        set_flow(matching->claim, arc.entry, flow);
    }
    return PFLOW_OK;
}

/* ---- Lines in any order ---- */

/* An arc, a pair's reverse, or a line. */
typedef struct Item {
    pflow_node tail, head;
    uint32_t entry : 31, reversed : 1;
} Item;

typedef struct Buckets {
    size_t count; /* a power of two */
    uint32_t *ends;
    Item *items;
} Buckets;

/* An item with its capacity or flow. */
typedef struct Weighed {
    Item item;
    Wide amount;
} Weighed;

static void place(Buckets *buckets, pflow_node tail, pflow_node head, size_t entry, bool reversed) {
    Item item = {reversed ? head : tail, reversed ? tail : head, entry & INT32_MAX, reversed};
    uint32_t *end = &buckets->ends[(item.tail + 2 * (size_t)item.head) & (buckets->count - 1)];
    if (buckets->items)
        buckets->items[*end] = item;
    ++*end;
}

/* Counts the items of each bucket, or places them once there is an array. A negative flow on a
 * network with pairs is a flow the other way. */
static void distribute(const Matching *matching, const BlockList *list, Buckets *buckets) {
    bool lines = list != matching->arcs;
    for (Walk at = walk_over(list, 0, list->entries); at.block; walk_on(&at)) {
        if (at.entry % STEP == 0 && pf_watch_cancelled(matching->watch))
            return;
        bool negative = lines && column_integer_at(&at.block->forward, at.index) < 0;
        place(buckets, walk_tail(&at), walk_head(&at), at.entry, negative && matching->has_pairs);
        if (at.block->backward.data)
            place(buckets, walk_tail(&at), walk_head(&at), at.entry, true);
    }
}

static pflow_status fill_buckets(const Matching *matching, const BlockList *list, Buckets *buckets,
                                 pflow_error *error) {
    buckets->count = (size_t)1 << wide_bit_length(matching->arcs->entries / ITEMS_PER_BUCKET);
    buckets->ends = pf_allocate(buckets->count, sizeof *buckets->ends);
    if (!buckets->ends)
        return pf_out_of_memory(buckets->count * sizeof(uint32_t), "matching the flows", error);
    distribute(matching, list, buckets);
    uint32_t total = 0;
    for (size_t i = 0; i < buckets->count; i++) {
        total += buckets->ends[i];
        buckets->ends[i] = total - buckets->ends[i];
    }
    pflow_status status = pf_expect_memory(total * sizeof(Item), "matching the flows", error);
    if (status != PFLOW_OK)
        return status;
    buckets->items = pf_allocate(total, sizeof(Item));
    if (!buckets->items)
        return pf_out_of_memory(total * sizeof(Item), "matching the flows", error);
    distribute(matching, list, buckets);
    return pf_watch_status(matching->watch, error);
}

static int compare_ends(const Item *a, const Item *b) {
    uint64_t left = (uint64_t)a->tail << 32 | a->head, right = (uint64_t)b->tail << 32 | b->head;
    return (left > right) - (left < right);
}

static int by_ends_then_largest(const void *left, const void *right) {
    const Weighed *a = left, *b = right;
    int order = compare_ends(&a->item, &b->item);
    return order ? order : (a->amount < b->amount) - (a->amount > b->amount);
}

/* Fills `sorted` with a bucket's items, and returns how many. */
static size_t weigh(const Matching *matching, const BlockList *list, const Buckets *buckets,
                    size_t bucket, Bytes *sorted) {
    size_t first = bucket ? buckets->ends[bucket - 1] : 0, count = buckets->ends[bucket] - first;
    Weighed *out = (Weighed *)bytes_reserve(sorted, count * sizeof *out);
    if (!out)
        return 0;
    for (size_t i = 0; i < count; i++) {
        Item item = buckets->items[first + i];
        const Block *block = pf_block_of(list, item.entry);
        size_t index = item.entry - block->first;
        out[i].item = item;
        if (list == matching->arcs)
            out[i].amount = pf_column_at(item.reversed ? &block->backward : &block->forward, index,
                                         matching->claim->unit);
        else
            out[i].amount = line_amount(matching, block, index) * (item.reversed ? -1 : 1);
    }
    qsort(out, count, sizeof *out, by_ends_then_largest);
    return count;
}

static pflow_status refuse(const Matching *matching, const Item *item, pflow_status status,
                           const char *fault, pflow_error *error) {
    return pf_fail(error, status, "%s: the flow from %s to %s %s", matching->flows->name,
                   pf_quote_node(matching->input, item->tail).text,
                   pf_quote_node(matching->input, item->head).text, fault);
}

/* What exceeds an arc's capacity is left there for the verifier to report; but on a pair, flow the
 * other way could hide it. */
static pflow_status match_group(const Matching *matching, const Weighed *lines, size_t line_count,
                                const Weighed *arcs, size_t arc_count, pflow_error *error) {
    const Item *ends = &lines->item;
    const bool is_strict = !matching->flows->is_start;
    if (is_strict && line_count > arc_count)
        return refuse(matching, ends, PFLOW_REJECTED,
                      arc_count ? "is given more often than there are such arcs"
                                : "is on an arc that the network does not have",
                      error);
    while (!is_strict && line_count > 0 && lines[line_count - 1].amount < 0)
        line_count--;
    if (is_strict && lines[line_count - 1].amount < 0)
        return refuse(matching, ends, PFLOW_REJECTED, "is negative", error);
    Wide left = 0;
    for (size_t i = 0; i < line_count; i++) {
        if (lines[i].amount >= WIDE_TOO_LARGE - left)
            return refuse(matching, ends, PFLOW_LIMIT, "does not fit 128 bits", error);
        left += lines[i].amount;
    }
    for (size_t i = 0; i < arc_count; i++) {
        Wide flow = line_count == arc_count                      ? lines[i].amount
                    : i + 1 < arc_count && arcs[i].amount < left ? arcs[i].amount
                                                                 : left;
        if (is_strict && flow > arcs[i].amount && matching->has_pairs)
            return refuse(matching, ends, PFLOW_REJECTED, "is above the capacity", error);
        Item arc = arcs[i].item;
        Wide before = column_integer_at(&matching->claim->flows, arc.entry);
        set_flow(matching->claim, arc.entry, arc.reversed ? before - flow : before + flow);
        left -= flow;
    }
    return PFLOW_OK;
}

static size_t group_end(const Weighed *items, size_t count, size_t from, const Item *ends) {
    while (from < count && compare_ends(&items[from].item, ends) == 0)
        from++;
    return from;
}

static pflow_status match_bucket(const Matching *matching, const Buckets buckets[2], size_t bucket,
                                 Bytes sorted[2], pflow_error *error) {
    size_t line_count = weigh(matching, matching->flows->lines, &buckets[0], bucket, &sorted[0]);
    size_t arc_count =
        line_count ? weigh(matching, matching->arcs, &buckets[1], bucket, &sorted[1]) : 0;
    if (sorted[0].failed || sorted[1].failed)
        return pf_out_of_memory(sorted[0].room + sorted[1].room, "matching the flows", error);
    const Weighed *lines = (const Weighed *)sorted[0].data, *arcs = (const Weighed *)sorted[1].data;
    pflow_status status = PFLOW_OK;
    for (size_t line = 0, arc = 0; line < line_count && status == PFLOW_OK;) {
        const Item *ends = &lines[line].item;
        while (arc < arc_count && compare_ends(&arcs[arc].item, ends) < 0)
            arc++;
        size_t lines_end = group_end(lines, line_count, line, ends);
        status = match_group(matching, lines + line, lines_end - line, arcs + arc,
                             group_end(arcs, arc_count, arc, ends) - arc, error);
        line = lines_end;
    }
    return status;
}

static pflow_status match_in_any_order(const Matching *matching, pflow_error *error) {
    Buckets buckets[2] = {0};
    Bytes sorted[2] = {0};
    pflow_status status = fill_buckets(matching, matching->flows->lines, &buckets[0], error);
    if (status == PFLOW_OK)
        status = fill_buckets(matching, matching->arcs, &buckets[1], error);
    for (size_t bucket = 0; status == PFLOW_OK && bucket < buckets[0].count; bucket++)
        status = bucket % STEP == 0 && pf_watch_cancelled(matching->watch)
                     ? pf_watch_status(matching->watch, error)
                     : match_bucket(matching, buckets, bucket, sorted, error);
    for (int i = 0; i < 2; i++) {
        pf_free(buckets[i].ends);
        pf_free(buckets[i].items);
        pf_bytes_free(&sorted[i]);
    }
    return status;
}

/* ---- The claim's array ---- */

/* Gives the claim zero flows, of a type that holds any sum of the lines. */
static pflow_status clear_flows(const Matching *matching, pflow_error *error) {
    const BlockList *lines = matching->flows->lines;
    Claim *claim = matching->claim;
    ColumnType type = COLUMN_INT64;
    for (size_t i = 0; i < lines->count; i++) {
        const Column *amounts = &lines->blocks[i].forward;
        if (amounts->type != COLUMN_INT32 ||
            amounts->decimals != claim->unit.decimals + claim->unit.bits)
            type = COLUMN_WIDE;
    }
    size_t bytes = matching->arcs->entries * column_entry_size(type);
    pf_free((void *)claim->flows.data);
    claim->flows = (Column){.type = type};
    pflow_status status = pf_expect_memory(bytes, "the flows", error);
    if (status == PFLOW_OK && !(claim->flows.data = pf_allocate(bytes, 1)))
        return pf_out_of_memory(bytes, "the flows", error);
    return status;
}

pflow_status pf_match_flows(const pflow_input *input, const FlowLines *flows, int threads,
                            Watch *watch, Claim *claim, pflow_error *error) {
    Matching matching = {input, &input->network->arcs, flows, watch, .claim = claim};
    for (size_t i = 0; i < matching.arcs->count; i++)
        matching.has_pairs = matching.has_pairs || matching.arcs->blocks[i].backward.data;
    claim->has_flows = true;
    pflow_status status = clear_flows(&matching, error);
    if (status == PFLOW_OK && flows->lines->entries == matching.arcs->entries) {
        Pipeline pass = {task_count(matching.arcs->entries, STEP), threads, watch,
                         .work = match_in_order, .context = &matching};
        status = pf_pipeline_run(&pass, error);
        if (status != PFLOW_OK || !atomic_load(&matching.out_of_order))
            return status;
        status = clear_flows(&matching, error);
    }
    return status == PFLOW_OK ? match_in_any_order(&matching, error) : status;
}

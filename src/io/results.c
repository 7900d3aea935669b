/* The source side and the flows, formatted in parallel. */
#include "io/results.h"

#include "io/input.h"
#include "io/walk.h"
#include "io/word.h"
#include "solve/handles.h"

enum { NODES_PER_BATCH = 1 << 15, ARCS_PER_BATCH = 1 << 13 };

/* In JSON each item follows a comma, but the first. */
typedef struct Listing {
    bool json;
    const pflow_input *input;
    const pflow_solution *solution;
    size_t first; /* the node or arc of the first item */
    size_t line_room;
} Listing;

static inline void add_node(const Listing *listing, pflow_node node, Bytes *out) {
    const pflow_input *input = listing->input;
    if (node >= input->name_count)
        bytes_add_count(out, (uint64_t)node + input->first_id);
    else if (listing->json)
        pf_bytes_json(out, input->names[node]);
    else
        pf_bytes_node(out, input, node);
}

static void write_list(Sink *sink, const Listing *listing, size_t batches, int threads,
                       BatchFormatter format) {
    pf_bytes_text(&sink->pending, listing->json ? "[" : "");
    pf_sink_batches(sink, batches, pf_io_threads(threads), format, listing);
    pf_bytes_text(&sink->pending, listing->json ? "]" : "");
}

/* ---- The side ---- */

static size_t load_sides(const pflow_solution *solution, size_t batch, uint8_t *sides) {
    size_t first = batch * NODES_PER_BATCH;
    size_t count = task_end(batch, solution->nodes, NODES_PER_BATCH) - first;
    return pflow_sides(solution, (pflow_node)first, count, sides, NULL) == PFLOW_OK ? count : 0;
}

static void format_side(const void *context, size_t batch, Bytes *out) {
    const Listing *listing = context;
    uint8_t sides[NODES_PER_BATCH];
    size_t count = load_sides(listing->solution, batch, sides);
    if (!memchr(sides, 1, count))
        return;
    for (size_t i = 0, node = batch * NODES_PER_BATCH; i < count; i++, node++) {
        if (!sides[i])
            continue;
        if (!listing->json || node != listing->first)
            pf_bytes_add(out, listing->json ? ", " : "n ", 2);
        add_node(listing, (pflow_node)node, out);
        if (!listing->json)
            bytes_add_char(out, '\n');
    }
}

void pf_write_side(Sink *sink, Notation notation, const pflow_input *input,
                   const pflow_solution *solution, int threads) {
    Listing listing = {notation == NOTATION_JSON, input, solution, 0, 0};
    size_t batches = task_count(solution->nodes, NODES_PER_BATCH);
    for (size_t batch = 0; listing.json && batch < batches; batch++) {
        uint8_t sides[NODES_PER_BATCH];
        const uint8_t *found = memchr(sides, 1, load_sides(solution, batch, sides));
        if (found) {
            listing.first = batch * NODES_PER_BATCH + (size_t)(found - sides);
            break;
        }
    }
    write_list(sink, &listing, batches, threads, format_side);
}

/* ---- The flows ---- */

/* The usual line, with one check for room. */
static inline void add_numbered_line(const Listing *listing, pflow_node tail, pflow_node head,
                                     Wide flow, Bytes *out) {
    char *start = bytes_reserve(out, listing->line_room), *at = start;
    if (!start)
        return;
    uint64_t first_id = listing->input->first_id;
    at = put_count(mempcpy(at, "f ", 2), tail + first_id);
    *at++ = ' ';
    at = put_count(at, head + first_id);
    *at++ = ' ';
    Unit unit = listing->solution->unit;
    bool is_count = flow == (uint64_t)flow && unit.decimals == 0 && unit.bits == 0;
    at = is_count ? put_count(at, (uint64_t)flow) : pf_write_number(at, flow, unit);
    *at++ = '\n';
    out->size += (size_t)(at - start);
}

static void add_flow(const Listing *listing, pflow_node tail, pflow_node head, Wide flow,
                     bool is_first, Bytes *out) {
    bool json = listing->json;
    pf_bytes_text(out, !json ? "f " : is_first ? "[" : ",\n    [");
    add_node(listing, tail, out);
    bytes_add_char(out, json ? ',' : ' ');
    add_node(listing, head, out);
    bytes_add_char(out, json ? ',' : ' ');
    if (json)
        bytes_add_char(out, '"');
    bytes_add_number(out, flow, listing->solution->unit);
    if (json)
        bytes_add_char(out, '"');
    bytes_add_char(out, json ? ']' : '\n');
}

/* A pair that is no undirected edge is listed as its directions that have capacity. */
static bool is_listed(const Listing *listing, const Walk *at, const Column *direction) {
    if (listing->input->undirected || !at->block->backward.data)
        return direction == &at->block->forward;
    return column_is_floating(direction) ? column_floating_at(direction, at->index) != 0
                                         : column_integer_at(direction, at->index) != 0;
}

static void format_flows(const void *context, size_t batch, Bytes *out) {
    const Listing *listing = context;
    const BlockList *arcs = &listing->input->network->arcs;
    size_t end = task_end(batch, arcs->entries, ARCS_PER_BATCH);
    bool numbered_lines = !listing->json && !listing->input->names;
    for (Walk at = walk_over(arcs, batch * ARCS_PER_BATCH, end); at.block; walk_on(&at)) {
        Wide flow = column_integer_at(&listing->solution->flows, at.entry);
        if (numbered_lines && !at.block->backward.data) {
            add_numbered_line(listing, walk_tail(&at), walk_head(&at), flow, out);
            continue;
        }
        bool forward = is_listed(listing, &at, &at.block->forward);
        bool backward = is_listed(listing, &at, &at.block->backward);
        bool is_first = at.entry == listing->first;
        if (forward)
            add_flow(listing, walk_tail(&at), walk_head(&at), backward && flow < 0 ? 0 : flow,
                     is_first, out);
        if (backward)
            add_flow(listing, walk_head(&at), walk_tail(&at), flow < 0 ? -flow : 0,
                     is_first && !forward, out);
    }
}

void pf_write_flows(Sink *sink, Notation notation, const pflow_input *input,
                    const pflow_solution *solution, int threads) {
    const BlockList *arcs = &input->network->arcs;
    Listing listing = {notation == NOTATION_JSON, input, solution, 0, 0};
    Walk at = walk_over(arcs, 0, arcs->entries);
    while (at.block && !is_listed(&listing, &at, &at.block->forward) &&
           !is_listed(&listing, &at, &at.block->backward))
        walk_on(&at);
    listing.first = at.entry;
    listing.line_room = sizeof "f 4294967295 4294967295 " + pf_number_room(solution->unit);
    write_list(sink, &listing, task_count(arcs->entries, ARCS_PER_BATCH), threads, format_flows);
}

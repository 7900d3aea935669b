/* Flow decomposition. A walk follows the flow from a node that sends more than it gets, until it
 * comes to one that gets more than it sends, or meets itself. The path or the cycle is then taken
 * out of the flow, which empties an arc or balances a node, and the walk goes on from before the
 * first empty arc. When all nodes are balanced, only cycles are left.
 *
 * A node is known by its place among those that the solution speaks of. */
#include "base/error.h"
#include "base/memory.h"
#include "classic/run.h"
#include "graph/compact.h"
#include "problems/paths/paths.h"
#include "solve/handles.h"

/* An arc with flow, in the direction of that. */
typedef struct Stream {
    Wide flow;
    uint32_t arc, head;
} Stream;

typedef struct Decomposition {
    Run run;
    const pflow_network *network;
    const pflow_solution *solution;
    pflow_paths *paths;
    uint32_t places;
    Stream *streams;
    uint32_t *cursors; /* by place: its first stream that may have flow left */
    uint32_t *ends;    /* by place: where its streams end */
    Wide *balances;    /* by place: its net outflow */
    uint32_t *walk;    /* places, each of whose cursors leads to the next */
    uint32_t *depths;  /* by place: where it is in the walk, or NONE */
    uint32_t depth;
} Decomposition;

static pflow_status not_of_this_network(pflow_error *error) {
    return pf_fail(error, PFLOW_INVALID, "the solution is not of this network");
}

static pflow_node node_at(const Decomposition *work, uint32_t place) {
    return work->solution->used ? work->solution->used[place] : place;
}

/* For a node that has none, the run fails and the place is a spare one. */
static uint32_t place_of(Decomposition *work, pflow_node node) {
    const pflow_node *used = work->solution->used;
    uint32_t place = used ? (uint32_t)pf_rank(used, work->places, node) : node;
    if (place < work->places && node_at(work, place) == node)
        return place;
    pf_run_note(&work->run, not_of_this_network(work->run.error));
    return work->places;
}

/* Counts each place's streams in `cursors` or, once there is an array, places them below those. */
static void sort_streams(Decomposition *work) {
    const size_t arcs = work->solution->arcs;
    for (size_t first = 0; first < arcs && pf_run_poll(&work->run); first += PIECE_SIZE) {
        pflow_node ends[2][PIECE_SIZE];
        size_t count = arcs - first < PIECE_SIZE ? arcs - first : PIECE_SIZE;
        pflow_arc_ends(work->network, first, count, ends[0], ends[1], NULL);
        for (size_t i = 0; i < count; i++) {
            Wide flow = column_integer_at(&work->solution->flows, first + i);
            if (flow == 0)
                continue;
            uint32_t tail = place_of(work, ends[flow < 0][i]);
            uint32_t head = place_of(work, ends[flow > 0][i]);
            if (!work->streams) {
                work->cursors[tail]++;
                continue;
            }
            flow = (Wide)wide_magnitude(flow);
            work->streams[--work->cursors[tail]] = (Stream){flow, (uint32_t)(first + i), head};
            work->balances[tail] += flow;
            work->balances[head] -= flow;
        }
    }
}

static void list_streams(Decomposition *work) {
    Run *run = &work->run;
    size_t room = (size_t)work->places + 1;
    work->cursors = pf_run_take(run, room, sizeof(uint32_t));
    work->ends = pf_run_take(run, room, sizeof(uint32_t));
    work->balances = pf_run_take(run, room, sizeof(Wide));
    work->walk = pf_run_take(run, room, sizeof(uint32_t));
    work->depths = pf_run_take_none(run, room);
    sort_streams(work);
    uint32_t total = 0;
    for (uint32_t place = 0; place < work->places && may_continue(run); place++)
        work->ends[place] = work->cursors[place] = total += work->cursors[place];
    work->streams = pf_run_take(run, total, sizeof(Stream));
    sort_streams(work);
}

static Stream *stream_at(const Decomposition *work, uint32_t depth) {
    return &work->streams[work->cursors[work->walk[depth]]];
}

/* Adds the walk from depth `from` on to a list. */
static void record_route(Decomposition *work, Bytes *list, uint32_t from, Wide amount) {
    pflow_paths *paths = work->paths;
    Route route = {paths->nodes.size / sizeof(pflow_node), paths->arcs.size / sizeof(size_t),
                   paths->texts.size, work->depth - from, amount};
    pf_bytes_add(list, &route, sizeof route);
    for (uint32_t depth = from; depth <= work->depth; depth++) {
        pf_bytes_add(&paths->nodes, &(pflow_node){node_at(work, work->walk[depth])},
                     sizeof(pflow_node));
        if (depth < work->depth)
            pf_bytes_add(&paths->arcs, &(size_t){stream_at(work, depth)->arc}, sizeof(size_t));
    }
    bytes_add_number(&paths->texts, amount, paths->unit);
    bytes_add_char(&paths->texts, '\0');
    work->run.chores += route.length;
    if (list->failed || paths->nodes.failed || paths->arcs.failed || paths->texts.failed)
        pf_run_note(&work->run, pf_out_of_memory(paths->nodes.room + paths->arcs.room + list->room,
                                                 "the paths", work->run.error));
}

static void step_back_to(Decomposition *work, uint32_t depth) {
    for (; work->depth > depth; work->depth--)
        if (work->depths[work->walk[work->depth]] == work->depth)
            work->depths[work->walk[work->depth]] = NONE;
}

/* Takes up to `amount` out of the walk from depth `from` on, and returns how much. */
static Wide take_route(Decomposition *work, Bytes *list, uint32_t from, Wide amount) {
    for (uint32_t depth = from; depth < work->depth; depth++)
        amount = stream_at(work, depth)->flow < amount ? stream_at(work, depth)->flow : amount;
    record_route(work, list, from, amount);
    uint32_t first_empty = work->depth;
    for (uint32_t depth = work->depth; depth-- > from;)
        if ((stream_at(work, depth)->flow -= amount) == 0)
            first_empty = depth;
    step_back_to(work, first_empty);
    return amount;
}

/* Walks until the origin is balanced or, if it was already, has no flow left. */
static void walk_from(Decomposition *work, uint32_t origin) {
    Wide *balances = work->balances;
    const bool seeks_paths = balances[origin] > 0;
    work->walk[0] = origin;
    work->depths[origin] = 0;
    while ((!seeks_paths || balances[origin] > 0) && may_continue(&work->run)) {
        uint32_t place = work->walk[work->depth], *cursor = &work->cursors[place];
        while (*cursor < work->ends[place] && work->streams[*cursor].flow == 0)
            ++*cursor;
        if (balances[place] < 0) {
            Wide amount = balances[origin] < -balances[place] ? balances[origin] : -balances[place];
            amount = take_route(work, &work->paths->paths, 0, amount);
            balances[origin] -= amount;
            balances[place] += amount;
        } else if (*cursor < work->ends[place]) {
            uint32_t head = work->walk[++work->depth] = work->streams[*cursor].head;
            if (work->depths[head] == NONE)
                work->depths[head] = work->depth;
            else
                take_route(work, &work->paths->cycles, work->depths[head], WIDE_INFINITE);
        } else {
            break;
        }
    }
    step_back_to(work, 0);
    work->depths[origin] = NONE;
}

static void add_saturating(Wide *total, Wide amount) {
    if (__builtin_add_overflow(*total, amount, total))
        *total = amount > 0 ? WIDE_INFINITE : -WIDE_INFINITE;
}

/* What a node's terminal capacities have in common passes it without using any arc. */
static void record_lone_nodes(Decomposition *work) {
    const pflow_network *network = work->network;
    const Unit unit = work->solution->unit;
    Wide(*totals)[2] = pf_run_take(&work->run, (size_t)work->places + 1, sizeof *totals);
    for (size_t b = 0; b < network->terminals.count; b++) {
        const Block *block = &network->terminals.blocks[b];
        for (size_t i = 0; i < block->count && may_continue(&work->run); i++) {
            pflow_node node = block_tail(block, i);
            Wide *total = totals[place_of(work, node)];
            add_saturating(&total[0], pf_column_at(&block->forward, i, unit));
            add_saturating(&total[1], pf_column_at(&block->backward, i, unit));
        }
    }
    for (uint32_t place = 0; place < work->places && may_continue(&work->run); place++) {
        pflow_node node = node_at(work, place);
        Wide in = node == network->source ? WIDE_INFINITE : totals[place][0];
        Wide out = node == network->sink ? WIDE_INFINITE : totals[place][1];
        work->walk[0] = place;
        if (in > 0 && out > 0)
            record_route(work, &work->paths->paths, 0, in < out ? in : out);
    }
}

static void decompose(Decomposition *work) {
    list_streams(work);
    if (work->network->terminals.entries > 0)
        record_lone_nodes(work);
    for (uint32_t place = 0; place < work->places && may_continue(&work->run); place++)
        if (work->balances[place] > 0)
            walk_from(work, place);
    for (uint32_t place = 0; place < work->places && may_continue(&work->run); place++)
        walk_from(work, place);
}

pflow_status pflow_decompose(const pflow_network *network, const pflow_solution *solution,
                             const pflow_options *options, pflow_paths **paths,
                             pflow_error *error) {
    if (paths)
        *paths = NULL;
    if (!network || !solution || !paths)
        return pf_fail(error, PFLOW_INVALID,
                       "the network, the solution or the place for the paths is NULL");
    if (network->nodes != solution->nodes || network->arcs.entries != solution->arcs)
        return not_of_this_network(error);
    pflow_status status = pflow_flows(solution, 0, 0, PFLOW_DOUBLE, NULL, error);
    if (status != PFLOW_OK)
        return status;
    Watch watch;
    options = pf_options_or_defaults(options);
    Decomposition work = {{.watch = &watch, .error = error},
                          network,
                          solution,
                          pf_allocate(1, sizeof **paths),
                          .places =
                              (uint32_t)(solution->used ? solution->used_count : network->nodes)};
    if (!work.paths)
        return pf_out_of_memory(sizeof **paths, "the paths", error);
    work.paths->unit = solution->unit;
    pf_watch_start(&watch, options->callback, options->context);
    pf_watch_enter(&watch, PFLOW_PHASE_FLOW);
    if (pf_run_poll(&work.run))
        decompose(&work);
    pf_run_release(&work.run, 0);
    if (work.run.status == PFLOW_OK)
        *paths = work.paths;
    else
        pflow_paths_destroy(work.paths);
    return work.run.status;
}

#include "store/layout.h"

#include "base/memory.h"
#include "store/edges.h"

static const char PURPOSE[] = "the residual graph";

/* Arcs at the terminals are skipped, and they often fill whole pieces. */
static size_t weight_of(const Piece *piece) {
    return piece->has_terminal ? piece->count / 4 + 1 : piece->count;
}

static void widen(Range *window, const Piece *piece) {
    if (piece->lowest > piece->highest)
        return;
    if (window->begin == window->end || piece->lowest < window->begin)
        window->begin = piece->lowest;
    if (piece->highest >= window->end)
        window->end = (size_t)piece->highest + 1;
}

/* Returns the room for all windows. A part's counts are indexed by node, from its `base`. */
static size_t deal_pieces(const PieceList *arcs, Part *parts, int count) {
    size_t total = 0, dealt = 0, next = 0, room = 0;
    for (size_t i = 0; i < arcs->count; i++)
        total += weight_of(&arcs->pieces[i]);
    for (int i = 0; i < count; i++) {
        Part *part = &parts[i];
        *part = (Part){.pieces.begin = next};
        for (; dealt < thread_share(total, i, count).end; next++) {
            dealt += weight_of(&arcs->pieces[next]);
            widen(&part->window, &arcs->pieces[next]);
        }
        part->pieces.end = next;
        part->base = room > part->window.begin ? room - part->window.begin : 0;
        room = part->base + part->window.end;
    }
    return room;
}

static void count_degrees(const Problem *problem, const PieceList *arcs, Part *part,
                          uint32_t *edges_of_piece) {
    uint32_t *degrees = part->places;
    for (size_t piece = part->pieces.begin; piece < part->pieces.end; piece++) {
        if (pf_watch_cancelled(problem->watch))
            return;
        EdgeBuffer buffer;
        Edges edges = pf_edges_of(problem->network, &arcs->pieces[piece], &buffer);
        for (size_t i = 0; i < edges.count; i++) {
            degrees[edges.tails[i]]++;
            degrees[edges.heads[i]]++;
        }
        edges_of_piece[piece] = (uint32_t)edges.count;
    }
}

static Range overlap(Range a, Range b) {
    return (Range){a.begin > b.begin ? a.begin : b.begin, a.end < b.end ? a.end : b.end};
}

/* Turns each part's counts into places within the nodes' own lists, whose lengths are left in
 * `first`. Returns their sum. */
static uint32_t stack_parts(const Layout *layout, Range nodes) {
    uint32_t total = 0;
    for (const Part *part = layout->parts; part < layout->parts + layout->part_count; part++) {
        Range shared = overlap(nodes, part->window);
        for (size_t node = shared.begin; node < shared.end; node++) {
            uint32_t *place = &part->places[node], count = *place;
            *place = layout->first[node];
            layout->first[node] += count;
            total += count;
        }
    }
    return total;
}

static void line_up_lists(const Layout *layout, Range nodes, uint32_t start) {
    for (size_t node = nodes.begin; node < nodes.end; node++) {
        uint32_t degree = layout->first[node];
        layout->first[node] = start;
        start += degree;
    }
    for (const Part *part = layout->parts; part < layout->parts + layout->part_count; part++) {
        Range shared = overlap(nodes, part->window);
        for (size_t node = shared.begin; node < shared.end; node++)
            part->places[node] += layout->first[node];
    }
}

/* Replaces counts by the sums of those before them, and returns the total. */
static size_t accumulate(uint32_t *counts, size_t size) {
    uint32_t total = 0;
    for (size_t i = 0; i < size; i++) {
        uint32_t count = counts[i];
        counts[i] = total;
        total += count;
    }
    return total;
}

static void count_and_place(const Problem *problem, const PieceList *arcs, Layout *layout) {
    size_t nodes = problem->network->nodes;
    int threads = problem->threads;
    uint32_t starts[PFLOW_MAX_THREADS];
#pragma omp parallel num_threads(threads)
    {
#pragma omp for schedule(static)
        for (int i = 0; i < layout->part_count; i++)
            count_degrees(problem, arcs, &layout->parts[i], layout->first_edge);
#pragma omp for schedule(static)
        for (int i = 0; i < threads; i++)
            starts[i] = stack_parts(layout, thread_share(nodes, i, threads));
#pragma omp single
        {
            layout->first[nodes] = (uint32_t)accumulate(starts, (size_t)threads);
            layout->edges = accumulate(layout->first_edge, arcs->count);
        }
#pragma omp for schedule(static)
        for (int i = 0; i < threads; i++)
            line_up_lists(layout, thread_share(nodes, i, threads), starts[i]);
    }
}

pflow_status pf_lay_out(const Problem *problem, const PieceList *arcs, Layout *layout,
                        pflow_error *error) {
    size_t nodes = problem->network->nodes;
    *layout = (Layout){.part_count = problem->threads};
    layout->parts = pf_allocate((size_t)layout->part_count, sizeof(Part));
    if (!layout->parts)
        return pf_out_of_memory((size_t)layout->part_count * sizeof(Part), PURPOSE, error);

    /* Arcs in no order make every window as wide as the graph. Then fewer parts must do. */
    size_t windows = deal_pieces(arcs, layout->parts, layout->part_count);
    while (windows > 2 * (nodes + problem->network->arcs.entries)) {
        layout->part_count = layout->part_count * 3 / 4;
        windows = deal_pieces(arcs, layout->parts, layout->part_count);
    }

    size_t bytes = (nodes + windows + arcs->count) * sizeof(uint32_t);
    pflow_status status = pf_expect_memory(bytes, PURPOSE, error);
    if (status != PFLOW_OK)
        return status;
    layout->first = pf_allocate(nodes + 1, sizeof(uint32_t));
    layout->first_edge = pf_allocate(arcs->count, sizeof(uint32_t));
    layout->places = pf_allocate(windows, sizeof(uint32_t));
    if (!layout->first || !layout->first_edge || !layout->places)
        return pf_out_of_memory(bytes, PURPOSE, error);
    for (Part *part = layout->parts; part < layout->parts + layout->part_count; part++)
        part->places = layout->places + part->base;
    count_and_place(problem, arcs, layout);
    return pf_watch_status(problem->watch, error);
}

void pf_layout_free_parts(Layout *layout) {
    pf_free(layout->parts);
    pf_free(layout->places);
    layout->parts = NULL;
    layout->places = NULL;
}

void pf_layout_free(Layout *layout) {
    pf_layout_free_parts(layout);
    pf_free(layout->first);
    pf_free(layout->first_edge);
}

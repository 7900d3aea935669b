/* The passes that carry capacities from the input arcs into a CSR store, and flows back. */
#ifndef PFLOW_STORE_CSR_BUILD_H
#define PFLOW_STORE_CSR_BUILD_H

#include "base/prefetch.h"
#include "store/clusters.h"
#include "store/edges.h"
#include "store/layout.h"
#include "store/shape.h"

typedef struct Builder {
    const Problem *problem;
    Shape shape;
    Store store;
    Layout layout;
    bool reversed;         /* every arc is turned round */
    Misfit misfit;         /* never: any network fits */
    Move *moves;           /* NULL unless the nodes are renumbered */
    Excess *excesses;      /* then also their excesses, by input id */
    uint32_t *positions;   /* for flows: each edge's half-arc at its tail, before any renumbering */
    Slot *arc_slots;       /* for edits: where each arc stands in its tail's list */
    pflow_node *input_ids; /* for edits too, if the nodes are renumbered */
} Builder;

static inline bool is_renumbered(const Builder *builder) {
    return builder->moves;
}

/* Where the passes over the terminals find an input node's excess. */
static inline Excess *excess_of(const Builder *builder, pflow_node node) {
    return builder->moves ? &builder->excesses[node] : &builder->store.nodes[node].excess;
}

/* The store's id of an input node. */
static inline Id stored_id(const Builder *builder, pflow_node node) {
    return builder->moves ? builder->moves[node].id : node;
}

static pflow_status open_store(Builder *builder, const Problem *problem, const Shape *shape,
                               size_t extra_bytes, pflow_error *error) {
    *builder = (Builder){.problem = problem, .shape = *shape};
    pflow_status status = pf_lay_out(problem, &problem->survey->by_node, &builder->layout, error);
    if (status != PFLOW_OK)
        return status;
    size_t nodes = problem->network->nodes, edges = builder->layout.edges;
    size_t bytes = nodes * sizeof(Node) + 2 * edges * sizeof(HalfArc) + extra_bytes;
    bytes +=
        shape->cluster ? nodes * (sizeof(Move) + sizeof(Excess)) + 2 * edges * sizeof(HalfArc) : 0;
    const bool finds_arcs = problem->wants_flows || problem->kept || problem->start.count > 0;
    bytes += finds_arcs ? edges * sizeof(uint32_t) : 0;
    status = pf_expect_memory(bytes, "the residual graph", error);
    if (status != PFLOW_OK)
        return status;
    Store *store = &builder->store;
    if (!(store->nodes = pf_allocate(nodes + 1, sizeof(Node))) ||
        !(store->half_arcs = pf_allocate(2 * edges, sizeof(HalfArc))) ||
        (shape->cluster && !(builder->moves = pf_allocate(nodes, sizeof(Move)))) ||
        (shape->cluster && !(builder->excesses = pf_allocate(nodes, sizeof(Excess)))) ||
        (finds_arcs && !(builder->positions = pf_allocate(edges, sizeof(uint32_t)))))
        return pf_out_of_memory(bytes, "the residual graph", error);
    return PFLOW_OK;
}

static void close_store(Builder *builder) {
    pf_layout_free(&builder->layout);
    pf_free(builder->store.nodes);
    pf_free(builder->store.half_arcs);
    pf_free(builder->moves);
    pf_free(builder->excesses);
    pf_free(builder->positions);
    pf_free(builder->arc_slots);
    pf_free(builder->input_ids);
}

/* A piece's edges, and the capacities of their half-arcs at the tail and at the head. */
typedef struct Load {
    Edges edges;
    const Amount *at_tails, *at_heads;
    EdgeBuffer edge_buffer;
    CapacityBuffer scaled;
    Amount forward[PIECE_SIZE], backward[PIECE_SIZE];
} Load;

static void load_piece(const Builder *builder, size_t number, Load *load) {
    static const Amount ZEROS[PIECE_SIZE];
    const Piece *piece = &builder->problem->survey->by_node.pieces[number];
    Capacities capacities = pf_scale_piece(&builder->problem->scale, piece, &load->scaled);
    const Amount *forward = capacities.forward ? capacities.forward : ZEROS;
    const Amount *backward = capacities.backward ? capacities.backward : ZEROS;
    load->edges = pf_edges_of(builder->problem->network, piece, &load->edge_buffer);
    if (load->edges.origins) {
        for (size_t i = 0; i < load->edges.count; i++) {
            Origin origin = load->edges.origins[i];
            load->forward[i] = forward[origin.index];
            load->backward[i] = origin.joined ? forward[origin.index + 1] : backward[origin.index];
        }
        forward = load->forward;
        backward = load->backward;
    }
    load->at_tails = builder->reversed ? backward : forward;
    load->at_heads = builder->reversed ? forward : backward;
}

/* Heads often lie anywhere; in a `scattered` graph so do tails, and even the counts are far off. */
SPECIALISED void place_edges(HalfArc *half_arcs, const Load *load, const Part *part,
                             uint32_t *positions, bool scattered) {
    enum { FAR = 48, NEAR = 24 };
    const Edges edges = load->edges;
    const Amount *at_tails = load->at_tails, *at_heads = load->at_heads;
    uint32_t *places = part->places;
    for (size_t i = 0; i < edges.count; i++) {
        if (i + FAR < edges.count) {
            prefetch_to_write(&half_arcs[places[edges.heads[i + NEAR]]].residual);
            if (scattered) {
                prefetch_to_write(&half_arcs[places[edges.tails[i + NEAR]]].residual);
                prefetch_to_write(&places[edges.tails[i + FAR]]);
                prefetch_to_write(&places[edges.heads[i + FAR]]);
            }
        }
        pflow_node tail = edges.tails[i], head = edges.heads[i];
        uint32_t along = places[tail]++, against = places[head]++;
        half_arcs[along] = (HalfArc){head & INT32_MAX, at_heads[i] > 0, against, at_tails[i]};
        half_arcs[against] = (HalfArc){tail & INT32_MAX, at_tails[i] > 0, along, at_heads[i]};
        if (positions)
            positions[i] = along;
    }
}

static void place_part(const Builder *builder, const Part *part) {
    Load load;
    for (size_t piece = part->pieces.begin; piece < part->pieces.end; piece++) {
        if (pf_watch_cancelled(builder->problem->watch))
            return;
        load_piece(builder, piece, &load);
        uint32_t *positions =
            builder->positions ? builder->positions + builder->layout.first_edge[piece] : NULL;
        if (builder->moves)
            place_edges(builder->store.half_arcs, &load, part, positions, true);
        else
            place_edges(builder->store.half_arcs, &load, part, positions, false);
    }
}

static pflow_status fill_store(Builder *builder, pflow_error *error) {
    const Problem *problem = builder->problem;
    const Layout *layout = &builder->layout;
    size_t nodes = problem->network->nodes;
    Node *records = builder->store.nodes;
#pragma omp parallel num_threads(problem->threads)
    {
#pragma omp for schedule(static) nowait
        for (int i = 0; i < layout->part_count; i++)
            place_part(builder, &layout->parts[i]);
#pragma omp for schedule(static) nowait
        for (size_t node = 0; node < (builder->moves ? 0 : nodes); node++)
            set_list(&records[node], layout->first[node],
                     layout->first[node + 1] - layout->first[node]);
    }
    records[nodes].first = layout->first[nodes];
    pf_layout_free_parts(&builder->layout);
    pflow_status status = pf_watch_status(problem->watch, error);
    if (status == PFLOW_OK && builder->moves)
        status = renumber(problem, builder->shape.cluster, layout->first, builder->excesses,
                          &builder->store, builder->moves, error);
    return status;
}

/* The half-arcs at the tails of a piece's edges. */
static const uint32_t *positions_of(const Builder *builder, size_t number, Edges edges,
                                    uint32_t buffer[PIECE_SIZE]) {
    const uint32_t *positions = builder->positions + builder->layout.first_edge[number];
    if (!builder->moves)
        return positions;
    for (size_t i = 0; i < edges.count; i++) {
        buffer[i] = positions[i] + builder->moves[edges.tails[i]].shift;
        prefetch(&builder->store.half_arcs[buffer[i]].residual);
    }
    return buffer;
}

static void index_piece(const Builder *builder, size_t number) {
    const Piece *piece = &builder->problem->survey->by_node.pieces[number];
    EdgeBuffer edge_buffer;
    uint32_t buffer[PIECE_SIZE];
    const Edges edges = pf_edges_of(builder->problem->network, piece, &edge_buffer);
    const uint32_t *positions = positions_of(builder, number, edges, buffer);
    const Store *store = &builder->store;
    Slot *slots = builder->arc_slots + piece->block->first + piece->offset;
    for (size_t i = 0; i < edges.count; i++) {
        Origin origin = edges.origins ? edges.origins[i] : (Origin){(uint16_t)i, false};
        slots[origin.index] = positions[i] - store->nodes[stored_id(builder, edges.tails[i])].first;
        if (origin.joined)
            slots[origin.index + 1] = store->half_arcs[positions[i]].reverse -
                                      store->nodes[stored_id(builder, edges.heads[i])].first;
    }
}

/* Prepares for find_slot and input_id. */
static pflow_status index_arcs(Builder *builder, pflow_error *error) {
    const Problem *problem = builder->problem;
    const size_t arcs = problem->network->arcs.entries;
    const size_t moved = builder->moves ? problem->network->nodes : 0;
    if (!(builder->arc_slots = pf_allocate(arcs, sizeof(Slot))) ||
        !(builder->input_ids = pf_allocate(moved, sizeof(pflow_node))))
        return pf_out_of_memory((arcs + moved) * sizeof(Slot), "the index of the arcs", error);
#pragma omp parallel num_threads(problem->threads)
    {
#pragma omp for schedule(static) nowait
        for (size_t piece = 0; piece < problem->survey->by_node.count; piece++)
            if (!pf_watch_cancelled(problem->watch))
                index_piece(builder, piece);
#pragma omp for schedule(static) nowait
        for (size_t node = 0; node < moved; node++)
            builder->input_ids[builder->moves[node].id] = (pflow_node)node;
    }
    return pf_watch_status(problem->watch, error);
}

/* The slot of an inner input arc among those of its tail. False if the store has none for it. */
static inline bool find_slot(const Builder *builder, size_t arc, pflow_node tail, pflow_node head,
                             Slot *slot) {
    (void)tail, (void)head;
    *slot = builder->arc_slots[arc];
    return true;
}

static inline pflow_node input_id(const Builder *builder, Id id) {
    return builder->moves ? builder->input_ids[id] : (pflow_node)id;
}

/* The most that may stand in one direction of a pair. */
static inline Amount slot_limit(const Builder *builder) {
    return (Amount)builder->problem->scale.limit;
}

static void subtract_piece(const Builder *builder, size_t number) {
    Load load;
    uint32_t buffer[PIECE_SIZE];
    load_piece(builder, number, &load);
    const uint32_t *positions = positions_of(builder, number, load.edges, buffer);
    HalfArc *half_arcs = builder->store.half_arcs;
    for (size_t i = 0; i < load.edges.count; i++) {
        HalfArc *along = &half_arcs[positions[i]];
        along->residual -= load.at_tails[i];
        if (along->residual != 0 || load.at_heads[i] != 0)
            half_arcs[along->reverse].residual = -along->residual;
    }
}

/* Recovery lowers only the positive half of a pair, so a negative one just says where to look. */
static void read_piece(const Builder *builder, size_t number, Amount *flows) {
    const Piece *piece = &builder->problem->survey->by_node.pieces[number];
    EdgeBuffer edge_buffer;
    uint32_t buffer[PIECE_SIZE];
    const Edges edges = pf_edges_of(builder->problem->network, piece, &edge_buffer);
    const uint32_t *positions = positions_of(builder, number, edges, buffer);
    const HalfArc *half_arcs = builder->store.half_arcs;
    const Amount sign = builder->reversed ? -1 : 1;
    flows += piece->block->first + piece->offset;
    for (size_t i = 0; i < edges.count; i++) {
        const HalfArc *along = &half_arcs[positions[i]];
        if (along->residual == 0)
            continue;
        Amount flow =
            sign * (along->residual > 0 ? -along->residual : half_arcs[along->reverse].residual);
        Origin origin = edges.origins ? edges.origins[i] : (Origin){(uint16_t)i, false};
        if (origin.joined && flow < 0)
            flows[origin.index + 1] = -flow;
        else
            flows[origin.index] = flow;
    }
}

/* Takes the capacities away again: a positive residual is then the flow that comes in. */
static void subtract_capacities(Builder *builder) {
    const Problem *problem = builder->problem;
#pragma omp parallel for num_threads(problem->threads) schedule(static)
    for (size_t piece = 0; piece < problem->survey->by_node.count; piece++)
        if (!pf_watch_cancelled(problem->watch))
            subtract_piece(builder, piece);
}

/* Gives each inner arc its flow. `flows` starts as zeros. */
static void read_flows(Builder *builder, Amount *flows) {
    const Problem *problem = builder->problem;
#pragma omp parallel for num_threads(problem->threads) schedule(static)
    for (size_t piece = 0; piece < problem->survey->by_node.count; piece++)
        if (!pf_watch_cancelled(problem->watch))
            read_piece(builder, piece, flows);
    if (!builder->moves)
        return;
#pragma omp parallel for num_threads(problem->threads) schedule(static)
    for (size_t node = 0; node < problem->network->nodes; node++)
        builder->excesses[node] = builder->store.nodes[builder->moves[node].id].excess;
}

#endif

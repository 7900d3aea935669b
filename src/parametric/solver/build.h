/* Filling the residual graph from the model. Each thread owns a range of the nodes, and reads the
 * pieces of arcs that meet it. An arc with a pinned end becomes a part of the other end's supply.
 */
#ifndef PFLOW_PARAMETRIC_SOLVER_BUILD_H
#define PFLOW_PARAMETRIC_SOLVER_BUILD_H

#include "base/error.h"
#include "parametric/solver/graph.h"

typedef struct Builder {
    Graph *graph;
    pflow_node begin, end;
    size_t first_arc;
    Residual scale;
    uint32_t *places; /* for each end of an arc whose ends have two owners: its half-arc */
    CapacityBuffer buffer;
} Builder;

typedef enum Pass { PASS_COUNT, PASS_PLACE, PASS_LINK } Pass;

static inline bool owns(const Builder *builder, pflow_node node) {
    return node - builder->begin < builder->end - builder->begin;
}

/* An infinite arc and its reverse have AMPLE together. */
static inline Residual room_of(const Builder *builder, Residual capacity, Residual reverse) {
    const Residual largest = (Residual)builder->graph->model->bounds.arc;
    if (capacity <= largest)
        return capacity * builder->scale;
    return reverse > largest ? AMPLE : AMPLE - reverse * builder->scale;
}

static inline uint32_t place_half(Builder *builder, pflow_node tail, pflow_node head,
                                  Residual capacity, Residual reverse) {
    Graph *graph = builder->graph;
    const Residual largest = (Residual)graph->model->bounds.arc;
    uint32_t place = graph->nodes[tail].end++;
    graph->fixed[tail] -= (Modular)(capacity <= largest  ? capacity
                                    : reverse <= largest ? -reverse
                                                         : 0);
    graph->arcs[place] =
        (Arc){.head = head & INT32_MAX,
              .is_infinite = capacity > largest,
              .room = {room_of(builder, capacity, reverse), room_of(builder, reverse, capacity)}};
    return place;
}

static inline void place_pair(Builder *builder, size_t number, const pflow_node ends[2],
                              const Residual capacities[2]) {
    uint32_t halves[2] = {NONE, NONE};
    for (int way = 0; way < 2; way++)
        if (owns(builder, ends[way]))
            halves[way] =
                place_half(builder, ends[way], ends[!way], capacities[way], capacities[!way]);
    for (size_t way = 0; way < 2; way++) {
        if (halves[way] != NONE && halves[!way] != NONE)
            builder->graph->arcs[halves[way]].mate = halves[!way];
        else if (halves[way] != NONE)
            builder->places[2 * number + way] = halves[way];
    }
}

static inline void fold_pinned(Builder *builder, const pflow_node ends[2],
                               const Residual capacities[2]) {
    Graph *graph = builder->graph;
    for (int way = 0; way < 2; way++) {
        Pin other = graph->model->pins[ends[!way]];
        if (owns(builder, ends[way]) && !graph->model->pins[ends[way]]) {
            Excess supply = other == PIN_SOURCE ? capacities[!way] : -capacities[way];
            graph->fixed[ends[way]] += (Modular)supply;
            graph->nodes[ends[way]].excess += supply * builder->scale;
        }
    }
}

static inline void link_pair(Builder *builder, size_t number, const pflow_node ends[2]) {
    const uint32_t *halves = builder->places + 2 * number;
    for (int way = 0; way < 2; way++)
        if (owns(builder, ends[way]) && !owns(builder, ends[!way]))
            builder->graph->arcs[halves[way]].mate = halves[!way];
}

__attribute__((always_inline)) static inline void read_piece(Builder *builder, const Piece *piece,
                                                             Pass pass) {
    const Model *model = builder->graph->model;
    const Scale scale = {.width = WIDTH, .unit = model->unit, .limit = model->bounds.arc + 1};
    const pflow_node *tails = piece->block->tails + piece->offset,
                     *heads = piece->block->heads + piece->offset;
    Capacities given =
        pass == PASS_PLACE ? pf_scale_piece(&scale, piece, &builder->buffer) : (Capacities){0};
    const Residual *forward = model->is_mirrored ? given.backward : given.forward;
    const Residual *backward = model->is_mirrored ? given.forward : given.backward;
    const uint8_t *pins = model->pins;
    Node *nodes = builder->graph->nodes;
    size_t first = piece->block->first + piece->offset;
    for (size_t i = 0, count = piece->count; i < count; i++) {
        const pflow_node ends[2] = {tails[i], heads[i]};
        const Residual capacities[2] = {forward ? forward[i] : 0, backward ? backward[i] : 0};
        if (ends[0] == ends[1] || (pins[ends[0]] | pins[ends[1]])) {
            if (pass == PASS_PLACE)
                fold_pinned(builder, ends,
                            ends[0] == ends[1] ? (const Residual[2]){0} : capacities);
        } else if (pass == PASS_COUNT) {
            for (int way = 0; way < 2; way++)
                if (owns(builder, ends[way]))
                    nodes[ends[way]].end++;
        } else if (pass == PASS_PLACE) {
            place_pair(builder, first + i, ends, capacities);
        } else {
            link_pair(builder, first + i, ends);
        }
    }
}

__attribute__((always_inline)) static inline void read_arcs(Builder *builder, Pass pass) {
    const Model *model = builder->graph->model;
    for (size_t i = 0; i < model->survey.arcs.count && !pf_watch_cancelled(model->watch); i++) {
        const Piece *piece = &model->survey.arcs.pieces[i];
        bool is_inside = owns(builder, piece->lowest) && owns(builder, piece->highest);
        if (piece->highest >= builder->begin && piece->lowest < builder->end &&
            !(pass == PASS_LINK && is_inside))
            read_piece(builder, piece, pass);
    }
}

static size_t count_arcs(Builder *builder) {
    read_arcs(builder, PASS_COUNT);
    size_t total = 0;
    for (pflow_node node = builder->begin; node < builder->end; node++)
        total += builder->graph->nodes[node].end;
    return total;
}

static void place_arcs(Builder *builder) {
    Graph *graph = builder->graph;
    uint32_t first = (uint32_t)builder->first_arc;
    for (pflow_node id = builder->begin; id < builder->end; id++) {
        Node *node = &graph->nodes[id];
        uint32_t degree = node->end;
        node->first = node->end = first;
        first += degree;
        graph->fixed[id] = (Modular)graph->model->supplies[id].constant;
        node->excess = (Excess)graph->fixed[id] * builder->scale;
    }
    read_arcs(builder, PASS_PLACE);
}

/* Two pairs between the same nodes become one, and two loops without capacity. */
static bool join_pairs(Arc *arcs, Arc *kept, Arc *joined, Residual largest) {
    if (kept->room[OUT] > largest - joined->room[OUT] ||
        kept->room[IN] > largest - joined->room[IN])
        return false;
    Arc *mate = &arcs[joined->mate];
    for (int way = OUT; way <= IN; way++)
        arcs[kept->mate].room[!way] = kept->room[way] += joined->room[way];
    Arc loop = {.head = mate->head, .mate = joined->mate};
    *mate = (Arc){.head = joined->head, .mate = mate->mate};
    *joined = loop;
    return true;
}

/* Files list an arc apart from its reverse. `leaders` has the last half-arc that led to a node. */
static void join_reverses(Builder *builder) {
    Graph *graph = builder->graph;
    Arc *arcs = graph->arcs;
    const Residual largest = (Residual)graph->model->bounds.arc * builder->scale;
    for (pflow_node tail = builder->begin; tail < builder->end; tail++) {
        const Node *node = &graph->nodes[tail];
        for (uint32_t a = node->first; a < node->end; a++) {
            pflow_node head = arcs[a].head;
            if (head <= tail || head >= builder->end || arcs[a].room[OUT] > largest ||
                arcs[a].room[IN] > largest)
                continue;
            uint32_t earlier = graph->leaders[head];
            if (earlier < node->first || earlier >= a || arcs[earlier].head != head ||
                !join_pairs(arcs, &arcs[earlier], &arcs[a], largest))
                graph->leaders[head] = a;
        }
    }
}

static bool has_lone_arcs(const pflow_network *network) {
    for (size_t i = 0; i < network->arcs.count; i++)
        if (!network->arcs.blocks[i].backward.data)
            return true;
    return false;
}

static void fill_graph(Builder *builders, size_t team) {
    const Model *model = builders->graph->model;
#pragma omp parallel num_threads((int)team)
    {
#pragma omp for schedule(static, 1)
        for (size_t i = 0; i < team; i++)
            builders[i].first_arc = count_arcs(&builders[i]);
#pragma omp single
        for (size_t i = 0, total = 0; i < team; i++) {
            total += builders[i].first_arc;
            builders[i].first_arc = total - builders[i].first_arc;
        }
#pragma omp for schedule(static, 1)
        for (size_t i = 0; i < team; i++)
            place_arcs(&builders[i]);
#pragma omp for schedule(static, 1)
        for (size_t i = 0; i < team; i++) {
            read_arcs(&builders[i], PASS_LINK);
            if (has_lone_arcs(model->network) && !pf_watch_cancelled(model->watch))
                join_reverses(&builders[i]);
        }
    }
}

static bool allocate_graph(Graph *graph) {
    const Model *model = graph->model;
    size_t nodes = model->nodes;
    bool is_bent = model->bends || model->first_sampled;
    graph->arcs = pf_allocate(model->network->arcs.entries, 2 * sizeof *graph->arcs);
    graph->nodes = pf_allocate(nodes, sizeof *graph->nodes);
    graph->sides = pf_allocate(nodes, sizeof *graph->sides);
    graph->fixed = pf_allocate(nodes, sizeof *graph->fixed);
    graph->bent = is_bent ? pf_allocate(nodes, sizeof *graph->bent) : NULL;
    graph->tags = pf_allocate(nodes, sizeof *graph->tags + 4 * sizeof(uint32_t));
    if (!graph->arcs || !graph->nodes || !graph->sides || !graph->fixed || !graph->tags ||
        (is_bent && !graph->bent))
        return false;
    graph->leaders = (uint32_t *)(graph->tags + nodes);
    graph->live = graph->leaders + nodes;
    graph->queue = graph->live + nodes;
    graph->buckets = graph->queue + nodes;
    return true;
}

static void free_graph(Graph *graph) {
    void *arrays[] = {graph->arcs,  graph->nodes, graph->sides,
                      graph->fixed, graph->bent,  graph->tags};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        pf_free(arrays[i]);
}

/* Counts the graph at lambda = 0 / scale, without hinges and samples. */
static pflow_status build_graph(Graph *graph, Wide scale, pflow_error *error) {
    const Model *model = graph->model;
    size_t team = (size_t)survey_team(&model->survey, model->threads),
           arcs = model->network->arcs.entries;
    Builder *builders = pf_allocate(team, sizeof *builders);
    uint32_t *places = pf_allocate(team > 1 ? arcs : 0, 2 * sizeof *places);
    bool has_memory = builders && places && allocate_graph(graph);
    for (size_t i = 0; has_memory && i < team; i++) {
        builders[i].graph = graph;
        builders[i].begin = (pflow_node)(model->nodes * i / team);
        builders[i].end = (pflow_node)(model->nodes * (i + 1) / team);
        builders[i].scale = (Residual)scale;
        builders[i].places = places;
    }
    if (has_memory)
        fill_graph(builders, team);
    pf_free(builders);
    pf_free(places);
    if (!has_memory)
        return pf_out_of_memory(2 * arcs * sizeof(Arc) + 2 * model->nodes * sizeof(Node),
                                "the residual graph", error);
    return pf_watch_status(model->watch, error);
}

#endif

/* Global minimum cuts by random contraction.
 *
 * Contracting an edge drawn by weight keeps a given minimum cut of n nodes with a chance of at
 * least 1 - 2/n, so going down to t nodes keeps it with t(t-1) / n(n-1). A trial of Karger's
 * algorithm goes down to two. One of Karger and Stein's stops where that chance is still a half,
 * does so twice, and recurs on both; on a few nodes it tries every cut.
 *
 * A trial's draws follow from the seed and its number, and of equal cuts the earliest trial's wins.
 * So the answer is the same on any number of threads. */
#include <float.h>
#include <math.h>
#include <omp.h>
#include <string.h>

#include "base/atomics.h"
#include "base/memory.h"
#include "base/random.h"
#include "problems/cuts/job.h"

enum { FEW_NODES = 8, MOST_LEVELS = 72 };

/* ---- The odds ---- */

static double pairs_of(size_t nodes) {
    return (double)nodes * (double)(nodes - 1) / 2;
}

/* The nodes that one contraction leaves; 0 if there is none. */
static size_t next_size(CutAlgorithm algorithm, size_t nodes) {
    if (algorithm == CUT_KARGER)
        return nodes > 2 ? 2 : 0;
    if (nodes <= FEW_NODES)
        return 0;
    size_t size = nodes * 707 / 1000;
    while (2 * size * (size - 1) < nodes * (nodes - 1))
        size++;
    return size;
}

static double chance_of_success(CutAlgorithm algorithm, size_t nodes) {
    size_t size = next_size(algorithm, nodes);
    if (size == 0)
        return 1;
    double branch = pairs_of(size) / pairs_of(nodes) * chance_of_success(algorithm, size);
    return algorithm == CUT_KARGER ? branch : branch * (2 - branch);
}

uint64_t pf_contraction_trials(const pflow_cut_method *method, size_t nodes) {
    double chance = chance_of_success(method->algorithm, nodes);
    double needed = chance < 1 ? ceil(log(method->failure_probability) / log1p(-chance)) : 1;
    return method->trials ? method->trials : (uint64_t)fmin(needed, 0x1p62);
}

double pf_contraction_failure(const pflow_cut_method *method, size_t nodes) {
    double chance = chance_of_success(method->algorithm, nodes);
    double trials = (double)pf_contraction_trials(method, nodes);
    return chance < 1 ? fmax(exp(trials * log1p(-chance)), DBL_MIN) : 0;
}

/* ---- Contracting ---- */

typedef struct Edge {
    Wide weight;
    pflow_node one, other;
} Edge;

typedef struct Level {
    uint32_t nodes;
    size_t count;
    Edge *edges;        /* none is a loop or weighs nothing */
    pflow_node *images; /* for each node of the level before, what it has become */
} Level;

typedef struct Contractor {
    _Alignas(CACHE_LINE) Level levels[MOST_LEVELS]; /* the first is shared */
    CutAlgorithm algorithm;
    Edge *live;
    int64_t *marks; /* where each edge's share of the draws ends */
    pflow_node *leaders;
    uint32_t *places; /* for each pair of nodes, one more than the place of its edge */
    Dice dice;
    uint64_t trial, lightest_trial, contractions, unpolled;
    Wide lightest;
    uint8_t *sides;
    Watch *watch;
    bool cancelled;
} Contractor;

static inline pflow_node leader_of(pflow_node *leaders, pflow_node node) {
    while (leaders[node] != node)
        node = leaders[node] = leaders[leaders[node]];
    return node;
}

/* The shares are exact unless the weights add up to more than 62 bits. */
static void mark_shares(const Edge *edges, size_t count, int64_t *marks) {
    enum { DRAW_BITS = 62 };
    Wide total = 0, running = 0;
    for (size_t i = 0; i < count; i++)
        total += edges[i].weight;
    int excess_bits = wide_bit_length((UnsignedWide)total) - DRAW_BITS;
    for (size_t i = 0; i < count; i++) {
        running += edges[i].weight;
        marks[i] = (int64_t)(excess_bits > 0 ? running >> excess_bits : running);
    }
}

static inline size_t draw_edge(Dice *dice, const int64_t *marks, size_t count) {
    int64_t draw = pf_roll(dice, 0, marks[count - 1] - 1);
    size_t low = 0;
    for (; count > 1; count -= count / 2)
        low += marks[low + count / 2 - 1] <= draw ? count / 2 : 0;
    return low;
}

/* Edges that have become loops are drawn in vain, until that has cost enough to sweep them out.
 * Returns the number of live edges, and leaves more than `nodes` nodes only if that is 0. */
static size_t contract_edges(Contractor *self, const Level *from, uint32_t nodes) {
    enum { MISSES_A_SWEEP = 8 };
    pflow_node *leaders = self->leaders;
    const Edge *edges = from->edges;
    size_t count = from->count;
    for (pflow_node node = 0; node < from->nodes; node++)
        leaders[node] = node;
    for (uint32_t left = from->nodes; left > nodes && count > 0; edges = self->live) {
        mark_shares(edges, count, self->marks);
        for (size_t misses = 0; left > nodes && misses <= count / MISSES_A_SWEEP;) {
            const Edge *edge = &edges[draw_edge(&self->dice, self->marks, count)];
            pflow_node one = leader_of(leaders, edge->one), other = leader_of(leaders, edge->other);
            leaders[one > other ? one : other] = one > other ? other : one;
            misses += one == other;
            left -= one != other;
        }
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            Edge edge = {edges[i].weight, leader_of(leaders, edges[i].one),
                         leader_of(leaders, edges[i].other)};
            self->live[kept] = edge;
            kept += edge.one != edge.other;
        }
        count = kept;
    }
    return count;
}

static size_t pair_count(size_t nodes) {
    return nodes * (nodes - 1) / 2;
}

/* Parallel edges are merged where the table for that is no larger than a few times the edges. */
static void contract(Contractor *self, const Level *from, Level *to) {
    uint32_t nodes = (uint32_t)next_size(self->algorithm, from->nodes);
    size_t count = contract_edges(self, from, nodes);
    to->nodes = 0;
    for (pflow_node node = 0; node < from->nodes; node++)
        to->images[node] =
            self->leaders[node] == node ? to->nodes++ : to->images[self->leaders[node]];
    self->contractions += from->nodes - to->nodes;
    self->unpolled += from->count;

    bool merges = 2 * count > pair_count(to->nodes);
    if (merges)
        memset(self->places, 0, pair_count(to->nodes) * sizeof *self->places);
    to->count = 0;
    for (size_t i = 0; i < count; i++) {
        Edge edge = {self->live[i].weight, to->images[self->live[i].one],
                     to->images[self->live[i].other]};
        uint32_t unmerged = 0, *place = &unmerged;
        if (merges)
            place = edge.one > edge.other ? &self->places[pair_count(edge.one) + edge.other]
                                          : &self->places[pair_count(edge.other) + edge.one];
        if (*place) {
            to->edges[*place - 1].weight += edge.weight;
        } else {
            to->edges[to->count++] = edge;
            *place = (uint32_t)to->count;
        }
    }
}

/* ---- A trial ---- */

/* `chosen` has a bit for each node of the level that is on the side. */
static void offer_cut(Contractor *self, const Level *level, Wide weight, uint32_t chosen) {
    if (weight >= self->lightest)
        return;
    self->lightest = weight;
    self->lightest_trial = self->trial;
    for (pflow_node node = 0; node < self->levels[0].nodes; node++) {
        pflow_node image = node;
        for (const Level *step = self->levels + 1; step <= level; step++)
            image = step->images[image];
        self->sides[node] = image < FEW_NODES && chosen >> image & 1;
    }
}

/* Each set's cut follows from that of the set without its lowest node. */
static void try_every_cut(Contractor *self, const Level *level) {
    Wide between[FEW_NODES][FEW_NODES] = {0}, around[FEW_NODES] = {0}, cuts[1 << (FEW_NODES - 1)];
    for (const Edge *edge = level->edges; edge < level->edges + level->count; edge++) {
        between[edge->other][edge->one] = between[edge->one][edge->other] += edge->weight;
        around[edge->one] += edge->weight;
        around[edge->other] += edge->weight;
    }
    cuts[0] = 0;
    for (uint32_t chosen = 1; chosen < 1U << (level->nodes - 1); chosen++) {
        int node = __builtin_ctz(chosen);
        uint32_t others = chosen & (chosen - 1);
        Wide within = 0;
        for (uint32_t rest = others; rest; rest &= rest - 1)
            within += between[node][__builtin_ctz(rest)];
        cuts[chosen] = (cuts[others] - within) + (around[node] - within);
        offer_cut(self, level, cuts[chosen], chosen);
    }
}

static bool goes_on(Contractor *self) {
    enum { EDGES_BETWEEN_POLLS = 1 << 14 };
    if (self->unpolled++ >= EDGES_BETWEEN_POLLS) {
        self->unpolled = 0;
        self->cancelled = pf_watch_cancelled(self->watch);
    }
    return !self->cancelled && self->lightest > 0;
}

static void explore(Contractor *self, Level *level) {
    int branches = self->algorithm == CUT_KARGER ? 1 : 2;
    if (level->count == 0) {
        offer_cut(self, level, 0, 1);
    } else if (next_size(self->algorithm, level->nodes) == 0) {
        try_every_cut(self, level);
    } else {
        for (int branch = 0; branch < branches && goes_on(self); branch++) {
            contract(self, level, level + 1);
            explore(self, level + 1);
        }
    }
}

/* Every `stride`-th trial from `first` on. */
static void run_trials(Contractor *self, uint64_t seed, uint64_t first, uint64_t stride,
                       uint64_t trials) {
    uint64_t origin = (uint64_t)pf_roll(&(Dice){seed}, 0, INT64_MAX);
    for (self->trial = first; self->trial < trials && goes_on(self); self->trial += stride) {
        if (first == 0)
            self->watch->progress.fraction = (double)self->trial / (double)trials;
        self->dice.state = (uint64_t)pf_roll(&(Dice){origin + self->trial}, 0, INT64_MAX);
        explore(self, self->levels);
    }
}

/* ---- The whole ---- */

static pflow_status list_edges(const Problem *problem, Level *graph, pflow_error *error) {
    size_t room = problem->network->arcs.entries;
    graph->nodes = (uint32_t)problem->network->nodes;
    graph->edges = pf_allocate(room, sizeof(Edge));
    CapacityBuffer *buffer = graph->edges ? pf_allocate(1, sizeof *buffer) : NULL;
    if (!buffer)
        return pf_out_of_memory(room * sizeof(Edge) + sizeof *buffer, "the edges", error);
    for (size_t at = 0; at < problem->survey->arcs.count; at++) {
        const Piece *piece = &problem->survey->arcs.pieces[at];
        Column weights =
            scaled_column(&problem->scale, pf_scale_piece(&problem->scale, piece, buffer).forward);
        for (size_t i = 0; i < piece->count; i++) {
            Edge edge = {column_integer_at(&weights, i), piece->block->tails[piece->offset + i],
                         piece->block->heads[piece->offset + i]};
            if (edge.weight > 0 && edge.one != edge.other)
                graph->edges[graph->count++] = edge;
        }
    }
    pf_free(buffer);
    return PFLOW_OK;
}

/* Sets an array aside at the end of `memory`, which may be NULL to learn the size alone. */
static void *carve(char *memory, size_t *used, size_t count, size_t size) {
    size_t start = *used;
    *used += (count * size + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    return memory ? memory + start : NULL;
}

static void equip(Contractor *self, char *memory, size_t *used) {
    size_t nodes = self->levels[0].nodes, count = self->levels[0].count;
    self->live = carve(memory, used, count, sizeof *self->live);
    self->marks = carve(memory, used, count, sizeof *self->marks);
    self->places = carve(memory, used, 2 * count, sizeof *self->places);
    self->leaders = carve(memory, used, nodes, sizeof *self->leaders);
    self->sides = carve(memory, used, nodes, 1);
    for (Level *level = self->levels + 1; next_size(self->algorithm, nodes) > 0; level++) {
        level->images = carve(memory, used, nodes, sizeof *level->images);
        nodes = next_size(self->algorithm, nodes);
        count = count < pair_count(nodes) ? count : pair_count(nodes);
        level->edges = carve(memory, used, count, sizeof *level->edges);
    }
}

static void choose_winner(const Contractor *team, int size, Answer *answer) {
    const Contractor *winner = team;
    for (const Contractor *rival = team; rival < team + size; rival++) {
        answer->counters.steps += rival->contractions;
        if (rival->lightest < winner->lightest ||
            (rival->lightest == winner->lightest && rival->lightest_trial < winner->lightest_trial))
            winner = rival;
    }
    answer->value = winner->lightest;
    answer->threads = size;
    memcpy(answer->sides, winner->sides, winner->levels[0].nodes);
}

static pflow_status run_team(const Problem *problem, Contractor *model, Answer *answer,
                             pflow_error *error) {
    const pflow_cut_method *method = method_of(problem);
    uint64_t trials = pf_contraction_trials(method, model->levels[0].nodes);
    size_t size = (uint64_t)problem->threads < trials ? (size_t)problem->threads : trials;
    size_t each = 0, used = size * sizeof *model;
    equip(model, NULL, &each);
    size_t bytes = used + size * each;
    pflow_status status = pf_expect_memory(bytes, "the trials", error);
    if (status != PFLOW_OK)
        return status;
    answer->sides = pf_allocate(model->levels[0].nodes, 1);
    Contractor *team = answer->sides ? pf_allocate(bytes, 1) : NULL;
    if (!team)
        return pf_out_of_memory(bytes, "the trials", error);
    for (size_t thread = 0; thread < size; thread++) {
        team[thread] = *model;
        equip(&team[thread], (char *)team, &used);
    }
    pf_watch_enter(problem->watch, PFLOW_PHASE_CUT);
#pragma omp parallel num_threads((int)size)
    run_trials(&team[omp_get_thread_num()], method->seed, (uint64_t)omp_get_thread_num(),
               (uint64_t)omp_get_num_threads(), trials);
    choose_winner(team, (int)size, answer);
    pf_free(team);
    return pf_watch_status(problem->watch, error);
}

pflow_status pf_contract_at_random(const Problem *problem, Answer *answer, pflow_error *error) {
    Contractor model = {.algorithm = method_of(problem)->algorithm,
                        .lightest = WIDE_INFINITE,
                        .watch = problem->watch};
    pflow_status status = list_edges(problem, &model.levels[0], error);
    if (status == PFLOW_OK)
        status = run_team(problem, &model, answer, error);
    pf_free(model.levels[0].edges);
    return status;
}

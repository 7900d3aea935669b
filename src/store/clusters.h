/* Renumbering a CSR store whose ids say nothing of where a node lies.
 *
 * Threads grow clusters breadth-first from unclaimed nodes, and each cluster gets consecutive ids.
 * That costs a few cache misses a node, once; the solver would pay them at every step. */
#ifndef PFLOW_STORE_CLUSTERS_H
#define PFLOW_STORE_CLUSTERS_H

#include "base/bitmap.h"
#include "base/memory.h"
#include "base/prefetch.h"
#include "store/csr.h"
#include "store/range.h"

/* What becomes of a node: its new id, and what to add to the index of each of its half-arcs. */
typedef struct Move {
    uint32_t id, shift;
} Move;

typedef struct Clustering {
    const uint32_t *first; /* of the old lists */
    const HalfArc *old;
    const Excess *excesses;
    Store store; /* the new one; `parent_arc` keeps a node's old `first` until its list is copied */
    Move *moves;
    Word *unclaimed;
    size_t size;
    _Atomic uint64_t taken; /* the new ids, and in the upper half the new half-arcs */
} Clustering;

/* Adds the unclaimed neighbours of members[next] and those after it, until the cluster is full. */
static size_t grow_cluster(const Clustering *clustering, uint32_t *members, size_t next) {
    enum { AHEAD = 8 };
    const uint32_t *first = clustering->first;
    const HalfArc *old = clustering->old;
    Word *unclaimed = clustering->unclaimed;
    size_t count = next + 1, size = clustering->size;
    for (; next < count && count < size; next++) {
        if (next + AHEAD < count) {
            prefetch(&old[first[members[next + AHEAD]]]);
            prefetch((const char *)&old[first[members[next + AHEAD]]] + 60);
        }
        const HalfArc *arc = &old[first[members[next]]], *end = &old[first[members[next] + 1]];
        for (; arc < end && count < size; arc++) {
            if (bit_test(unclaimed, arc->head) && bit_take(unclaimed, arc->head, CONCURRENT)) {
                prefetch(&first[arc->head]);
                members[count++] = arc->head;
            }
        }
    }
    return count;
}

static void number_cluster(Clustering *clustering, const uint32_t *members, size_t count) {
    const uint32_t *first = clustering->first;
    uint64_t half_arcs = 0;
    for (size_t i = 0; i < count; i++)
        half_arcs += first[members[i] + 1] - first[members[i]];
    uint64_t start = bump(&clustering->taken, half_arcs << 32 | count);
    uint32_t id = (uint32_t)start, list = (uint32_t)(start >> 32);
    for (size_t i = 0; i < count; i++, id++) {
        uint32_t old = first[members[i]], degree = first[members[i] + 1] - old;
        clustering->moves[members[i]] = (Move){id, list - old};
        set_list(&clustering->store.nodes[id], list, degree);
        clustering->store.nodes[id].parent_arc = old;
        clustering->store.nodes[id].excess = clustering->excesses[members[i]];
        list += degree;
    }
}

/* Small components share a cluster. */
static void cluster_range(Clustering *clustering, Range seeds, uint32_t *members, Watch *watch) {
    size_t count = 0;
    for (size_t seed = seeds.begin; seed < seeds.end; seed++) {
        if (!bit_take(clustering->unclaimed, (Id)seed, CONCURRENT))
            continue;
        members[count] = (uint32_t)seed;
        count = grow_cluster(clustering, members, count);
        if (count < clustering->size)
            continue;
        if (pf_watch_cancelled(watch))
            return;
        number_cluster(clustering, members, count);
        count = 0;
    }
    number_cluster(clustering, members, count);
}

/* First copies the lists, fetching ahead, and then renames their ends in a loop of its own. */
static void copy_lists(const Clustering *clustering, Range ids) {
    enum { AHEAD = 8 };
    const Store store = clustering->store;
    const HalfArc *old = clustering->old;
    const Move *moves = clustering->moves;
    for (size_t id = ids.begin; id < ids.end; id++) {
        if (id + AHEAD < ids.end) {
            prefetch(&old[store.nodes[id + AHEAD].parent_arc]);
            prefetch((const char *)&old[store.nodes[id + AHEAD].parent_arc] + 60);
        }
        Fan fan = fan_of(&store, (Id)id);
        const HalfArc *list = &old[store.nodes[id].parent_arc];
        for (Slot slot = 0; slot < fan.degree; slot++)
            fan.half_arcs[slot] = list[slot];
    }
    HalfArc *end = &store.half_arcs[store.nodes[ids.end].first];
    for (HalfArc *arc = &store.half_arcs[store.nodes[ids.begin].first]; arc < end; arc++) {
        Move move = moves[arc->head];
        arc->head = move.id & INT32_MAX;
        arc->reverse += move.shift;
    }
}

static void cluster_all(const Problem *problem, Clustering *clustering, uint32_t *members) {
    enum { RUN = 512 };
    const size_t nodes = problem->network->nodes;
    const int threads = problem->threads;
#pragma omp parallel num_threads(threads)
    {
#pragma omp for schedule(static)
        for (size_t i = 0; i < words_for(nodes); i++)
            clustering->unclaimed[i] = UINT64_MAX;
#pragma omp for schedule(static)
        for (int i = 0; i < threads; i++)
            cluster_range(clustering, thread_share(nodes, i, threads),
                          members + (size_t)i * clustering->size, problem->watch);
#pragma omp for schedule(static)
        for (size_t id = 0; id < nodes; id += RUN)
            if (!pf_watch_cancelled(problem->watch))
                copy_lists(clustering, (Range){id, id + RUN < nodes ? id + RUN : nodes});
    }
}

/* Replaces the store's half-arcs, whose lists begin at `first`, and fills its nodes and `moves`. */
static pflow_status renumber(const Problem *problem, size_t cluster_size, const uint32_t *first,
                             const Excess *excesses, Store *store, Move *moves,
                             pflow_error *error) {
    size_t nodes = problem->network->nodes;
    Clustering clustering = {.first = first,
                             .old = store->half_arcs,
                             .excesses = excesses,
                             .store = {store->nodes, pf_allocate(first[nodes], sizeof(HalfArc))},
                             .moves = moves,
                             .unclaimed = pf_allocate(words_for(nodes), sizeof(Word)),
                             .size = cluster_size};
    uint32_t *members = pf_allocate((size_t)problem->threads * cluster_size, sizeof *members);
    bool ready = clustering.store.half_arcs && clustering.unclaimed && members;
    if (ready)
        cluster_all(problem, &clustering, members);
    pf_free(members);
    pf_free(clustering.unclaimed);
    pf_free(store->half_arcs);
    store->half_arcs = clustering.store.half_arcs;
    return ready ? PFLOW_OK
                 : pf_out_of_memory(first[nodes] * sizeof(HalfArc), "renumbering the nodes", error);
}

#endif

/* Turning plain lists into a network, and finding their minimum cuts the slow way. */
#include "support/instance.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *must_allocate(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (!memory)
        abort();
    return memory;
}

void must_succeed(pflow_status status, const pflow_error *error) {
    if (status == PFLOW_OK)
        return;
    fprintf(stderr, "%s: %s\n", pflow_status_text(status), error->message);
    abort();
}

Wide parse_integer(const char *text) {
    Wide magnitude = 0;
    for (const char *digit = text + (*text == '-'); *digit; digit++)
        magnitude = 10 * magnitude + (*digit - '0');
    return *text == '-' ? -magnitude : magnitude;
}

void records_add(Records *records, Record record) {
    if (records->count == records->room) {
        records->room = 2 * records->room + 16;
        Record *larger = realloc(records->at, records->room * sizeof record);
        if (!larger)
            abort();
        records->at = larger;
    }
    records->at[records->count++] = record;
}

void instance_free(Instance *instance) {
    free(instance->arcs.at);
    free(instance->terminals.at);
}

/* ---- Networks ---- */

static bool type_holds(pflow_type type, Wide capacity) {
    if (type == PFLOW_INT32)
        return capacity == (int32_t)capacity;
    if (type == PFLOW_INT64)
        return capacity == (int64_t)capacity;
    Wide exact = (Wide)1 << (type == PFLOW_FLOAT ? 24 : 53);
    return capacity == WIDE_INFINITE || (-exact <= capacity && capacity <= exact);
}

static size_t records_held(pflow_type type, const Record *records, size_t count) {
    size_t held = 0;
    while (held < count && type_holds(type, records[held].forward) &&
           type_holds(type, records[held].backward))
        held++;
    return held;
}

static void store(void *array, pflow_type type, size_t index, Wide capacity) {
    double floating = capacity == WIDE_INFINITE ? (double)INFINITY : (double)capacity;
    if (type == PFLOW_INT32)
        ((int32_t *)array)[index] = (int32_t)capacity;
    else if (type == PFLOW_INT64)
        ((int64_t *)array)[index] = (int64_t)capacity;
    else if (type == PFLOW_FLOAT)
        ((float *)array)[index] = (float)floating;
    else
        ((double *)array)[index] = floating;
}

static void add_block(pflow_network *network, bool arcs, const Record *records, size_t count,
                      pflow_type type) {
    pflow_node *tails = must_allocate(count, sizeof *tails);
    pflow_node *heads = must_allocate(count, sizeof *heads);
    void *forward = must_allocate(count, sizeof(int64_t));
    void *backward = must_allocate(count, sizeof(int64_t));
    bool has_backward = false, from_zero = true;
    for (size_t i = 0; i < count; i++) {
        tails[i] = records[i].tail;
        heads[i] = records[i].head;
        store(forward, type, i, records[i].forward);
        store(backward, type, i, records[i].backward);
        has_backward |= records[i].backward != 0;
        from_zero &= tails[i] == i;
    }
    pflow_error error;
    const void *second = has_backward ? backward : NULL;
    must_succeed(arcs ? pflow_add_arcs(network, count, tails, heads, type, forward, second,
                                       PFLOW_COPY, &error)
                      : pflow_add_terminal_capacities(network, count, from_zero ? NULL : tails,
                                                      type, forward, second, PFLOW_COPY, &error),
                 &error);
    free(tails);
    free(heads);
    free(forward);
    free(backward);
}

static void add_list(pflow_network *network, bool arcs, const Records *list, Random *random) {
    size_t longest = random_percent(random, 50) ? list->count : list->count / 4 + 1;
    bool mixes_types = random_percent(random, 25);
    for (size_t done = 0; done < list->count;) {
        size_t wanted = longest == list->count ? longest : 1 + random_below(random, longest);
        wanted = wanted < list->count - done ? wanted : list->count - done;
        uint32_t first_choice = mixes_types ? random_below(random, 4) : 0;
        pflow_type type = PFLOW_INT32;
        size_t count = 0;
        for (uint32_t i = 0; i < 4; i++) {
            pflow_type other = (pflow_type)((first_choice + i) % 4);
            size_t held = records_held(other, &list->at[done], wanted);
            if (held > count) {
                count = held;
                type = other;
            }
        }
        if (count == 0)
            abort(); /* a pair with one infinite capacity and one that no double holds */
        add_block(network, arcs, &list->at[done], count, type);
        done += count;
    }
}

pflow_network *instance_network(const Instance *instance, Random *random) {
    pflow_network *network = NULL;
    pflow_error error;
    must_succeed(pflow_network_create(instance->nodes, &network, &error), &error);
    must_succeed(pflow_set_terminals(network, instance->source, instance->sink, &error), &error);
    add_list(network, true, &instance->arcs, random);
    add_list(network, false, &instance->terminals, random);
    return network;
}

/* ---- Cuts ---- */

static Wide plus(Wide total, Wide capacity) {
    return total == WIDE_INFINITE || capacity == WIDE_INFINITE ? WIDE_INFINITE : total + capacity;
}

Wide instance_cut(const Instance *instance, const uint8_t *sides) {
    Wide total = 0;
    for (size_t i = 0; i < instance->arcs.count; i++) {
        const Record *arc = &instance->arcs.at[i];
        if (sides[arc->tail] != sides[arc->head])
            total = plus(total, sides[arc->tail] ? arc->forward : arc->backward);
    }
    for (size_t i = 0; i < instance->terminals.count; i++) {
        const Record *record = &instance->terminals.at[i];
        total = plus(total, sides[record->tail] ? record->backward : record->forward);
    }
    return total;
}

BestCut brute_force(const Instance *instance) {
    if (instance->nodes > BRUTE_FORCE_NODES)
        abort();
    BestCut best = {.value = WIDE_INFINITE};
    for (uint32_t set = 0; set < 1U << instance->nodes; set++) {
        uint8_t sides[BRUTE_FORCE_NODES] = {0};
        for (uint32_t node = 0; node < instance->nodes; node++)
            sides[node] = set >> node & 1;
        if ((instance->source != PFLOW_NO_NODE && !sides[instance->source]) ||
            (instance->sink != PFLOW_NO_NODE && sides[instance->sink]))
            continue;
        Wide value = instance_cut(instance, sides);
        if (value < best.value) {
            best.value = value;
            memcpy(best.sides[PFLOW_SMALLEST], sides, sizeof sides);
            memcpy(best.sides[PFLOW_LARGEST], sides, sizeof sides);
        }
        for (uint32_t node = 0; value == best.value && node < instance->nodes; node++) {
            best.sides[PFLOW_SMALLEST][node] &= sides[node];
            best.sides[PFLOW_LARGEST][node] |= sides[node];
        }
    }
    return best;
}

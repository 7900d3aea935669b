/* Dressing a bare shape with capacities, terminals and the oddities of real files. */
#include "support/families.h"

#include <stdlib.h>

#include "support/shapes.h"

typedef enum Listing { ONE_WAY, PAIRS, REVERSE_NEXT, REVERSE_LAST, MIXED, LISTINGS } Listing;
typedef enum Supplies { EVERYWHERE, SCATTERED, AT_THE_ENDS, IN_BANDS, SUPPLY_KINDS } Supplies;

typedef struct Recipe {
    Random *random;
    int bits;                  /* of the largest capacity */
    uint32_t extreme_percent;  /* of capacities that are the largest */
    uint32_t infinite_percent; /* of capacities that are `infinity` */
    Wide infinity;             /* the real thing, or a large number in its place */
} Recipe;

static Recipe draw_recipe(Random *random) {
    static const int bits[] = {1, 1, 2, 2, 3, 4, 7, 7, 10, 15, 16, 20, 30, 31, 32, 45, 62, 63};
    Recipe recipe = {.random = random};
    recipe.bits = bits[random_below(random, sizeof bits / sizeof *bits)];
    recipe.extreme_percent = random_percent(random, 25) ? 70 : 0;
    recipe.infinite_percent = random_percent(random, 20) ? random_between(random, 1, 30) : 0;
    recipe.infinity = recipe.bits <= 20 && random_percent(random, 50) ? INT32_MAX : INT64_MAX;
    if (recipe.bits <= 45 && random_percent(random, 60))
        recipe.infinity = WIDE_INFINITE;
    return recipe;
}

static Wide draw_finite(const Recipe *recipe) {
    if (random_percent(recipe->random, recipe->extreme_percent))
        return ((Wide)1 << recipe->bits) - 1;
    Wide capacity = random_bits(recipe->random) >> (64 - recipe->bits);
    return capacity == 0 && random_percent(recipe->random, 80) ? 1 : capacity;
}

static Wide draw_capacity(const Recipe *recipe) {
    return random_percent(recipe->random, recipe->infinite_percent) ? recipe->infinity
                                                                    : draw_finite(recipe);
}

static void add_arc(Records *arcs, pflow_node tail, pflow_node head, Wide capacity) {
    records_add(arcs, (Record){tail, head, capacity, 0});
}

/* ---- Arcs ---- */

static void list_edge(const Recipe *recipe, Record edge, Listing listing, Records *arcs,
                      Records *last) {
    if (listing == MIXED)
        listing = (Listing)random_below(recipe->random, MIXED);
    Wide forward = draw_capacity(recipe);
    Wide backward = random_percent(recipe->random, 50) ? forward : draw_capacity(recipe);
    records_add(arcs, (Record){edge.tail, edge.head, forward, listing == PAIRS ? backward : 0});
    if (listing == REVERSE_NEXT || listing == REVERSE_LAST)
        add_arc(listing == REVERSE_NEXT ? arcs : last, edge.head, edge.tail, backward);
}

static void add_edges(const Recipe *recipe, const Shape *shape, Instance *instance) {
    Random *random = recipe->random;
    Records edges = {0}, last = {0};
    shape->draw(random, instance->nodes, &edges);
    Listing listing = (Listing)random_below(random, LISTINGS);
    uint32_t missing = random_percent(random, 30) ? random_between(random, 1, 30) : 0;
    uint32_t parallel = random_percent(random, 25) ? random_between(random, 1, 40) : 0;
    for (size_t i = 0; i < edges.count; i++) {
        if (random_percent(random, missing))
            continue;
        do {
            if (shape->is_closure)
                add_arc(&instance->arcs, edges.at[i].tail, edges.at[i].head, recipe->infinity);
            else
                list_edge(recipe, edges.at[i], listing, &instance->arcs, &last);
        } while (random_percent(random, parallel));
    }
    for (size_t i = 0; i < last.count; i++)
        records_add(&instance->arcs, last.at[i]);
    free(edges.at);
    free(last.at);
}

/* ---- Terminals ---- */

/* 1 for a node that leans to the source, -1 to the sink, and 0 for one with no terminal capacity.
 */
static int draw_leaning(Random *random, Supplies supplies, uint32_t node, uint32_t nodes,
                        uint32_t band) {
    if (supplies == AT_THE_ENDS)
        return (node < band) - (nodes - node <= band);
    if (supplies == IN_BANDS)
        return (int)(node / band % 3) - 1;
    if (supplies == SCATTERED && random_below(random, nodes) > band)
        return 0;
    return random_percent(random, 50) ? 1 : -1;
}

static void add_supplies(const Recipe *recipe, Instance *instance) {
    Random *random = recipe->random;
    Supplies supplies = (Supplies)random_below(random, SUPPLY_KINDS);
    uint32_t widest = random_percent(random, 30) ? 1 : instance->nodes / 4 + 1;
    uint32_t band = random_between(random, 1, widest);
    uint32_t both = random_percent(random, 30) ? 60 : 0;
    uint32_t repeated = random_percent(random, 20) ? 30 : 0;
    uint32_t hard = random_percent(random, 10) ? random_between(random, 1, 20) : 0;
    /* Supplies that dwarf the arcs on one side or both leave much excess stranded. */
    Wide source_gain = recipe->bits <= 45 && random_percent(random, 40) ? 8 : 1;
    Wide sink_gain = recipe->bits <= 45 && random_percent(random, 40) ? 8 : 1;
    for (pflow_node node = 0; node < instance->nodes; node++) {
        int leaning = draw_leaning(random, supplies, node, instance->nodes, band);
        for (bool again = leaning != 0; again; again = random_percent(random, repeated)) {
            Wide major = draw_finite(recipe) * (leaning > 0 ? source_gain : sink_gain);
            major = random_percent(random, hard) ? recipe->infinity : major;
            Wide minor = random_percent(random, both) ? draw_finite(recipe) : 0;
            records_add(&instance->terminals, leaning > 0 ? (Record){node, 0, major, minor}
                                                          : (Record){node, 0, minor, major});
        }
    }
}

static void renumber(Instance *instance, const pflow_node *number) {
    for (size_t i = 0; i < instance->arcs.count; i++) {
        instance->arcs.at[i].tail = number[instance->arcs.at[i].tail];
        instance->arcs.at[i].head = number[instance->arcs.at[i].head];
    }
    for (size_t i = 0; i < instance->terminals.count; i++)
        instance->terminals.at[i].tail = number[instance->terminals.at[i].tail];
    if (instance->source != PFLOW_NO_NODE)
        instance->source = number[instance->source];
    if (instance->sink != PFLOW_NO_NODE)
        instance->sink = number[instance->sink];
}

/* Makes room for a node at the start, at the end or anywhere. */
static pflow_node insert_node(Random *random, Instance *instance) {
    uint32_t where = random_below(random, 5);
    pflow_node inserted = where < 2   ? 0
                          : where < 4 ? instance->nodes
                                      : random_below(random, instance->nodes);
    pflow_node *number = must_allocate(instance->nodes, sizeof *number);
    for (pflow_node node = 0; node < instance->nodes; node++)
        number[node] = node + (node >= inserted);
    renumber(instance, number);
    free(number);
    instance->nodes++;
    return inserted;
}

/* Terminals are new nodes, nodes of the shape itself, or absent, one or both. */
static void name_terminals(Random *random, Instance *instance) {
    uint32_t kind = random_below(random, 100);
    if (kind < 12 && instance->nodes >= 2) {
        instance->source = random_below(random, instance->nodes);
        instance->sink = random_below(random, instance->nodes - 1);
        instance->sink += instance->sink >= instance->source;
        if (random_percent(random, 50))
            instance->terminals.count = 0;
    } else if (kind < 75) {
        if (kind >= 16)
            instance->source = insert_node(random, instance);
        if (kind < 71)
            instance->sink = insert_node(random, instance);
    }
}

static void turn_supplies_into_arcs(Random *random, Instance *instance) {
    uint32_t percent = random_percent(random, 75) ? 100 : 50;
    Records arcs = {0};
    size_t kept = 0;
    for (size_t i = 0; i < instance->terminals.count; i++) {
        Record record = instance->terminals.at[i];
        bool turns = random_percent(random, percent);
        if (turns && instance->source != PFLOW_NO_NODE && record.forward != 0) {
            add_arc(&arcs, instance->source, record.tail, record.forward);
            record.forward = 0;
        }
        if (turns && instance->sink != PFLOW_NO_NODE && record.backward != 0) {
            add_arc(&arcs, record.tail, instance->sink, record.backward);
            record.backward = 0;
        }
        if (!turns || record.forward != 0 || record.backward != 0)
            instance->terminals.at[kept++] = record;
    }
    instance->terminals.count = kept;

    bool first = random_percent(random, 50);
    Records front = first ? arcs : instance->arcs, back = first ? instance->arcs : arcs;
    for (size_t i = 0; i < back.count; i++)
        records_add(&front, back.at[i]);
    free(back.at);
    instance->arcs = front;
}

/* ---- Oddities and order ---- */

static pflow_node draw_end(Random *random, const Instance *instance, uint32_t terminal_percent) {
    pflow_node terminal = random_percent(random, 50) ? instance->source : instance->sink;
    if (terminal != PFLOW_NO_NODE && random_percent(random, terminal_percent))
        return terminal;
    return random_below(random, instance->nodes);
}

/* Self-loops, stray arcs, arcs and pairs either way at and between the terminals, and signed
 * terminal capacities, on the terminals too. */
static void add_oddities(const Recipe *recipe, Instance *instance) {
    Random *random = recipe->random;
    for (uint32_t left = random_between(random, 1, 8); left > 0; left--) {
        Record arc = {.tail = draw_end(random, instance, 60)};
        arc.head = random_percent(random, 20) ? arc.tail : draw_end(random, instance, 60);
        arc.forward = draw_capacity(recipe);
        arc.backward = random_percent(random, 50) ? draw_capacity(recipe) : 0;
        records_add(&instance->arcs, arc);
    }
    for (uint32_t left = random_below(random, 6); left > 0; left--) {
        Record record = {.tail = draw_end(random, instance, 30)};
        record.forward = random_percent(random, 50) ? draw_capacity(recipe) : -draw_finite(recipe);
        record.backward = random_percent(random, 50) ? draw_capacity(recipe) : -draw_finite(recipe);
        records_add(&instance->terminals, record);
    }
}

static void shuffle_nodes(Random *random, Instance *instance) {
    pflow_node *number = must_allocate(instance->nodes, sizeof *number);
    for (pflow_node node = 0; node < instance->nodes; node++) {
        pflow_node other = random_below(random, node + 1);
        number[node] = number[other];
        number[other] = node;
    }
    renumber(instance, number);
    free(number);
}

static void shuffle_records(Random *random, Records *records) {
    for (size_t i = 1; i < records->count; i++) {
        Record record = records->at[i], *other = &records->at[random_below(random, i + 1)];
        records->at[i] = *other;
        *other = record;
    }
}

Instance random_instance(Random *random, uint32_t nodes, const char **shape) {
    const Shape *drawn = random_shape(random);
    if (shape)
        *shape = drawn->name;
    const Recipe recipe = draw_recipe(random);
    /* A few instances leave nearly all their nodes unused. */
    bool mostly_unused = nodes > 200 && random_percent(random, 3);
    Instance instance = {.nodes = mostly_unused ? nodes / 200 : nodes - 2,
                         .source = PFLOW_NO_NODE,
                         .sink = PFLOW_NO_NODE};
    add_edges(&recipe, drawn, &instance);
    add_supplies(&recipe, &instance);
    name_terminals(random, &instance);
    turn_supplies_into_arcs(random, &instance);
    if (random_percent(random, 30))
        add_oddities(&recipe, &instance);
    if (mostly_unused)
        instance.nodes = nodes;
    if (random_percent(random, 25))
        shuffle_nodes(random, &instance);
    if (random_percent(random, 25)) {
        shuffle_records(random, &instance.arcs);
        shuffle_records(random, &instance.terminals);
    }
    return instance;
}

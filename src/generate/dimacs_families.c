/* The families of the first DIMACS challenge, in the proportions of Chandran and Hochbaum's
 * computational study of pseudoflow and push-relabel (2009), section 6.3. */
#include "generate/families.h"

#include "base/error.h"

/* ---- AC: an arc from every node to every later one ---- */

void pf_generate_ac(Forge *forge, const Shape *shape) {
    int64_t nodes = shape->nodes;
    if (!pf_forge_begin(forge, nodes, nodes * (nodes - 1) / 2))
        return;
    pf_forge_terminals(forge, 0, nodes - 1);
    for (int64_t tail = 0; tail < nodes && !forge->status; tail++)
        for (int64_t head = tail + 1; head < nodes; head++)
            pf_forge_arc(forge, tail, head, pf_roll(&forge->dice, 1, shape->capacity));
}

/* ---- AK: Cherkassky and Goldberg's two hard modules side by side, with value 2k + 3 ---- */

static void add_path(Forge *forge, int64_t first, int64_t last, int64_t capacity) {
    for (int64_t node = first; node < last && !forge->status; node++)
        pf_forge_arc(forge, node, node + 1, capacity);
}

/* A narrowing path sheds one unit at each node, and each unit must then travel a second path. */
static void add_shedding_module(Forge *forge, int64_t first, int64_t k) {
    int64_t second_path = first + k + 1;
    int64_t last = second_path + k;
    for (int64_t i = 0; i <= k && !forge->status; i++) {
        pf_forge_arc(forge, first + i, i < k ? first + i + 1 : last, k + 1 - i);
        pf_forge_arc(forge, first + i, second_path, 1);
    }
    add_path(forge, second_path, last, k + 1);
}

/* A path with nested unit shortcuts, so that no two augmenting paths have the same length. */
static void add_nested_module(Forge *forge, int64_t first, int64_t k) {
    int64_t last = first + 2 * k + 1;
    add_path(forge, first, last, k);
    for (int64_t i = 0; i < k && !forge->status; i++)
        pf_forge_arc(forge, first + i, last - i, 1);
}

void pf_generate_ak(Forge *forge, const Shape *shape) {
    int64_t k = given_or(0, shape->nodes / 4);
    if (!pf_forge_begin(forge, 4 * k + 6, 6 * k + 7))
        return;
    int64_t module_nodes = 2 * k + 2;
    int64_t shedding = FIRST_INNER_NODE;
    int64_t nested = shedding + module_nodes;
    int64_t ample = k + 2 > 1000000 ? k + 2 : 1000000;
    add_shedding_module(forge, shedding, k);
    add_nested_module(forge, nested, k);
    pf_forge_arc(forge, SOURCE_NODE, shedding, ample);
    pf_forge_arc(forge, SOURCE_NODE, nested, ample);
    pf_forge_arc(forge, shedding + module_nodes - 1, SINK_NODE, ample);
    pf_forge_arc(forge, nested + module_nodes - 1, SINK_NODE, ample);
}

/* ---- GENRMF: square frames of wide arcs, each matched at random to the next by narrow ones ----
 */

static void add_frames(Forge *forge, int64_t side, int64_t frames, int64_t capacity) {
    int64_t area = side * side;
    Wide nodes = (Wide)area * frames;
    if (nodes < 2) {
        forge->status = pf_fail(forge->error, PFLOW_INVALID,
                                "one frame of one node cannot hold both the source and the sink");
        return;
    }
    if (!pf_forge_begin(forge, nodes, 3 * nodes - area - 2 * (Wide)side * frames) ||
        !pf_forge_pool(forge, area))
        return;
    pf_forge_terminals(forge, 0, (int64_t)nodes - 1);
    int64_t wide = capacity * area;
    for (int64_t node = 0; node < nodes && !forge->status; node++) {
        int64_t place = node % area;
        int64_t next_frame = node - place + area;
        if (place % side + 1 < side)
            pf_forge_pair(forge, node, node + 1, wide, wide);
        if (place + side < area)
            pf_forge_pair(forge, node, node + side, wide, wide);
        if (next_frame < nodes) {
            pf_sample(&forge->dice, forge->pool + place, (uint32_t)(area - place), 1);
            pf_forge_arc(forge, node, next_frame + forge->pool[place],
                         pf_roll(&forge->dice, 1, capacity));
        }
    }
}

void pf_generate_genrmf_long(Forge *forge, const Shape *shape) {
    add_frames(forge, given_or(shape->width, pf_nearest_root(shape->nodes, 4)),
               given_or(shape->depth, pf_nearest_root(shape->nodes, 2)), shape->capacity);
}

void pf_generate_genrmf_wide(Forge *forge, const Shape *shape) {
    add_frames(forge, given_or(shape->width, pf_nearest_root(shape->nodes * shape->nodes, 5)),
               given_or(shape->depth, pf_nearest_root(shape->nodes, 5)), shape->capacity);
}

/* ---- Washington: levels of nodes, the first fed by the source and the last drained ---- */

typedef struct Levels {
    int64_t width, depth;
    int64_t degree; /* a node draws this many distinct heads, */
    int64_t window; /* from this many consecutive nodes, */
    bool aligned;   /* which begin with the next level, or else with the next node */
} Levels;

static void add_levels(Forge *forge, Levels levels, int64_t capacity) {
    int64_t width = levels.width;
    int64_t inner = width * levels.depth;
    int64_t end = FIRST_INNER_NODE + inner;
    int64_t tails = levels.aligned ? inner - width : inner;
    if (!pf_forge_begin(forge, end, (Wide)tails * levels.degree + 2 * width) ||
        !pf_forge_pool(forge, levels.window))
        return;
    for (int64_t i = 0; i < width && !forge->status; i++) {
        pf_forge_arc(forge, SOURCE_NODE, FIRST_INNER_NODE + i, levels.degree * capacity);
        pf_forge_arc(forge, end - width + i, SINK_NODE, levels.degree * capacity);
    }
    for (int64_t i = 0; i < tails && !forge->status; i++) {
        int64_t tail = FIRST_INNER_NODE + i;
        int64_t window_start = levels.aligned ? tail - i % width + width : tail + 1;
        pf_sample(&forge->dice, forge->pool, (uint32_t)levels.window, (uint32_t)levels.degree);
        for (int64_t j = 0; j < levels.degree; j++) {
            int64_t head = window_start + forge->pool[j];
            if (head < end)
                pf_forge_arc(forge, tail, head, pf_roll(&forge->dice, 1, capacity));
        }
    }
}

static void add_random_levels(Forge *forge, const Shape *shape, int64_t width, int64_t depth) {
    int64_t degree = given_or(shape->degree, width < 3 ? width : 3);
    if (degree > width)
        forge->status = pf_fail(forge->error, PFLOW_INVALID,
                                "a degree of %lld needs levels at least that wide, not %lld",
                                (long long)degree, (long long)width);
    else
        add_levels(forge, (Levels){width, depth, degree, .window = width, .aligned = true},
                   shape->capacity);
}

void pf_generate_rlg_long(Forge *forge, const Shape *shape) {
    int64_t width = given_or(shape->width, 64);
    add_random_levels(forge, shape, width, given_or(shape->depth, shape->nodes / width));
}

void pf_generate_rlg_wide(Forge *forge, const Shape *shape) {
    int64_t depth = given_or(shape->depth, 64);
    add_random_levels(forge, shape, given_or(shape->width, shape->nodes / depth), depth);
}

void pf_generate_line(Forge *forge, const Shape *shape) {
    int64_t width = given_or(shape->width, 4);
    int64_t depth = given_or(shape->depth, shape->nodes / width);
    int64_t degree = given_or(shape->degree, pf_nearest_root(width * depth / 16, 2));
    add_levels(forge, (Levels){width, depth, degree, .window = width * degree, .aligned = false},
               shape->capacity);
}

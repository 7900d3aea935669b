/* Each shape leads a solver down other paths: regular ones into the store with implicit neighbours,
 * long ones into deep trees and many rounds, rings into flow cycles, hubs into contended roots. */
#include "support/shapes.h"

static void join(Records *edges, uint32_t nodes, int64_t tail, int64_t head) {
    if (0 <= tail && tail < nodes && 0 <= head && head < nodes)
        records_add(edges, (Record){.tail = (pflow_node)tail, .head = (pflow_node)head});
}

/* The side of a square or cube of about that many nodes, at times much shorter. */
static uint32_t draw_side(Random *random, uint32_t nodes, int dimensions) {
    uint32_t side = 1;
    while (side * side * (dimensions == 3 ? side : 1) < nodes)
        side++;
    return random_between(random, random_percent(random, 25) ? 1 : side / 2 + 1, side + 1);
}

static void draw_sparse(Random *random, uint32_t nodes, Records *edges) {
    for (uint32_t left = random_below(random, 4 * nodes + 1); left > 0; left--) {
        uint32_t tail = random_below(random, nodes);
        join(edges, nodes, tail, random_below(random, nodes));
    }
}

/* At most 100 nodes are all joined; any others hang on to them. */
static void draw_dense(Random *random, uint32_t nodes, Records *edges) {
    uint32_t core = nodes < 100 ? nodes : 100;
    for (uint32_t tail = 0; tail < core; tail++)
        for (uint32_t head = tail + 1; head < core; head++)
            join(edges, nodes, tail, head);
    for (uint32_t node = core; node < nodes; node++)
        join(edges, nodes, random_below(random, core), node);
}

static void draw_path(Random *random, uint32_t nodes, Records *edges) {
    uint32_t shortcuts = random_percent(random, 50) ? 0 : 10;
    for (uint32_t node = 0; node < nodes; node++) {
        join(edges, nodes, node, node + 1);
        if (random_percent(random, shortcuts))
            join(edges, nodes, node, node + random_between(random, 2, 20));
    }
}

static void draw_tree(Random *random, uint32_t nodes, Records *edges) {
    uint32_t reach = random_between(random, 2, 12);
    for (uint32_t node = 0; node < nodes; node++)
        join(edges, nodes, node, node + random_between(random, 1, reach));
}

static void draw_hubs(Random *random, uint32_t nodes, Records *edges) {
    for (uint32_t hubs = random_between(random, 1, 3); hubs > 0; hubs--) {
        uint32_t hub = random_below(random, nodes);
        for (uint32_t node = 0; node < nodes; node++)
            join(edges, nodes, node < hub ? node : hub, node < hub ? hub : node);
    }
}

static void draw_rings(Random *random, uint32_t nodes, Records *edges) {
    for (uint32_t first = 0; first < nodes; first += random_between(random, 1, 4)) {
        uint32_t stride = random_between(random, 1, 3), length = random_between(random, 2, 7);
        for (uint32_t i = 0; i < length; i++)
            join(edges, nodes, first + i * stride, first + (i + 1) % length * stride);
    }
}

static void draw_layers(Random *random, uint32_t nodes, Records *edges) {
    uint32_t width = draw_side(random, nodes, 2), degree = random_between(random, 1, 4);
    for (uint32_t node = 0; node < nodes; node++)
        for (uint32_t i = 0; i < degree; i++)
            join(edges, nodes, node, (node / width + 1) * width + random_below(random, width));
}

static void draw_bipartite(Random *random, uint32_t nodes, Records *edges) {
    for (uint32_t node = 0; node < nodes / 2; node++)
        for (uint32_t left = random_between(random, 1, 4); left > 0; left--)
            join(edges, nodes, node, random_between(random, nodes / 2, nodes - 1));
}

static void draw_islands(Random *random, uint32_t nodes, Records *edges) {
    uint32_t size = random_between(random, 2, nodes / 3 + 2);
    for (uint32_t node = 0; node < nodes; node++)
        for (int i = 0; i < 2; i++)
            join(edges, nodes, node, node / size * size + random_below(random, size));
}

/* Joins each cell of a box to those of its neighbours that come after it and differ from it in at
 * most `reach` coordinates. The last plane may be incomplete. */
static void draw_box(uint32_t nodes, int64_t width, int64_t height, int reach, Records *edges) {
    for (int64_t node = 0; node < nodes; node++) {
        for (int neighbour = 14; neighbour < 27; neighbour++) {
            int dx = neighbour % 3 - 1, dy = neighbour / 3 % 3 - 1, dz = neighbour / 9 - 1;
            int64_t x = node % width + dx, y = node / width % height + dy;
            if (dx * dx + dy * dy + dz * dz <= reach && 0 <= x && x < width && 0 <= y && y < height)
                join(edges, nodes, node, node + dx + width * (dy + height * dz));
        }
    }
}

static void draw_grid_2d(Random *random, uint32_t nodes, Records *edges) {
    uint32_t width = draw_side(random, nodes, 2);
    draw_box(nodes, width, nodes, (int)random_between(random, 1, 2), edges);
}

static void draw_grid_3d(Random *random, uint32_t nodes, Records *edges) {
    uint32_t width = draw_side(random, nodes, 3), height = draw_side(random, nodes, 3);
    int reach = random_percent(random, 70) ? 1 : (int)random_between(random, 2, 3);
    draw_box(nodes, width, height, reach, edges);
}

/* A few offsets of either sign, listed node by node or offset by offset; some wrap around. */
static void draw_stencil(Random *random, uint32_t nodes, Records *edges) {
    int64_t offsets[40];
    uint32_t count = random_between(random, 1, nodes < 1000 && random_percent(random, 15) ? 40 : 6);
    for (uint32_t i = 0; i < count; i++) {
        offsets[i] = random_between(random, 1, i == 0 ? 2 : nodes / 4 + 1);
        offsets[i] *= random_percent(random, 30) ? -1 : 1;
    }
    bool by_node = random_percent(random, 60), wraps = random_percent(random, 25);
    for (uint32_t i = 0; i < nodes * count; i++) {
        int64_t tail = by_node ? i / count : i % nodes;
        int64_t head = tail + offsets[by_node ? i % count : i / nodes];
        join(edges, nodes, tail, wraps ? (head + nodes) % nodes : head);
    }
}

/* A block of a mine needs the three above it. */
static void draw_pit(Random *random, uint32_t nodes, Records *edges) {
    int64_t width = draw_side(random, nodes, 2);
    for (int64_t node = 0; node < nodes; node++)
        for (int64_t x = node % width - 1; x <= node % width + 1; x++)
            if (0 <= x && x < width)
                join(edges, nodes, node, (node / width + 1) * width + x);
}

/* Square frames, each joined to the next at random. */
static void draw_frames(Random *random, uint32_t nodes, Records *edges) {
    uint32_t side = draw_side(random, nodes, 3), frame = side * side;
    for (uint32_t node = 0; node < nodes; node++) {
        if ((node + 1) % side != 0)
            join(edges, nodes, node, node + 1);
        if (node % frame + side < frame)
            join(edges, nodes, node, node + side);
        join(edges, nodes, node, (node / frame + 1) * frame + random_below(random, frame));
    }
}

const Shape *random_shape(Random *random) {
    static const Shape shapes[] = {
        {"sparse", draw_sparse, false},   {"dense", draw_dense, false},
        {"path", draw_path, false},       {"tree", draw_tree, false},
        {"hubs", draw_hubs, false},       {"rings", draw_rings, false},
        {"layers", draw_layers, false},   {"bipartite", draw_bipartite, false},
        {"islands", draw_islands, false}, {"frames", draw_frames, false},
        {"closure", draw_sparse, true},   {"pit", draw_pit, true},
    };
    static const Shape regular[] = {
        {"2D grid", draw_grid_2d, false},
        {"3D grid", draw_grid_3d, false},
        {"stencil", draw_stencil, false},
    };
    if (random_percent(random, 40))
        return &regular[random_below(random, sizeof regular / sizeof *regular)];
    return &shapes[random_below(random, sizeof shapes / sizeof *shapes)];
}

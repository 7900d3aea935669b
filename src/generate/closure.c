/* Random closure problems as minimum cuts. Some nodes get a weight, which joins them to a
 * terminal; every ordered pair of nodes has the same chance of an arc that no cut can afford. */
#include "generate/families.h"

/* Returns the sum of the positive weights. */
static int64_t add_weights(Forge *forge, const Shape *shape) {
    Gaps gaps = pf_gaps(shape->weighted);
    int64_t total = 0;
    for (uint64_t node = pf_roll_gap(&forge->dice, &gaps);
         node < (uint64_t)shape->nodes && !forge->status;
         node += 1 + pf_roll_gap(&forge->dice, &gaps)) {
        int64_t weight = pf_roll(&forge->dice, -shape->capacity, shape->capacity);
        pf_forge_weight(forge, FIRST_INNER_NODE + (int64_t)node, weight);
        total += weight > 0 ? weight : 0;
    }
    return total;
}

static void add_precedences(Forge *forge, const Shape *shape, int64_t capacity) {
    Gaps gaps = pf_gaps(shape->density);
    int64_t others = shape->nodes - 1;
    for (uint64_t pair = pf_roll_gap(&forge->dice, &gaps);
         pair < (uint64_t)(shape->nodes * others) && !forge->status;
         pair += 1 + pf_roll_gap(&forge->dice, &gaps)) {
        int64_t tail = (int64_t)pair / others;
        int64_t other = (int64_t)pair % others;
        int64_t head = other < tail ? other : other + 1;
        pf_forge_arc(forge, FIRST_INNER_NODE + tail, FIRST_INNER_NODE + head, capacity);
    }
}

void pf_generate_closure(Forge *forge, const Shape *shape) {
    double nodes = (double)shape->nodes;
    double arcs = nodes * ((nodes - 1) * shape->density + shape->weighted);
    if (pf_forge_begin(forge, FIRST_INNER_NODE + shape->nodes, (Wide)arcs))
        add_precedences(forge, shape, add_weights(forge, shape) + 1);
}

/* Splay trees, each of which holds a sequence of knots and knows their least values.
 *
 * A knot that stands for an edge has a residual capacity each way. Reversing a sequence and sending
 * flow along it take constant time: the top knot notes them, and passes them on when it is entered.
 * Every other operation takes amortised O(log n). */
#ifndef PFLOW_CLASSIC_SPLAY_H
#define PFLOW_CLASSIC_SPLAY_H

#include "classic/graph.h"

/* Above every residual capacity: the value of a knot that has none. */
#define NO_VALUE ((Capacity)(WIDE_INFINITE >> (128 - CAPACITY_BITS)))

enum { BEFORE, AFTER }; /* a child's place in the sequence */
enum { UP, DOWN };      /* toward the beginning of the sequence, and toward its end */

typedef struct Knot {
    struct Knot *children[2];
    struct Knot *parent; /* at the top of a tree it is NULL, or a link of the tree's user */
    Capacity values[2], least[2];
    Capacity unsent; /* flow up that the children have yet to see */
    uint32_t halves[2];
    bool is_flipped; /* the children have yet to be reversed */
} Knot;

static inline Knot lone_knot(Capacity up, Capacity down) {
    return (Knot){.values = {up, down}, .least = {up, down}};
}

static inline void flip_knots(Knot *top) {
    *top = (Knot){.children = {top->children[AFTER], top->children[BEFORE]},
                  .parent = top->parent,
                  .values = {top->values[DOWN], top->values[UP]},
                  .least = {top->least[DOWN], top->least[UP]},
                  .unsent = -top->unsent,
                  .halves = {top->halves[DOWN], top->halves[UP]},
                  .is_flipped = !top->is_flipped};
}

static inline void send_through_knots(Knot *top, Capacity amount) {
    if (top->least[UP] == NO_VALUE)
        return;
    if (top->values[UP] != NO_VALUE) {
        top->values[UP] -= amount;
        top->values[DOWN] += amount;
    }
    top->least[UP] -= amount;
    top->least[DOWN] += amount;
    top->unsent += amount;
}

static void enter_knot(Knot *knot) {
    for (int side = BEFORE; side <= AFTER; side++) {
        Knot *child = knot->children[side];
        if (child && knot->is_flipped)
            flip_knots(child);
        if (child && knot->unsent != 0)
            send_through_knots(child, knot->unsent);
    }
    knot->is_flipped = false;
    knot->unsent = 0;
}

/* Gives an entered knot a child, or none. The former child keeps its `parent`. */
static void adopt_knot(Knot *knot, int side, Knot *child) {
    knot->children[side] = child;
    if (child)
        child->parent = knot;
    const Knot *before = knot->children[BEFORE], *after = knot->children[AFTER];
    for (int way = UP; way <= DOWN; way++) {
        Capacity least = lesser(knot->values[way], before ? before->least[way] : NO_VALUE);
        knot->least[way] = lesser(least, after ? after->least[way] : NO_VALUE);
    }
}

/* Makes one side of a top knot a sequence of its own. */
static void sever_knots(Knot *top, int side) {
    if (top->children[side])
        top->children[side]->parent = NULL;
    adopt_knot(top, side, NULL);
}

static inline bool is_top(const Knot *knot) {
    const Knot *parent = knot->parent;
    return !parent || (parent->children[BEFORE] != knot && parent->children[AFTER] != knot);
}

static inline int side_of(const Knot *knot) {
    return knot->parent->children[AFTER] == knot;
}

static void rotate_knot(Knot *knot) {
    Knot *parent = knot->parent;
    int side = side_of(knot);
    if (!is_top(parent))
        parent->parent->children[side_of(parent)] = knot;
    knot->parent = parent->parent;
    adopt_knot(parent, side, knot->children[!side]);
    adopt_knot(knot, !side, parent);
}

/* Brings a knot to the top of its tree, entered. */
static void splay(Knot *knot) {
    while (!is_top(knot)) {
        Knot *parent = knot->parent;
        bool has_grandparent = !is_top(parent);
        if (has_grandparent)
            enter_knot(parent->parent);
        enter_knot(parent);
        enter_knot(knot);
        if (has_grandparent)
            rotate_knot(side_of(knot) == side_of(parent) ? parent : knot);
        rotate_knot(knot);
    }
    enter_knot(knot);
}

/* Splays the last knot whose value up is below `bound`. There must be one. */
static Knot *last_knot_below(Knot *top, Capacity bound) {
    for (Knot *knot = top;;) {
        enter_knot(knot);
        Knot *after = knot->children[AFTER];
        if (after && after->least[UP] < bound) {
            knot = after;
        } else if (knot->values[UP] < bound) {
            splay(knot);
            return knot;
        } else {
            knot = knot->children[BEFORE];
        }
    }
}

#endif

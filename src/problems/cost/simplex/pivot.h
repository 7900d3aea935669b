/* One pivot: an arc enters the tree, flow goes around the cycle that it closes, and an arc that
 * blocks the cycle leaves.
 *
 * Of the arcs that block, the last one after the apex leaves. Then every node can still send flow
 * up to the root, and so degenerate pivots cannot cycle (Cunningham's strongly feasible trees). */
#ifndef PFLOW_PROBLEMS_COST_SIMPLEX_PIVOT_H
#define PFLOW_PROBLEMS_COST_SIMPLEX_PIVOT_H

#include "problems/cost/simplex/tree.h"

/* Flow comes down from the apex to the entering arc's tail, and goes up again from its head. */
typedef struct Cycle {
    Place apex;
    Place blocked; /* the node below the arc that leaves; NONE if that is the entering arc */
    bool going_up; /* where the cycle meets it */
    Number amount;
} Cycle;

static inline Cycle find_cycle(const Twig *twigs, Candidate arc, Number capacity) {
    Place tail = arc.tail, head = arc.head, least_down = NONE, least_up = NONE;
    Number down = capacity, up = LARGEST;
    while (tail != head) {
        if (twigs[tail].size < twigs[head].size) {
            least_down = twigs[tail].down < down ? tail : least_down;
            down = twigs[tail].down < down ? twigs[tail].down : down;
            tail = twigs[tail].parent;
        } else {
            least_up = twigs[head].up <= up ? head : least_up;
            up = twigs[head].up <= up ? twigs[head].up : up;
            head = twigs[head].parent;
        }
    }
    return up <= down ? (Cycle){tail, least_up, true, up} : (Cycle){tail, least_down, false, down};
}

static inline void send_up(Twig *twigs, Place node, Place apex, Number amount) {
    for (; node != apex; node = twigs[node].parent) {
        twigs[node].up -= amount;
        twigs[node].down += amount;
    }
}

/* The arc that has just been saturated in the direction of `half` takes a slot of the shortlist,
 * with its other direction. An artificial arc is empty when it leaves, and never comes back. */
static inline void retire(Simplex *simplex, size_t slot, Half half, Candidate arc) {
    Shortlist *list = &simplex->shortlist;
    if (half / 2 == NONE / 2) {
        list->candidates[slot] = (Candidate){0};
        list->halves[slot] = NONE;
        return;
    }
    list->candidates[slot] = (Candidate){arc.head, arc.tail, -arc.cost};
    list->halves[slot] = half ^ 1;
}

static inline void retire_tree_arc(Simplex *simplex, size_t slot, Cycle cycle) {
    const Tree *tree = &simplex->tree;
    Place child = cycle.blocked, parent = tree->twigs[child].parent;
    Half upward = tree->labels[child].upward;
    Number cost = (Number)(tree->potentials[parent] - tree->potentials[child]);
    if (cycle.going_up)
        retire(simplex, slot, upward, (Candidate){child, parent, cost});
    else
        retire(simplex, slot, upward ^ 1, (Candidate){parent, child, -cost});
}

/* False, with nothing changed, if no arc blocks the cycle. */
static bool pivot(Simplex *simplex, size_t slot) {
    const Tree *tree = &simplex->tree;
    Candidate arc = simplex->shortlist.candidates[slot];
    Half half = simplex->shortlist.halves[slot];
    Number capacity = simplex->capacities[half / 2];
    Cycle cycle = find_cycle(tree->twigs, arc, capacity);
    if (cycle.amount >= FINITE_BELOW)
        return false;
    simplex->counters.pivots++;
    simplex->counters.degenerate_pivots += cycle.amount == 0;
    if (cycle.amount > 0) {
        send_up(tree->twigs, arc.tail, cycle.apex, -cycle.amount);
        send_up(tree->twigs, arc.head, cycle.apex, cycle.amount);
    }
    if (cycle.blocked == NONE) {
        retire(simplex, slot, half, arc);
        return true;
    }
    retire_tree_arc(simplex, slot, cycle);

    Place top = cycle.going_up ? arc.head : arc.tail, parent = arc.head ^ arc.tail ^ top;
    Number slack = reduced_cost(tree->potentials, arc), left = capacity - cycle.amount;
    cut_off(tree, cycle.blocked, cycle.apex);
    invert_stem(tree, top, cycle.blocked);
    hang(tree, top, parent, cycle.apex);
    tree->labels[top].upward = half ^ cycle.going_up;
    tree->twigs[top].up = cycle.going_up ? cycle.amount : left;
    tree->twigs[top].down = cycle.going_up ? left : cycle.amount;
    simplex->counters.potential_updates +=
        shift_potentials(tree, top, cycle.going_up ? slack : -slack);
    return true;
}

#endif

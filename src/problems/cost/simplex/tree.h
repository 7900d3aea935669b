/* The spanning tree, threaded in preorder. A subtree is a stretch of the thread. */
#ifndef PFLOW_PROBLEMS_COST_SIMPLEX_TREE_H
#define PFLOW_PROBLEMS_COST_SIMPLEX_TREE_H

#include "problems/cost/simplex/state.h"

static inline void join(const Tree *tree, Place first, Place second) {
    tree->next[first] = second;
    tree->previous[second] = first;
}

/* The subtrees from `node` upward that ended in `old` now end in `end`. */
static inline void move_ends(const Tree *tree, Place node, Place old, Place end) {
    for (; node != NONE && tree->labels[node].last == old; node = tree->twigs[node].parent)
        tree->labels[node].last = end;
}

static inline void add_to_sizes(const Tree *tree, Place node, Place apex, uint32_t change) {
    for (; node != apex; node = tree->twigs[node].parent)
        tree->twigs[node].size += change;
}

/* Takes the subtree of `top` out of the thread. Sizes from `apex` upward stay as they are. */
static void cut_off(const Tree *tree, Place top, Place apex) {
    Place before = tree->previous[top], last = tree->labels[top].last;
    Twig twig = tree->twigs[top];
    join(tree, before, tree->next[last]);
    move_ends(tree, twig.parent, last, before);
    add_to_sizes(tree, twig.parent, apex, -twig.size);
}

/* Makes `node` the top of a subtree that was cut off, by inverting its path to the old `top`. Each
 * node of that stem follows its former child, with what is left of its subtree. */
static void invert_stem(const Tree *tree, Place node, Place top) {
    uint32_t whole = tree->twigs[top].size;
    Twig twig = tree->twigs[node];
    Label label = tree->labels[node];
    Place end = label.last, before = tree->previous[node], after = tree->next[end];
    for (Place child = node; child != top;) {
        Place parent = twig.parent;
        Twig parent_twig = tree->twigs[parent];
        Label parent_label = tree->labels[parent];
        Place before_parent = tree->previous[parent];
        join(tree, end, parent);
        end = before;
        before = before_parent;
        if (parent_label.last != label.last) {
            Place beyond = tree->next[parent_label.last];
            join(tree, end, after);
            end = parent_label.last;
            after = beyond;
        }
        tree->twigs[parent] = (Twig){child, whole - twig.size, twig.down, twig.up};
        tree->labels[parent].upward = label.upward ^ 1;
        child = parent;
        twig = parent_twig;
        label = parent_label;
    }
    tree->twigs[node].size = whole;
    for (; top != node; top = tree->twigs[top].parent)
        tree->labels[top].last = end;
    tree->labels[node].last = end;
}

/* Threads the subtree of `top` in as the first child of `parent`. */
static void hang(const Tree *tree, Place top, Place parent, Place apex) {
    Place end = tree->labels[top].last;
    tree->twigs[top].parent = parent;
    join(tree, end, tree->next[parent]);
    join(tree, parent, top);
    move_ends(tree, parent, parent, end);
    add_to_sizes(tree, parent, apex, tree->twigs[top].size);
}

/* Adds to the potentials of a subtree, or takes from all others if they are fewer. Each step waits
 * for memory, so the stretch is walked from both ends at once. Returns its length. */
static uint32_t shift_potentials(const Tree *tree, Place top, Number change) {
    uint32_t count = tree->twigs[top].size, others = tree->twigs[ROOT].size - count;
    const Place *next = tree->next, *previous = tree->previous;
    Potential *potentials = tree->potentials;
    Place first = top, last = tree->labels[top].last;
    if (others < count) {
        first = next[last];
        last = previous[top];
        count = others;
        change = -change;
    }
    for (uint32_t left = count / 2; left > 0; left--, first = next[first], last = previous[last]) {
        potentials[first] += (Potential)change;
        potentials[last] += (Potential)change;
    }
    if (count % 2)
        potentials[first] += (Potential)change;
    return count;
}

/* Turns `next` into the place of each node in a preorder that has the largest child first. */
static void plan_places(const Tree *old, uint32_t places, Place *order, Family *families) {
    for (Place i = 0, node = ROOT; i < places; i++, node = old->next[node]) {
        order[i] = node;
        families[node].largest = 0;
        Twig twig = old->twigs[node];
        if (i > 0 && twig.size > families[twig.parent].largest)
            families[twig.parent].largest = twig.size;
    }
    Place *moved = old->next;
    moved[ROOT] = ROOT;
    families[ROOT].vacant = 1 + families[ROOT].largest;
    for (Place i = 1; i < places; i++) {
        Place node = order[i];
        Twig twig = old->twigs[node];
        Family *parent = &families[twig.parent];
        bool is_first = twig.size == parent->largest;
        moved[node] = is_first ? moved[twig.parent] + 1 : parent->vacant;
        parent->largest = is_first ? 0 : parent->largest;
        parent->vacant += is_first ? 0 : twig.size;
        families[node].vacant = moved[node] + 1 + families[node].largest;
    }
}

/* Renumbers the nodes, so that the thread and the long paths run straight through memory. Of the
 * old tree's order it reads only `next`, which must reach each parent before its children. */
static void straighten(Simplex *simplex) {
    const Tree old = simplex->tree, tree = simplex->spare;
    uint32_t places = simplex->places;
    plan_places(&old, places, tree.next, simplex->families);
    const Place *moved = old.next;
    for (Place from = 0; from < places; from++) {
        Place place = moved[from];
        Twig twig = old.twigs[from];
        Label label = old.labels[from];
        twig.parent = place == ROOT ? NONE : moved[twig.parent];
        label.last = place + twig.size - 1;
        tree.twigs[place] = twig;
        tree.labels[place] = label;
        tree.previous[from] = (from == ROOT ? places : from) - 1;
        tree.next[from] = from + 1 == places ? ROOT : from + 1;
        tree.potentials[place] = simplex->potential_of[label.node] = old.potentials[from];
        simplex->place_of[label.node] = place;
    }
    for (size_t slot = 0; slot < simplex->shortlist.count; slot++) {
        Candidate *arc = &simplex->shortlist.candidates[slot];
        *arc = (Candidate){moved[arc->tail], moved[arc->head], arc->cost};
    }
    simplex->tree = tree;
    simplex->spare = old;
}

#endif

/* Mergers and relabels: the monotone pseudoflow algorithm (Chandran and Hochbaum, 2009), lowest
 * label first, on arcs that a pattern implies.
 *
 * The locks are those of docs/architecture.md. Only the thread that holds a root may touch the
 * knots of its branch or change their labels; anyone may peek at labels and parents. The exception
 * is a strong root's `sibling`, which belongs to the one thread that has queued it. No thread waits
 * while it holds a lock. */
#include "problems/closure/mine.h"

enum { ROOTS_BETWEEN_CHECKS = 1024 };

/* ---- Queues ---- */

static inline void enqueue(const Mine *mine, Digger *digger, Cell root) {
    Label label = peek(&mine->labels[root]);
    if (label == OUT) {
        bit_set(mine->stranded, root, mine->shared);
        return;
    }
    if (label >= mine->ceiling) {
        rest(mine, digger, root);
        return;
    }
    Level *level = &digger->levels[label];
    mine->knots[root].sibling = NO_CELL;
    *(level->first ? &mine->knots[level->last].sibling : &level->first) = root;
    level->last = root;
    digger->lowest = label < digger->lowest ? label : digger->lowest;
}

static inline Cell dequeue(const Mine *mine, Digger *digger) {
    for (; digger->lowest < mine->ceiling; digger->lowest++) {
        Level *level = &digger->levels[digger->lowest];
        Cell root = level->first;
        if (root) {
            level->first = mine->knots[root].sibling;
            return root;
        }
    }
    return NO_CELL;
}

/* ---- Locks ---- */

static inline bool try_lock(const Mine *mine, Digger *digger, Cell root) {
    Cell expected = ROOT_FREE;
    if (!mine->shared)
        return true;
    digger->counters.lock_attempts++;
    if (seize(&mine->knots[root].parent, &expected, ROOT_HELD))
        return true;
    digger->counters.lock_failures++;
    return false;
}

static inline void unlock(const Mine *mine, Cell root) {
    publish(&mine->knots[root].parent, ROOT_FREE);
}

static inline Cell root_of(const Mine *mine, Cell cell) {
    for (Cell parent; (parent = peek(&mine->knots[cell].parent)) >= FIRST_CELL;)
        cell = parent;
    return cell;
}

/* Walks to the root, tries its lock, and walks again to confirm. */
static inline bool try_hold_branch(const Mine *mine, Digger *digger, Cell cell) {
    if (!mine->shared)
        return true;
    Cell root = root_of(mine, cell);
    if (!try_lock(mine, digger, root))
        return false;
    if (root_of(mine, cell) == root)
        return true;
    unlock(mine, root);
    return false;
}

/* ---- The forest ---- */

static inline void hang(const Mine *mine, Cell root, Cell parent, Wide flow) {
    set_amount(mine, root, flow);
    mine->knots[root].sibling = mine->knots[parent].child;
    mine->knots[parent].child = root;
    poke(&mine->knots[root].parent, parent);
}

/* Makes a child a held root. */
static inline void detach(const Mine *mine, Cell child, Cell parent) {
    Cell *link = &mine->knots[parent].child;
    while (*link != child)
        link = &mine->knots[*link].sibling;
    *link = mine->knots[child].sibling;
    poke(&mine->knots[child].parent, ROOT_HELD);
}

/* Lets go of a root that an arc without flow has cut off, with the excess that did not pass. */
static inline void split(const Mine *mine, Digger *digger, Cell root, Wide excess) {
    digger->counters.splits++;
    set_amount(mine, root, excess);
    if (excess > 0)
        enqueue(mine, digger, root);
    unlock(mine, root);
}

static inline void relabel(const Mine *mine, Digger *digger, Cell cell, Label label) {
    poke(&mine->labels[cell], label + 1);
    mine->knots[cell].descent = NO_CELL;
    digger->levels[label].blocks--;
    digger->levels[label + 1].blocks++;
    digger->counters.relabels++;
}

/* Pushes excess from a block of a held branch to the root, and lets go of the branch. */
static inline void push_to_root(const Mine *mine, Digger *digger, Cell cell, Wide excess) {
    for (Cell parent; (parent = peek(&mine->knots[cell].parent)) >= FIRST_CELL; cell = parent) {
        Wide flow = amount_at(mine, cell);
        digger->counters.pushes++;
        if (parent > cell || flow > excess) {
            set_amount(mine, cell, parent > cell ? flow + excess : flow - excess);
        } else {
            detach(mine, cell, parent);
            split(mine, digger, cell, excess - flow);
            excess = flow;
        }
    }
    Wide before = amount_at(mine, cell), after = before + excess;
    set_amount(mine, cell, after);
    if (before < 0 && after >= 0)
        relabel(mine, digger, cell, DEFICIT);
    if (before <= 0 && after > 0)
        enqueue(mine, digger, cell);
    unlock(mine, cell);
}

/* Carries a root's excess down the path of the search, which is inverted, and hangs the tip from
 * the target. The lock travels with the excess, so the parents form a forest at every moment. */
static inline void merge(const Mine *mine, Digger *digger, Cell root, Cell tip, Cell target) {
    Wide excess = amount_at(mine, root);
    digger->counters.mergers++;
    for (Cell child; root != tip; root = child) {
        child = mine->knots[root].descent;
        Wide flow = amount_at(mine, child);
        detach(mine, child, root);
        digger->counters.pushes++;
        if (child > root || flow > excess) {
            hang(mine, root, child, child > root ? flow + excess : flow - excess);
        } else {
            split(mine, digger, root, excess - flow);
            excess = flow;
        }
    }
    hang(mine, tip, target, excess);
    digger->counters.pushes++;
    push_to_root(mine, digger, target, excess);
}

/* ---- Searching a branch ---- */

/* A block that this one requires and that has the label. Down arcs need no look: those that have
 * flow are in the forest. */
static inline Cell find_target(const Mine *mine, Digger *digger, Cell cell, Label label) {
    const _Atomic Label *labels = mine->labels + cell;
    const uint32_t *steps = mine->steps;
    size_t count = mine->pattern->count;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++)
        if (peek(&labels[steps[i]]) == label) {
            digger->counters.arc_scans += i + 1;
            return cell + steps[i];
        }
    digger->counters.arc_scans += count;
    return NO_CELL;
}

/* Relabels the tip, and the blocks that it hangs from, until one has a child with the label left.
 * Returns that child, or NO_CELL once the root is relabeled. */
static inline Cell next_tip(const Mine *mine, Digger *digger, Cell root, Cell tip, Label label) {
    Knot *knots = mine->knots;
    for (Cell child = knots[tip].child;; tip = peek(&knots[tip].parent)) {
        while (child && peek(&mine->labels[child]) != label)
            child = knots[child].sibling;
        if (child)
            return knots[tip].descent = child;
        relabel(mine, digger, tip, label);
        if (tip == root)
            return NO_CELL;
        child = knots[tip].sibling;
    }
}

/* Merges or relabels a strong root. False if a lock stood in the way. */
static inline bool process(const Mine *mine, Digger *digger, Cell root) {
    if (!try_lock(mine, digger, root))
        return false;
    Label label = peek(&mine->labels[root]);
    for (Cell tip = root; tip; tip = next_tip(mine, digger, root, tip, label)) {
        Cell target =
            mine->knots[tip].descent ? NO_CELL : find_target(mine, digger, tip, label - 1);
        if (!target)
            continue;
        if (try_hold_branch(mine, digger, target)) {
            if (peek(&mine->labels[target]) == label - 1) {
                merge(mine, digger, root, tip, target);
                return true;
            }
            unlock(mine, root_of(mine, target));
        }
        unlock(mine, root);
        return false;
    }
    enqueue(mine, digger, root);
    unlock(mine, root);
    return true;
}

/* ---- A band ---- */

/* Empties the queues. False if the run is cancelled. */
static bool drain(const Mine *shared, Digger *digger) {
    const Mine mine = *shared; /* a copy, which no store can be taken to change */
    for (Cell root; (root = dequeue(&mine, digger));) {
        if (!process(&mine, digger, root)) {
            mine.knots[root].sibling = digger->hindered;
            digger->hindered = root;
        }
        if (++digger->counters.steps % ROOTS_BETWEEN_CHECKS == 0 && pf_watch_cancelled(mine.watch))
            return false;
    }
    return true;
}

static bool retry_hindered(const Mine *mine, Digger *digger) {
    for (Cell root; (root = digger->hindered);) {
        digger->hindered = mine->knots[root].sibling;
        enqueue(mine, digger, root);
    }
    return drain(mine, digger);
}

/* The upper planes go first: their excess has the shorter way. */
void pf_mine_climb(const Mine *mine, Digger *digger, size_t first_word, size_t end_word) {
    for (size_t z = mine->nz; z-- > 0;) {
        size_t base = z * (mine->plane / WORD_BITS);
        for (size_t index = base + first_word; index < base + end_word; index++) {
            for (Word *word = &mine->waiting[index]; *word;)
                enqueue(mine, digger, (Cell)next_node(index, word));
        }
        if (!retry_hindered(mine, digger))
            return;
    }
    for (unsigned attempts = 0; digger->hindered && retry_hindered(mine, digger);)
        back_off(&attempts);
}

void pf_mine_deposit(const Mine *mine, Digger *digger, Cell cell, Wide amount) {
    for (unsigned attempts = 0; !try_hold_branch(mine, digger, cell);)
        back_off(&attempts);
    push_to_root(mine, digger, cell, amount);
}

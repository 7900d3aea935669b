/* Processing a strong branch, as the monotone pseudoflow algorithm does (Chandran and Hochbaum,
 * section 4.3): search the nodes that share the root's label, depth first, for an arc to the label
 * below. Merge there; or relabel each node once it and its children have none. */
#ifndef PFLOW_PSEUDOFLOW_BRANCH_H
#define PFLOW_PSEUDOFLOW_BRANCH_H

#include "pseudoflow/merger.h"
#include "pseudoflow/scan.h"

static inline void set_climb(Worker *worker, unsigned climb) {
    unsigned reach = climb * worker->engine->tuning.reach / 4;
    worker->climb = climb;
    worker->reach = reach < MOST_CLIMB ? reach : MOST_CLIMB;
}

static void book_work(Worker *worker) {
    Engine *engine = worker->engine;
    uint64_t work = worker->counters.relabels + worker->counters.pushes - worker->booked;
    worker->booked += work;
    if (bump(&engine->pace.round_work, work) + work > engine->pace.budget)
        set_climb(worker, engine->pace.safe_climb);
}

static inline void relabel(Worker *worker, Node *node, uint32_t label) {
    poke(&node->label, label + 1);
    node->cursor = 0;
    node->marks = (uint8_t)((node->marks & MARK_CLIMB) + 1);
    if (++worker->counters.relabels % 1024 == 0)
        book_work(worker);
}

/* Works on the branch of a held strong root until its excess has left, or it has climbed as far
 * as the round allows. Returns the root that has the excess, unlocked, if a lock stood in the way;
 * or else NO_NODE. */
static Id process_branch(Worker *worker, Id root) {
    const Store store = worker->store;
    uint32_t label = peek(&store.nodes[root].label);
    enum { REMEMBERED = 32 };
    Prospects trail[REMEMBERED + 1];
    size_t depth = 0;
    trail[0].known = false;
    for (Id tip = root; !must_stop(worker);) {
        Node *node = &store.nodes[tip];
        Fan fan = fan_of(&store, tip);
        trail[REMEMBERED].known = false;
        Finding finding =
            scan(worker, &store, fan, label, &trail[depth < REMEMBERED ? depth : REMEMBERED]);
        if (finding == FOUND_CHILD) {
            tip = head_at(fan, node->cursor);
            depth++;
            trail[depth < REMEMBERED ? depth : REMEMBERED].known = false;
        } else if (finding == FOUND_MERGER) {
            Claim claim = claim_target(worker, head_at(fan, node->cursor), label - 1);
            if (claim == CLAIM_BUSY) {
                unlock(worker, &store.nodes[root]);
                return root;
            }
            if (claim != CLAIM_RISEN) {
                tip = root = merge(worker, &store, root, tip, claim);
                trail[0].known = depth == 0;
                depth = 0;
            }
            if (worker->delayed >= worker->engine->tuning.delayed ||
                worker->held_count > worker->held_room / 2 - 1)
                normalize(worker);
            if (root == NO_NODE)
                return NO_NODE;
        } else if ((node->marks & MARK_CLIMB) > worker->reach || label >= worker->ceiling) {
            break;
        } else {
            relabel(worker, node, label);
            if (tip != root) {
                tip = parent_of(&store, tip, peek(&node->link));
                depth--;
            } else if (may_climb(worker, node)) {
                label++;
                trail[0].known = false;
            } else
                break;
        }
    }
    rest(worker, root);
    unlock(worker, &store.nodes[root]);
    return NO_NODE;
}

#endif

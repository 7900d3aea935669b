/* One round of the engine: the locks and the delayed excess of src/pseudoflow, under its names.
 *
 * A thread is a state machine. A step is one access to a link or label that others may be using,
 * with the work under the thread's locks that goes with it. Each push, relabel and change of a link
 * first checks that the thread holds the node's branch, which is what makes that sound.
 *
 * Choices of policy are left open: any thread may take any queued root, normalize after any delayed
 * merger or between roots, and cut a path that it is holding. Each WITHOUT_ macro takes out one
 * safeguard, and must make a check fail. */

/* Spin quotes the assertion that fails, so each rule is a variable that stays 0. */
#define require(rule, condition) assert(rule || (condition))
hidden byte links_form_a_forest, only_roots_have_excess, branches_are_monotone,
    parents_reach_children, strong_roots_are_listed, deficits_have_label_0, labels_are_valid,
    no_excess_is_lost, no_lock_outlasts_a_round, access_is_exclusive, a_root_is_listed_once,
    mergers_go_down;

#include "events.pml"
#include "forest.pml"

mtype = {
    IDLE, SURVEY, RELABEL, REST, CLAIM, TRY_ROOT, LEAVE_ROOT, WALK, TRY_TOP, CONFIRM, LEAVE_TOP,
    BACK_OFF, HOLD_PATH, INVERT, PUSH, DELIVER, NORMALIZE
};

#define mine (LINK_HELD + _pid - 1)
#define bit_of(n) (1 << (n))

hidden byte w, word, amount;

/* ---- forest.h ---- */

inline must_hold(n) {
    w = n;
    do
    :: is_child(link[w]) -> w = parent_of(link[w])
    :: else -> break
    od;
    require(access_is_exclusive, link[w] == mine)
}

inline set_link(n, value) {
    must_hold(n);
    link[n] = value
}

inline unlock(n) {
    require(access_is_exclusive, link[n] == mine);
    link[n] = LINK_FREE
}

inline list(n, place) {
    require(a_root_is_listed_once, listed[n] == UNLISTED);
    listed[n] = place
}

inline release_root(n) {
    if
    :: excess[n] >= 0 && label[n] == 0 -> label[n] = 1
    :: else
    fi;
    if
    :: excess[n] > 0 -> list(n, (label[n] < CEILING -> QUEUED : RESTING))
    :: else
    fi;
    unlock(n)
}

/* Leaves in `amount` what the head is to receive. */
inline push(tail, head) {
    must_hold(tail);
    must_hold(head);
    amount = (excess[tail] < residual(tail, head) -> excess[tail] : residual(tail, head));
    residual(tail, head) = residual(tail, head) - amount;
    residual(head, tail) = residual(head, tail) + amount;
    excess[tail] = excess[tail] - amount
}

/* ---- scan.h and branch.h ---- */

inline take_lowest(set, n) {
    n = 0;
    do
    :: set & bit_of(n) -> break
    :: else -> n++
    od;
    set = set ^ bit_of(n)
}

/* Labels only rise, so only those that are low enough now need a step to be read in. */
inline start_survey() {
    must_hold(tip);
    admissible = 0;
    each(w) { unread = unread | (residual(tip, w) > 0 && label[w] < level -> bit_of(w) : 0) }
    at = SURVEY
}

inline scan() {
    target = 0;
    node = 0;
    if
    :: admissible -> take_lowest(admissible, target); at = CLAIM
    :: else ->
        w = 0;
        do
        :: w < NODES && !(link[w] == LINK_CHILD + tip && label[w] == level) -> w++
        :: else -> break
        od;
        if
        :: w < NODES -> tip = w; start_survey()
        :: else -> at = RELABEL
        fi
    fi
}

inline survey() {
    if
    :: unread ->
        take_lowest(unread, w);
        admissible = admissible | (label[w] == level - 1 -> bit_of(w) : 0)
    :: else
    fi;
    if
    :: unread == 0 -> scan()
    :: else
    fi
}

inline relabel() {
    must_hold(tip);
    label[tip] = level + 1;
    if
    :: tip != root -> event = a_child_is_relabeled; tip = parent_of(link[tip]); scan()
    :: tip == root && level + 1 < CEILING -> level++; start_survey()
    :: else -> at = REST
    fi
}

inline leave_branch() {
    root = NO_NODE;
    tip = 0; level = 0; admissible = 0; target = 0; node = 0; top = 0;
    working = working - (held_count == 0);
    at = IDLE
}

/* ---- normalize.h ---- */

#define held_root(n) (excess[n] > 0 -> LINK_HELD : LINK_FREE)

/* Puts a node under those of its own path, which are its descendants. */
inline hold(n, former_link) {
    w = held_count;
    do
    :: w > bottom -> held[w] = held[w - 1]; held_link[w] = held_link[w - 1]; w--
    :: else -> break
    od;
    held[bottom] = n;
    held_link[bottom] = former_link;
    held_count++
}

#ifdef WITHOUT_LABEL_CHECK
#define has_risen false
#else
#define has_risen (label[target] != level - 1)
#endif

inline branch_is_held() {
    top = 0;
    if
    :: has_risen -> event = a_held_target_has_risen; scan()
    :: else -> node = target; bottom = held_count; at = HOLD_PATH
    fi
}

inline walk() {
    if
    :: is_child(link[node]) -> node = parent_of(link[node])
    :: link[node] == mine -> event = two_mergers_share_a_normalization; branch_is_held()
    :: else -> top = node; at = TRY_TOP
    fi
}

inline try_top() {
    if
    :: link[top] == LINK_FREE ->
        link[top] = mine;
#ifndef WITHOUT_CONFIRMATION
        node = target;
#endif
        at = CONFIRM
    :: else -> event = a_branch_is_busy; at = BACK_OFF
    fi
}

inline confirm() {
    if
    :: is_child(link[node]) -> node = parent_of(link[node])
    :: !is_child(link[node]) && node == top ->
        bottom = held_count;
        hold(top, held_root(top));
        bottom = 0;
        branch_is_held()
    :: else -> event = a_confirmation_fails; at = LEAVE_TOP
    fi
}

inline end_path() {
    bottom = 0;
    node = 0;
    delayed = true;
    at = INVERT
}

inline hold_path() {
    word = link[node];
    if
    :: word == mine -> end_path()
    :: else -> set_link(node, mine); hold(node, word); node = parent_of(word)
    fi
}

inline cut_path() {
    event = a_held_path_is_cut;
    set_link(node, mine);
    hold(node, held_root(node));
    end_path()
}

inline normalize_one() {
    held_count--;
    u = held[held_count];
    word = held_link[held_count];
    held[held_count] = 0;
    held_link[held_count] = 0;
    if
    :: word == LINK_HELD -> event = a_queued_root_gains_delayed_excess; unlock(u)
    :: word == LINK_FREE -> release_root(u)
    :: else ->
        v = parent_of(word);
        push(u, v);
        excess[v] = excess[v] + amount;
        if
        :: excess[u] == 0 -> event = a_sweep_passes_an_arc; set_link(u, word)
        :: else -> event = a_sweep_splits_a_branch; release_root(u)
        fi
    fi
}

/* ---- merger.h ---- */

inline try_root() {
    if
    :: link[target] == LINK_FREE ->
#ifndef WITHOUT_TARGET_LOCK
        link[target] = mine;
#endif
        at = (has_risen -> LEAVE_ROOT : INVERT)
    :: else -> event = a_root_is_busy; at = BACK_OFF
    fi
}

/* Hands the lock to the next node on the way down to the tip. */
inline invert() {
    node = tip;
    do
    :: link[node] != LINK_CHILD + root -> node = parent_of(link[node])
    :: else -> break
    od;
    event = a_path_is_inverted;
#ifndef WITHOUT_TRAVELLING_LOCK
    set_link(node, mine);
#endif
    inverted = true;
    at = PUSH
}

inline push_over(head) {
    push(root, head);
    if
    :: excess[root] == 0 -> set_link(root, LINK_CHILD + head)
    :: else ->
        if
        :: strong != NO_NODE -> event = a_merger_splits_twice; release_root(strong)
        :: else -> event = a_merger_splits
        fi;
        strong = root
    fi
}

inline push_down() {
    push_over(node);
    excess[node] = amount;
    root = node;
    node = 0;
    at = INVERT
}

inline push_to_target() {
    require(mergers_go_down, label[target] == level - 1);
    was_strong = !delayed && excess[target] > 0;
    push_over(target);
    excess[target] = excess[target] + amount;
    at = DELIVER
}

inline deliver() {
    if
    :: delayed -> event = a_merger_is_delayed
    :: was_strong -> unlock(target)
    :: else -> release_root(target)
    fi;
    delayed = false;
    was_strong = false
}

/* A root that merged itself keeps the rest of its survey, however stale. */
inline restart() {
    root = strong;
    tip = strong;
    if
    :: strong == NO_NODE -> leave_branch()
    :: strong != NO_NODE && inverted -> target = 0; start_survey()
    :: else -> scan()
    fi;
    strong = NO_NODE;
    inverted = false
}

/* ---- round.h ---- */

/* A try that fails only puts the root back, so it needs no step. */
#ifdef WITHOUT_ROOT_LOCK
#define is_ready(n) (at == IDLE && listed[n] == QUEUED)
#else
#define is_ready(n) (at == IDLE && listed[n] == QUEUED && link[n] == LINK_FREE)
#endif

inline process_root() {
    working = working + (held_count == 0);
    listed[root] = UNLISTED;
    link[root] = mine;
    tip = root;
    level = label[root];
    start_survey()
}

inline back_off() {
    list(root, QUEUED);
    unlock(root);
    leave_branch();
    at = (held_count > 0 -> NORMALIZE : IDLE)
}

#ifdef WITHOUT_BACKING_OFF
#define may_try(n) (link[n] == LINK_FREE || is_child(link[n]))
#else
#define may_try(n) true
#endif

proctype thread() {
    mtype at = IDLE;
    byte root = NO_NODE, tip, level, unread, admissible; /* the descent */
    byte target, node, top, strong = NO_NODE;            /* the merger */
    bool delayed, inverted, was_strong;
    byte held[NODES], held_link[NODES], held_count, bottom;

end:
    do
    :: atomic {
        if
        :: is_ready(0) || is_ready(1) || is_ready(2) || is_ready(3) || is_ready(4) ->
            if
            :: is_ready(0) -> root = 0
            :: is_ready(1) -> root = 1
            :: is_ready(2) -> root = 2
            :: is_ready(3) -> root = 3
            :: is_ready(4) -> root = 4
            fi;
            d_step { process_root() }
        :: d_step { at == SURVEY -> survey() }
        :: d_step { at == RELABEL -> relabel() }
        :: d_step { at == REST -> list(root, RESTING); unlock(root); leave_branch() }
        :: d_step { at == CLAIM && link[target] == LINK_FREE -> at = TRY_ROOT }
        :: d_step { at == CLAIM && link[target] != LINK_FREE -> node = target; at = WALK }
        :: d_step { at == TRY_ROOT && may_try(target) -> try_root() }
        :: d_step { at == LEAVE_ROOT -> event = a_root_has_risen; unlock(target); scan() }
        :: d_step { at == WALK -> walk() }
        :: d_step { at == TRY_TOP && may_try(top) -> try_top() }
        :: d_step { at == CONFIRM -> confirm() }
        :: d_step { at == LEAVE_TOP -> unlock(top); top = 0; node = target; at = WALK }
        :: d_step { at == BACK_OFF -> back_off() }
        :: d_step { at == HOLD_PATH -> hold_path() }
        :: d_step { at == HOLD_PATH && is_child(link[node]) -> cut_path() }
        :: d_step { at == INVERT && root != tip -> invert() }
        :: d_step { at == PUSH -> push_down() }
        :: d_step { at == INVERT && root == tip -> push_to_target() }
        :: d_step { at == DELIVER -> deliver(); restart() }
        :: d_step { at == DELIVER && delayed && strong != NO_NODE -> deliver(); at = NORMALIZE }
        :: d_step {
            (at == NORMALIZE || at == IDLE) && held_count > 0 ->
            normalize_one();
            if
            :: held_count == 0 -> restart()
            :: else -> at = NORMALIZE
            fi
        }
        fi;
        d_step { check_always() }
        witness_event()
    }
    od
}

/* A deadlock, or a lock that is never released, leaves this process waiting. */
init {
    atomic {
        choose_graph();
        do
        :: _nr_pr <= THREADS -> run thread()
        :: else -> break
        od
    }
    d_step {
        working == 0 && listed[0] != QUEUED && listed[1] != QUEUED && listed[2] != QUEUED &&
            listed[3] != QUEUED && listed[4] != QUEUED ->
        check_after_round()
    }
}

/* The state that the threads share, the graphs that it starts from, and what must hold of it. */

#ifndef THREADS
#define THREADS 2
#endif

#define NODES 5
#define CEILING 3 /* a root with this label rests */
#define NO_NODE NODES

#define LINK_FREE 0
#define LINK_HELD 1
#define LINK_CHILD (LINK_HELD + THREADS)
#define is_child(word) ((word) >= LINK_CHILD)
#define parent_of(word) ((word) - LINK_CHILD)

#define residual(tail, head) residuals[(tail) * NODES + (head)]
#define each(n) for (n : 0 .. NODES - 1)

/* Where a strong root is listed. */
#define UNLISTED 0
#define QUEUED 1
#define RESTING 2

byte link[NODES], label[NODES];
short excess[NODES];
byte residuals[NODES * NODES];
byte listed[NODES];

short balance[NODES]; /* a node's excess less its residual capacities, which no push changes */
byte working;         /* the threads that hold anything */

hidden byte u, v, hops;
hidden short sum;

/* Three threads have so many interleavings that they get one graph. */
inline either(variable, one, other) {
    if
#if THREADS == 2
    :: variable = one
#endif
    :: variable = other
    fi
}

/* What a global relabeling leaves: exact labels, and each node a branch of its own.
 *
 *     label 2     3   4      3 and 4 have arcs to 1, and 3 may have one to 2
 *     label 1     1   2      both have an arc to 0
 *     label 0       0        the deficit
 */
inline choose_graph() {
    either(excess[0], -2, -6);
    excess[1] = 1;
    excess[4] = 1;
    residual(2, 0) = 1;
    residual(3, 1) = 2;
    residual(4, 1) = 1;
    either(excess[2], 0, 1);
    either(excess[3], 1, 2);
    either(residual(1, 0), 1, 2);
    either(residual(3, 2), 0, 1);
    d_step {
        each(u) {
            label[u] = (u + 1) / 2;
            listed[u] = (excess[u] > 0 -> QUEUED : UNLISTED);
            balance[u] = excess[u];
            each(v) { balance[u] = balance[u] - residual(u, v) }
        }
        skip
    }
}

/* Holds after every step of every thread. */
inline check_always() {
    each(u) {
        v = u;
        hops = 0;
        do
        :: is_child(link[v]) && hops < NODES -> v = parent_of(link[v]); hops++
        :: else -> break
        od;
        require(links_form_a_forest, hops < NODES);
        if
        :: is_child(link[u]) ->
            v = parent_of(link[u]);
            require(only_roots_have_excess, excess[u] == 0 && listed[u] == UNLISTED);
            require(branches_are_monotone, label[u] == label[v] || label[u] == label[v] + 1);
            require(parents_reach_children, residual(v, u) > 0)
        :: link[u] == LINK_FREE ->
            require(strong_roots_are_listed, (excess[u] > 0) == (listed[u] != UNLISTED));
            require(deficits_have_label_0, (excess[u] < 0) == (label[u] == 0))
        :: else
        fi;
        sum = excess[u];
        each(v) {
            sum = sum - residual(u, v);
            require(labels_are_valid, residual(u, v) == 0 || label[u] <= label[v] + 1)
        }
        require(no_excess_is_lost, sum == balance[u])
    }
    skip
}

inline check_after_round() {
    each(u) { require(no_lock_outlasts_a_round, link[u] == LINK_FREE || is_child(link[u])) }
    skip
}

/* Maximum bipartite matching by push-relabel with double pushes (Cherkassky, Goldberg, Martin,
 * Setubal and Stolfi, 1998).
 *
 * A right node's label is a lower bound on the pairs along an alternating path to a free right
 * node, so it is 0 exactly while the node is free. A free left node takes its neighbour of the
 * lowest label, whose former mate joins the queue. That label then rises to one above the second
 * lowest. A left node whose neighbours lead nowhere is dropped, and never has a path again.
 *
 * Global relabeling makes the labels exact. It needs the columns, which are sorted only if the
 * first pushes leave an augmenting path. At the end, the right nodes that alternating paths reach
 * from the free left nodes are matched. With the other pairs' left nodes they cover all edges. */
#include <string.h>

#include "base/memory.h"
#include "base/prefetch.h"
#include "problems/matching/bipartite.h"

#define NONE PFLOW_NO_NODE
#define NOWHERE (UINT32_MAX - 1) /* the label of a node without a path */

enum { POLL_INTERVAL = 1 << 12, AHEAD = 4, WORK_OF_A_PUSH = 4 };

typedef struct Matcher {
    Rows rows, columns;
    pflow_node *mates; /* of the right nodes */
    uint32_t *labels;
    pflow_node *queue; /* a ring of the free left nodes that are not dropped */
    size_t first, waiting;
    size_t free_rights;
    pflow_node *frontier;   /* of a search */
    pflow_node *left_mates; /* during a search */
    Watch *watch;
    MatchingCounters *counters;
} Matcher;

static inline bool goes_on(const Matcher *matcher, size_t step) {
    return step % POLL_INTERVAL != 0 || !pf_watch_cancelled(matcher->watch);
}

/* ---- Pushes ---- */

/* Each left node takes its first free neighbour. The others make up the queue. */
static void match_greedily(Matcher *matcher) {
    const Rows rows = matcher->rows;
    pflow_node *mates = matcher->mates;
    uint32_t *labels = matcher->labels;
    size_t pairs = 0, scans = 0;
    for (pflow_node left = 0; left < rows.count && pairs < rows.width; left++) {
        if (!goes_on(matcher, left))
            break;
        uint32_t edge = rows.starts[left], end = rows.starts[left + 1];
        while (edge < end && labels[rows.ends[edge]] != 0)
            edge++;
        scans += edge - rows.starts[left];
        if (edge < end) {
            mates[rows.ends[edge]] = left;
            labels[rows.ends[edge]] = end - rows.starts[left] == 1 ? NOWHERE : 1;
            pairs++;
        } else if (end > rows.starts[left]) {
            matcher->queue[matcher->waiting++] = left;
        }
    }
    matcher->free_rights = rows.width - pairs;
    matcher->counters->pushes += pairs;
    matcher->counters->edge_scans += scans + pairs;
}

/* Returns the left node that has lost its mate, or NONE. */
static inline pflow_node push(Matcher *matcher, const Rows *rows, pflow_node left) {
    uint32_t *labels = matcher->labels;
    uint64_t best = UINT64_MAX, second = UINT64_MAX; /* a label, and below it the node */
    for (uint32_t edge = rows->starts[left]; edge < rows->starts[left + 1]; edge++) {
        uint64_t choice = (uint64_t)labels[rows->ends[edge]] << 32 | rows->ends[edge];
        uint64_t worse = choice > best ? choice : best;
        second = worse < second ? worse : second;
        best = choice < best ? choice : best;
    }
    if (best >> 32 >= rows->width)
        return NONE;
    pflow_node right = (pflow_node)best, loser = matcher->mates[right];
    matcher->mates[right] = left;
    labels[right] = second >> 32 >= rows->width ? NOWHERE : (uint32_t)(second >> 32) + 1;
    matcher->free_rights -= loser == NONE;
    return loser;
}

static inline size_t ring_step(size_t at, size_t steps, size_t size) {
    return at + steps < size ? at + steps : at + steps - size;
}

static void push_for(Matcher *matcher, uint64_t budget) {
    const Rows rows = matcher->rows;
    pflow_node *queue = matcher->queue;
    size_t first = matcher->first, waiting = matcher->waiting;
    uint64_t pushes = 0, scans = 0;
    while (waiting > 0 && matcher->free_rights > 0 && scans + WORK_OF_A_PUSH * pushes < budget &&
           goes_on(matcher, ++pushes)) {
        if (waiting > 2 * AHEAD) {
            prefetch(&rows.starts[queue[ring_step(first, 2 * AHEAD, rows.count)]]);
            prefetch(&rows.ends[rows.starts[queue[ring_step(first, AHEAD, rows.count)]]]);
        }
        pflow_node left = queue[first], loser = push(matcher, &rows, left);
        scans += rows.starts[left + 1] - rows.starts[left];
        queue[ring_step(first, waiting, rows.count)] = loser;
        waiting -= loser == NONE;
        first = ring_step(first, 1, rows.count);
    }
    matcher->first = first;
    matcher->waiting = matcher->free_rights > 0 ? waiting : 0;
    matcher->counters->pushes += pushes;
    matcher->counters->edge_scans += scans;
}

/* ---- Searches ---- */

static void find_left_mates(const Matcher *matcher) {
    memset(matcher->left_mates, UINT8_MAX, matcher->rows.count * sizeof(pflow_node));
    for (pflow_node right = 0; right < matcher->rows.width; right++)
        if (matcher->mates[right] != NONE)
            matcher->left_mates[matcher->mates[right]] = right;
}

static inline void prefetch_rows(const Rows *rows, const pflow_node *next, size_t count) {
    if (count > 2 * AHEAD) {
        prefetch(&rows->starts[next[2 * AHEAD]]);
        prefetch(&rows->ends[rows->starts[next[AHEAD]]]);
    }
}

/* Breadth-first from the free right nodes. A left node forgets its mate when it is reached. */
static void relabel_globally(const Matcher *matcher) {
    const Rows columns = matcher->columns;
    pflow_node *frontier = matcher->frontier, *left_mates = matcher->left_mates;
    size_t found = 0, scans = 0;
    find_left_mates(matcher);
    for (pflow_node right = 0; right < columns.count; right++) {
        frontier[found] = right;
        found += matcher->mates[right] == NONE;
        matcher->labels[right] = NOWHERE;
    }
    uint32_t level = 0;
    for (size_t at = 0, level_end = found; at < found && goes_on(matcher, at); at++) {
        level += at == level_end;
        level_end = at == level_end ? found : level_end;
        prefetch_rows(&columns, frontier + at, found - at);
        pflow_node right = frontier[at];
        matcher->labels[right] = level;
        uint32_t end = columns.starts[right + 1];
        scans += end - columns.starts[right];
        for (uint32_t edge = columns.starts[right]; edge < end; edge++) {
            pflow_node *mate = &left_mates[columns.ends[edge]];
            frontier[found] = *mate;
            found += *mate != NONE;
            *mate = NONE;
        }
    }
    matcher->counters->global_relabels++;
    matcher->counters->edge_scans += scans;
}

/* Marks the right nodes that the free left ones reach. False as soon as one of them is free. */
static bool find_cover(const Matcher *matcher, uint8_t *reached) {
    const Rows rows = matcher->rows;
    pflow_node *frontier = matcher->frontier;
    size_t found = 0, unreached = rows.width;
    find_left_mates(matcher);
    memset(reached, 0, rows.width);
    for (pflow_node left = 0; left < rows.count; left++) {
        frontier[found] = left;
        found += matcher->left_mates[left] == NONE;
    }
    for (size_t at = 0; at < found && unreached > 0 && goes_on(matcher, at); at++) {
        prefetch_rows(&rows, frontier + at, found - at);
        uint32_t start = rows.starts[frontier[at]], end = rows.starts[frontier[at] + 1];
        matcher->counters->edge_scans += end - start;
        for (uint32_t edge = start; edge < end; edge++) {
            pflow_node right = rows.ends[edge];
            if (reached[right])
                continue;
            if (matcher->mates[right] == NONE)
                return false;
            reached[right] = 1;
            unreached--;
            frontier[found++] = matcher->mates[right];
        }
    }
    return true;
}

/* ---- The whole ---- */

static bool run(Matcher *matcher, uint8_t *in_cover) {
    const Rows *rows = &matcher->rows;
    uint32_t edges = rows->starts[rows->count];
    uint64_t budget = (uint64_t)edges / 2 + rows->count + rows->width;
    memset(matcher->mates, UINT8_MAX, rows->width * sizeof(pflow_node));
    match_greedily(matcher);
    push_for(matcher, budget);
    if (find_cover(matcher, in_cover))
        return true;
    if (!pf_sort_into_rows(&matcher->columns, edges, rows->ends, NULL, rows->starts))
        return false;
    while (matcher->waiting > 0 && !pf_watch_cancelled(matcher->watch)) {
        relabel_globally(matcher);
        push_for(matcher, budget);
    }
    find_cover(matcher, in_cover);
    return true;
}

pflow_status pf_match_rows(const Rows *rows, Watch *watch, pflow_node *mates, uint8_t *in_cover,
                           MatchingCounters *counters, pflow_error *error) {
    size_t larger = rows->count > rows->width ? rows->count : rows->width;
    Matcher matcher = {.rows = *rows,
                       .columns = {.count = rows->width, .width = rows->count},
                       .mates = mates,
                       .labels = pf_allocate(rows->width, sizeof(uint32_t)),
                       .queue = pf_allocate(rows->count, sizeof(pflow_node)),
                       .frontier = pf_allocate(larger + 1, sizeof(pflow_node)),
                       .left_mates = pf_allocate(rows->count, sizeof(pflow_node)),
                       .watch = watch,
                       .counters = counters};
    bool done = matcher.labels && matcher.queue && matcher.frontier && matcher.left_mates &&
                run(&matcher, in_cover);
    pf_free(matcher.labels);
    pf_free(matcher.queue);
    pf_free(matcher.frontier);
    pf_free(matcher.left_mates);
    pf_free((void *)matcher.columns.starts);
    pf_free((void *)matcher.columns.ends);
    size_t bytes = (5 * larger + rows->starts[rows->count]) * sizeof(uint32_t);
    return done ? pf_watch_status(watch, error) : pf_out_of_memory(bytes, "the matching", error);
}

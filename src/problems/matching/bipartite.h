/* The inside of a bipartite graph and of its matching. */
#ifndef PFLOW_PROBLEMS_MATCHING_BIPARTITE_H
#define PFLOW_PROBLEMS_MATCHING_BIPARTITE_H

#include <pflow/matching.h>

#include "base/watch.h"

enum { PARTS = 2 };

/* Row u is joined to ends[starts[u]] and those after it, up to starts[u + 1]. */
typedef struct Rows {
    uint32_t count, width; /* the rows, and the nodes that they can name */
    const uint32_t *starts;
    const pflow_node *ends;
} Rows;

struct pflow_bipartite {
    size_t nodes[PARTS];
    Rows rows; /* of the left nodes */
    bool is_borrowed;
    pflow_node *used; /* if nearly all nodes are isolated, the rows and their ends stand for
                         these numbers, which ascend; otherwise NULL */
    pflow_input *files[PARTS]; /* each part's ids or names, and on the left the warnings; or NULL */
};

#define MATCHING_COUNTERS(X) X(pushes) X(global_relabels) X(edge_scans)

typedef struct MatchingCounters {
#define FIELD(name) uint64_t name;
    MATCHING_COUNTERS(FIELD)
#undef FIELD
} MatchingCounters;

struct pflow_matching {
    size_t size;
    pflow_node *pairs[PARTS];
    pflow_node
        *cover; /* those on the left, then those on the right; its array holds the pairs too */
    size_t left_covers;
    double seconds[PHASE_COUNT];
    MatchingCounters counters;
};

/* Sorts `count` edges by their first ends into `rows`, whose count and width are set. If `starts`
 * is not NULL, the second ends are the rows that it delimits, and `seconds` is not read. False
 * without memory; the caller frees the arrays either way. */
bool pf_sort_into_rows(Rows *rows, size_t count, const pflow_node *firsts,
                       const pflow_node *seconds, const uint32_t *starts);

/* Gives each right node its mate, or PFLOW_NO_NODE, and marks those in the cover. */
pflow_status pf_match_rows(const Rows *rows, Watch *watch, pflow_node *mates, uint8_t *in_cover,
                           MatchingCounters *counters, pflow_error *error);

#endif

/* Dividing a network at one lambda after another, until each node's step is known.
 *
 * A minimum cut at lambda parts the nodes that join below it from those that join later. The arcs
 * between them stay saturated for good, so they are taken out, which contracts each side for the
 * other. What is left falls into connected *parts* that have nothing more to do with each other.
 * Each keeps its flow, and is divided again by whichever thread is free.
 *
 * A part is a range of `order`. Only the thread that has it touches its nodes, their arcs, and that
 * range of each array that is indexed by position. */
#ifndef PFLOW_PARAMETRIC_DIVISION_H
#define PFLOW_PARAMETRIC_DIVISION_H

#include "parametric/chain.h"
#include "solve/handles.h"

/* One part, or several that follow each other in `order` and have the same past. */
typedef struct Part {
    uint32_t begin, end;
    uint64_t lowest, highest; /* the rungs at which its nodes may join; `rungs` is never */
    Ratio lambda;             /* at which its excesses and residual capacities are counted */
    bool is_reversed;         /* it was solved by moving deficits against the arcs */
    bool has_forest;          /* whose labels hold as long as the moving side only gains */
} Part;

typedef struct Division {
    const Model *model;
    const pflow_options *options;
    pflow_chain *chain;
    pflow_node *order;
    uint32_t *sizes; /* of the part that begins at a position */

    /* Unless the ladder is a list, nodes get the number of a finding in place of a step. */
    Ratio *findings;
    atomic_size_t finding_count;

    /* Parts that any thread may take, as a heap with the largest on top. */
    pthread_mutex_t lock;
    Part *shared;
    size_t shared_count;
    atomic_size_t waiting, unfinished; /* shared parts; those and the ones that threads have */
    uint32_t least_shared;             /* smaller parts stay with their thread */
    atomic_size_t settled;             /* nodes, for the progress */

    _Atomic(pflow_status) status; /* of the first failure */
    pflow_error error;
    bool overflowed; /* the failure is one that a greater width would not have */
} Division;

/* What a thread has to itself. */
typedef struct Divider {
    Division *division;
    int threads; /* for each of its cuts */
    Part *own;   /* a stack */
    size_t own_count;
    bool has_shared;
    uint32_t *hinge_scratch;
    size_t work, settled; /* since they were last reported */
    Counters counters;
} Divider;

static inline uint32_t part_size(const Part *part) {
    return part->end - part->begin;
}

/* The caller zeroes it, sets the first three fields, and ends it whatever the status. */
pflow_status pf_division_begin(Division *division, pflow_error *error);
void pf_division_end(Division *division);

/* The part of all the nodes that are not pinned. The others get their steps. */
Part pf_whole_part(Division *division);

/* False, with the failure booked, if there is no memory. End it in any case. */
bool pf_divider_begin(Divider *divider, Division *division);
void pf_divider_end(Divider *divider);

/* Hands over parts whose `sizes` are set. */
void pf_offer_parts(Divider *divider, Part parts);

/* Waits for a single part. False when all are done, or the division has failed. */
bool pf_take_part(Divider *divider, Part *part);

/* Before the team starts: whether a part is left that is worth giving all threads at once, and
 * whether this is one. */
bool pf_has_large_part(const Divider *divider);
bool pf_is_large(const Division *division, const Part *part);

/* A NULL `error` says that a number has outgrown the width. */
void pf_division_fail(Division *division, pflow_status status, const pflow_error *error);
void pf_division_lacks(Division *division, size_t bytes, const char *purpose);

/* Whether the division has failed or is cancelled. It also reports the progress. */
bool pf_division_stopped(Divider *divider);

/* The same, but it looks only once enough work has gathered. */
static inline bool must_stop(Divider *divider, size_t work) {
    enum { WORK_BETWEEN_LOOKS = 16384 };
    return (divider->work += work) >= WORK_BETWEEN_LOOKS && pf_division_stopped(divider);
}

/* Give a part's nodes their step. All are in terms of the model, which may be mirrored. */
void pf_settle_on_rung(Divider *divider, const Part *part, uint64_t rung);
void pf_settle_at(Divider *divider, const Part *part, Ratio lambda);
void pf_settle_outside(Divider *divider, const Part *part, bool below);

/* The solver, for each width of a residual capacity. Failures are booked in the division. */
void pf_divide_32(Division *division);
void pf_divide_64(Division *division);
void pf_divide_128(Division *division);

#endif

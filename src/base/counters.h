/* The operation counts of a solve. This table gives the fields and their public names. */
#ifndef PFLOW_BASE_COUNTERS_H
#define PFLOW_BASE_COUNTERS_H

#include <stdint.h>

#define PFLOW_COUNTERS(X)                                                                          \
    X(arc_scans)                                                                                   \
    X(mergers)                                                                                     \
    X(pushes)                                                                                      \
    X(splits)                                                                                      \
    X(relabels)                                                                                    \
    X(global_relabels)                                                                             \
    X(global_relabel_visits)                                                                       \
    X(delayed_mergers)                                                                             \
    X(normalizations)                                                                              \
    X(normalization_pushes)                                                                        \
    X(lock_attempts)                                                                               \
    X(lock_failures)                                                                               \
    X(steals)                                                                                      \
    X(recovery_pushes)                                                                             \
    X(capacity_bits)                                                                               \
    X(augmentations)                                                                               \
    X(phases)                                                                                      \
    X(steps)

typedef struct Counters {
#define FIELD(name) uint64_t name;
    PFLOW_COUNTERS(FIELD)
#undef FIELD
} Counters;

static inline void counters_add(Counters *total, const Counters *part) {
#define ADD(name) total->name += part->name;
    PFLOW_COUNTERS(ADD)
#undef ADD
}

#endif

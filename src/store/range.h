/* A thread's share of the nodes. In a pass over the input, each thread reads the pieces that meet
 * its range and writes to its own nodes only: no atomics, and each touches its memory first. */
#ifndef PFLOW_STORE_RANGE_H
#define PFLOW_STORE_RANGE_H

#include "graph/survey.h"

typedef struct Range {
    size_t begin, end;
} Range;

static inline Range range_part(size_t count, size_t part, size_t parts) {
    return (Range){count * part / parts, count * (part + 1) / parts};
}

static inline Range thread_share(size_t count, int thread, int threads) {
    return range_part(count, (size_t)thread, (size_t)threads);
}

static inline bool range_has(Range range, size_t node) {
    return node - range.begin < range.end - range.begin;
}

static inline bool range_meets(Range range, const Piece *piece) {
    return piece->lowest < range.end && piece->highest >= range.begin;
}

static inline bool range_covers(Range range, const Piece *piece) {
    return piece->lowest >= range.begin && piece->highest < range.end;
}

#endif

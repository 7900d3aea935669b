#include "store/edges.h"

static bool precedes_reverse(const Ends *ends, size_t index) {
    return (ends->tails[index + 1] == ends->heads[index]) &
           (ends->heads[index + 1] == ends->tails[index]);
}

static bool has_reverses(const Ends *ends) {
    enum { RUN = 128 };
    for (size_t start = 0; start + 1 < ends->count; start += RUN) {
        size_t stop = start + RUN < ends->count ? start + RUN : ends->count - 1;
        unsigned any = 0;
        for (size_t i = start; i < stop; i++)
            any |= precedes_reverse(ends, i);
        if (any)
            return true;
    }
    return false;
}

Edges pf_edges_of(const pflow_network *network, const Piece *piece, EdgeBuffer *buffer) {
    const Ends ends = ends_of(network, piece);
    const bool joins = !piece->block->backward.data && has_reverses(&ends);
    const bool filters = piece->has_terminal;
    if (!joins && !filters)
        return (Edges){ends.tails, ends.heads, NULL, ends.count};
    size_t count = 0;
    for (size_t i = 0; i < ends.count; i++) {
        if (filters && touches_terminal(&ends, ends.tails[i], ends.heads[i]))
            continue;
        buffer->tails[count] = ends.tails[i];
        buffer->heads[count] = ends.heads[i];
        buffer->origins[count] = (Origin){(uint16_t)i, false};
        if (joins && i + 1 < ends.count && precedes_reverse(&ends, i)) {
            buffer->origins[count].joined = true;
            i++;
        }
        count++;
    }
    return (Edges){buffer->tails, buffer->heads, buffer->origins, count};
}

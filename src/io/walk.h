/* Going through a range of a block list's entries:
 *
 *     for (Walk at = walk_over(list, first, end); at.block; walk_on(&at))
 */
#ifndef PFLOW_IO_WALK_H
#define PFLOW_IO_WALK_H

#include "graph/network.h"

typedef struct Walk {
    const Block *block; /* NULL after the last entry */
    size_t index;       /* within the block */
    size_t entry, end;  /* within the list */
} Walk;

static inline Walk walk_over(const BlockList *list, size_t first, size_t end) {
    const Block *block = first < end ? pf_block_of(list, first) : NULL;
    return (Walk){block, block ? first - block->first : 0, first, end};
}

static inline void walk_on(Walk *walk) {
    if (++walk->entry == walk->end) {
        walk->block = NULL;
        return;
    }
    for (walk->index++; walk->index == walk->block->count; walk->block++)
        walk->index = 0;
}

static inline pflow_node walk_tail(const Walk *walk) {
    return block_tail(walk->block, walk->index);
}

static inline pflow_node walk_head(const Walk *walk) {
    return walk->block->heads[walk->index];
}

#endif

/* An arena's slabs grow with what it holds, so a small file stays small and a large one lies on
 * huge pages. */
#include "io/arena.h"

#include <stdalign.h>

#include "base/memory.h"

enum { SMALLEST_SLAB = 1 << 12, LARGEST_SLAB = 32 << 20 };

struct Slab {
    Slab *next;
    alignas(64) char bytes[];
};

static pflow_status add_slab(Arena *arena, size_t needed, pflow_error *error) {
    size_t size = SMALLEST_SLAB + 2 * arena->total;
    if (size >= LARGEST_SLAB) {
        size = LARGEST_SLAB;
        pflow_status status = pf_expect_memory(size, "reading more of the input", error);
        if (status != PFLOW_OK)
            return status;
    }
    size = size > needed ? size : needed;
    Slab *slab = pf_allocate(1, sizeof *slab + size);
    if (!slab)
        return pf_out_of_memory(size, "reading more of the input", error);
    slab->next = arena->slabs;
    *arena = (Arena){slab, slab->bytes, size, arena->total + size};
    return PFLOW_OK;
}

pflow_status pf_arena_take(Arena *arena, size_t size, void **piece, pflow_error *error) {
    if (size > arena->left || !arena->next) {
        pflow_status status = add_slab(arena, size, error);
        if (status != PFLOW_OK)
            return status;
    }
    *piece = arena->next;
    arena->next += size;
    arena->left -= size;
    return PFLOW_OK;
}

void pf_arena_merge(Arena *to, Arena *from) {
    while (from->slabs) {
        Slab *slab = from->slabs;
        from->slabs = slab->next;
        slab->next = to->slabs;
        to->slabs = slab;
    }
    *from = (Arena){0};
}

void pf_arena_free(Arena *arena) {
    while (arena->slabs) {
        Slab *slab = arena->slabs;
        arena->slabs = slab->next;
        pf_free(slab);
    }
    *arena = (Arena){0};
}

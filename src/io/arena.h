/* Memory that is handed out in pieces and freed all at once. Zero it to begin. */
#ifndef PFLOW_IO_ARENA_H
#define PFLOW_IO_ARENA_H

#include <pflow/pflow.h>

typedef struct Slab Slab;

typedef struct Arena {
    Slab *slabs;
    char *next;
    size_t left, total;
} Arena;

/* Gives `size` bytes. They are aligned to a cache line while all sizes are multiples of one. */
pflow_status pf_arena_take(Arena *arena, size_t size, void **piece, pflow_error *error);

/* Moves all the memory of `from` to `to`. */
void pf_arena_merge(Arena *to, Arena *from);

void pf_arena_free(Arena *arena);

#endif

/* The arcs that threads gather from a file, on their way to becoming a network's blocks.
 *
 * A thread parses a chunk into its draft, which stays in the cache. When the chunk ends, its
 * numbers are known, and the draft moves to the thread's own huge pages as one block of the
 * narrowest type that holds them: 12 bytes an arc for 32 bits. */
#ifndef PFLOW_IO_HARVEST_H
#define PFLOW_IO_HARVEST_H

#include <stdalign.h>
#include <stdatomic.h>

#include "graph/network.h"
#include "io/arena.h"
#include "io/bytes.h"
#include "io/decimal.h"

typedef enum EntryKind {
    ENTRY_ARC,
    ENTRY_EDGE, /* an arc with its one capacity both ways */
    ENTRY_PAIR,
    ENTRY_TERMINAL /* as in a terminal block: a node in `tails`, and two capacities */
} EntryKind;

typedef union Cell {
    int64_t digits; /* or, where the decimals are RARE, a place among the rare numbers */
    double real;
} Cell;

enum { RARE = UINT8_MAX };

typedef struct DraftColumn {
    Cell *cells;
    uint8_t *decimals;
    Bytes rare; /* a Decimal for each number that a cell cannot hold */
} DraftColumn;

typedef struct Draft {
    alignas(64) size_t count;
    size_t room;
    pflow_node *tails, *heads;
    DraftColumn forward, backward;
    Arena arena;
    Bytes finished; /* a FinishedBlock for each chunk */
} Draft;

typedef struct FinishedBlock {
    size_t order;
    Block block;
} FinishedBlock;

typedef struct Harvest {
    EntryKind kind;
    ColumnType real_type; /* COLUMN_FLOAT or COLUMN_DOUBLE if the cells are reals */
    bool binary;          /* the "decimals" of numbers and columns are binary places */
    int threads;
    Draft *drafts;
    atomic_size_t entries;
} Harvest;

pflow_status pf_harvest_start(Harvest *harvest, EntryKind kind, int threads, pflow_error *error);
void pf_harvest_free(Harvest *harvest);

/* Empties a thread's draft, and gives it room for `room` entries. */
pflow_status pf_draft_begin(Harvest *harvest, int thread, size_t room, pflow_error *error);

/* Turns a thread's draft into the block at `order` in the file. */
pflow_status pf_draft_finish(Harvest *harvest, int thread, size_t order, pflow_error *error);

/* Appends the blocks to a network in their order, and their memory to `arena`. */
pflow_status pf_harvest_deliver(Harvest *harvest, pflow_network *network, Arena *arena,
                                pflow_error *error);

static inline void draft_set(DraftColumn *column, size_t index, Decimal number) {
    if (number.digits == (int64_t)number.digits && number.decimals < RARE) {
        column->cells[index].digits = (int64_t)number.digits;
        column->decimals[index] = (uint8_t)number.decimals;
        return;
    }
    column->cells[index].digits = (int64_t)(column->rare.size / sizeof number);
    column->decimals[index] = RARE;
    pf_bytes_add(&column->rare, &number, sizeof number);
}

static inline void draft_add_arc(Draft *draft, pflow_node tail, pflow_node head, Decimal amount) {
    draft->tails[draft->count] = tail;
    draft->heads[draft->count] = head;
    draft_set(&draft->forward, draft->count++, amount);
}

#endif

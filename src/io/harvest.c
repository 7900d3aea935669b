/* Turning drafts into blocks, and blocks into a network. */
#include "io/harvest.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/memory.h"

static pflow_status no_memory(size_t bytes, pflow_error *error) {
    return pf_out_of_memory(bytes, "reading arcs", error);
}

static bool has_two_columns(EntryKind kind) {
    return kind == ENTRY_PAIR || kind == ENTRY_TERMINAL;
}

pflow_status pf_harvest_start(Harvest *harvest, EntryKind kind, int threads, pflow_error *error) {
    *harvest = (Harvest){.kind = kind, .drafts = pf_allocate((size_t)threads, sizeof(Draft))};
    if (!harvest->drafts)
        return no_memory((size_t)threads * sizeof(Draft), error);
    harvest->threads = threads;
    return PFLOW_OK;
}

void pf_harvest_free(Harvest *harvest) {
    for (int thread = 0; thread < harvest->threads; thread++) {
        Draft *draft = &harvest->drafts[thread];
        pf_free(draft->forward.cells);
        pf_bytes_free(&draft->forward.rare);
        pf_bytes_free(&draft->backward.rare);
        pf_bytes_free(&draft->finished);
        pf_arena_free(&draft->arena);
    }
    pf_free(harvest->drafts);
    *harvest = (Harvest){0};
}

/* All the arrays of a draft are one allocation, which begins with the forward cells. */
pflow_status pf_draft_begin(Harvest *harvest, int thread, size_t room, pflow_error *error) {
    Draft *draft = &harvest->drafts[thread];
    draft->count = draft->forward.rare.size = draft->backward.rare.size = 0;
    if (room <= draft->room)
        return PFLOW_OK;
    room += room / 16; /* chunks differ a little */
    size_t columns = has_two_columns(harvest->kind) ? 2 : 1;
    size_t entry_size = 2 * sizeof(pflow_node) + columns * (sizeof(Cell) + sizeof(uint8_t));
    Cell *cells = pf_allocate(room, entry_size);
    if (!cells)
        return no_memory(room * entry_size, error);
    pf_free(draft->forward.cells);
    draft->room = room;
    draft->forward.cells = cells;
    draft->backward.cells = cells + room;
    draft->tails = (pflow_node *)(cells + columns * room);
    draft->heads = draft->tails + room;
    draft->forward.decimals = (uint8_t *)(draft->heads + room);
    draft->backward.decimals = draft->forward.decimals + room;
    return PFLOW_OK;
}

/* ---- Choosing a column's type ---- */

static inline Decimal number_at(const DraftColumn *draft, size_t index) {
    int64_t digits = draft->cells[index].digits;
    int decimals = draft->decimals[index];
    if (decimals == RARE)
        return ((const Decimal *)draft->rare.data)[digits];
    for (; decimals > 0 && digits % 10 == 0; decimals--) /* a binary fraction's digits are odd */
        digits /= 10;
    return (Decimal){digits, decimals};
}

static inline Wide digits_at(const DraftColumn *draft, size_t index, int places, bool binary) {
    Decimal number = number_at(draft, index);
    if (number.decimals == places || number.digits == WIDE_INFINITE)
        return number.digits;
    return binary ? pf_times_power_of_two(number.digits, places - number.decimals)
                  : pf_times_power_of_ten(number.digits, places - number.decimals);
}

static bool all_whole(const uint8_t *decimals, size_t count) {
    uint8_t any = 0;
#pragma omp simd reduction(| : any)
    for (size_t i = 0; i < count; i++)
        any |= decimals[i];
    return any == 0;
}

static ColumnType type_of_whole(const Cell *cells, size_t count) {
    uint64_t bits = 0;
#pragma omp simd reduction(| : bits)
    for (size_t i = 0; i < count; i++)
        bits |= (uint64_t)cells[i].digits + (1U << 31);
    return bits >> 32 ? COLUMN_INT64 : COLUMN_INT32;
}

/* The fewest decimals and the narrowest type that hold all the numbers. */
static Column layout_of_mixed(const DraftColumn *draft, size_t count, bool binary) {
    Column column = {0};
    for (size_t i = 0; i < count; i++) {
        int decimals = number_at(draft, i).decimals;
        column.decimals = decimals > column.decimals ? decimals : column.decimals;
    }
    Wide largest = 0;
    for (size_t i = 0; i < count; i++) {
        Wide digits = digits_at(draft, i, column.decimals, binary);
        if (digits == WIDE_INFINITE)
            column.max_is_infinite = true;
        else if (digits > largest || -digits > largest)
            largest = digits < 0 ? -digits : digits;
    }
    column.type = largest < INT32_MAX   ? COLUMN_INT32
                  : largest < INT64_MAX ? COLUMN_INT64
                                        : COLUMN_WIDE;
    return column;
}

/* ---- Storing a column ---- */

static void store_plain(const Cell *cells, size_t count, ColumnType type, void *data) {
    if (type == COLUMN_INT32) {
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            ((int32_t *)data)[i] = (int32_t)cells[i].digits;
    } else if (type == COLUMN_FLOAT) {
        for (size_t i = 0; i < count; i++)
            ((float *)data)[i] = (float)cells[i].real;
    } else {
        memcpy(data, cells, count * sizeof *cells);
    }
}

static void store_mixed(const DraftColumn *draft, size_t count, bool binary, const Column *column,
                        void *data) {
    for (size_t i = 0; i < count; i++) {
        Wide digits = digits_at(draft, i, column->decimals, binary);
        bool infinite = digits == WIDE_INFINITE;
        if (column->type == COLUMN_INT32)
            ((int32_t *)data)[i] = infinite ? INT32_MAX : (int32_t)digits;
        else if (column->type == COLUMN_INT64)
            ((int64_t *)data)[i] = infinite ? INT64_MAX : (int64_t)digits;
        else
            ((Wide *)data)[i] = digits;
    }
}

static pflow_status take_array(Draft *draft, size_t entry_size, void **data, pflow_error *error) {
    const size_t cache_line = 64;
    size_t lines = (draft->count * entry_size + cache_line - 1) / cache_line;
    return pf_arena_take(&draft->arena, lines * cache_line, data, error);
}

static pflow_status store_numbers(const Harvest *harvest, Draft *draft, const DraftColumn *numbers,
                                  Column *column, pflow_error *error) {
    if (numbers->rare.failed)
        return no_memory(numbers->rare.size, error);
    bool real = harvest->real_type == COLUMN_FLOAT || harvest->real_type == COLUMN_DOUBLE;
    bool plain = real || all_whole(numbers->decimals, draft->count);
    if (plain)
        column->type = real ? harvest->real_type : type_of_whole(numbers->cells, draft->count);
    else
        *column = layout_of_mixed(numbers, draft->count, harvest->binary);

    void *data = NULL;
    pflow_status status = take_array(draft, column_entry_size(column->type), &data, error);
    if (status != PFLOW_OK)
        return status;
    if (plain)
        store_plain(numbers->cells, draft->count, column->type, data);
    else
        store_mixed(numbers, draft->count, harvest->binary, column, data);
    column->data = data;
    return PFLOW_OK;
}

static pflow_status store_nodes(Draft *draft, const pflow_node *nodes, const pflow_node **stored,
                                pflow_error *error) {
    void *data = NULL;
    pflow_status status = take_array(draft, sizeof *nodes, &data, error);
    if (status == PFLOW_OK)
        *stored = memcpy(data, nodes, draft->count * sizeof *nodes);
    return status;
}

pflow_status pf_draft_finish(Harvest *harvest, int thread, size_t order, pflow_error *error) {
    Draft *draft = &harvest->drafts[thread];
    if (draft->count == 0)
        return PFLOW_OK;
    if (atomic_fetch_add(&harvest->entries, draft->count) + draft->count > PFLOW_MAX_ARCS)
        return pf_fail(error, PFLOW_LIMIT, "there are more arcs than the limit of %u",
                       PFLOW_MAX_ARCS);
    FinishedBlock finished = {order, {.count = draft->count}};
    Block *block = &finished.block;
    pflow_status status = store_nodes(draft, draft->tails, &block->tails, error);
    if (status == PFLOW_OK && harvest->kind != ENTRY_TERMINAL)
        status = store_nodes(draft, draft->heads, &block->heads, error);
    if (status == PFLOW_OK)
        status = store_numbers(harvest, draft, &draft->forward, &block->forward, error);
    if (status == PFLOW_OK && has_two_columns(harvest->kind))
        status = store_numbers(harvest, draft, &draft->backward, &block->backward, error);
    if (status != PFLOW_OK)
        return status;
    if (harvest->kind == ENTRY_EDGE)
        block->backward = block->forward;
    pf_bytes_add(&draft->finished, &finished, sizeof finished);
    return draft->finished.failed ? no_memory(draft->finished.size, error) : PFLOW_OK;
}

/* ---- Delivery ---- */

static int by_order(const void *left, const void *right) {
    const FinishedBlock *a = left, *b = right;
    return (a->order > b->order) - (a->order < b->order);
}

pflow_status pf_harvest_deliver(Harvest *harvest, pflow_network *network, Arena *arena,
                                pflow_error *error) {
    Bytes all = {0};
    for (int thread = 0; thread < harvest->threads; thread++) {
        Draft *draft = &harvest->drafts[thread];
        pf_bytes_add(&all, draft->finished.data, draft->finished.size);
        pf_arena_merge(arena, &draft->arena);
    }
    FinishedBlock *blocks = (FinishedBlock *)all.data;
    size_t count = all.size / sizeof *blocks;
    if (count > 1)
        qsort(blocks, count, sizeof *blocks, by_order);
    pflow_status status = all.failed ? no_memory(all.size, error) : PFLOW_OK;
    for (size_t i = 0; i < count && status == PFLOW_OK; i++)
        status = harvest->kind == ENTRY_TERMINAL
                     ? pf_network_adopt_terminals(network, blocks[i].block, error)
                     : pf_network_adopt_arcs(network, blocks[i].block, error);
    pf_bytes_free(&all);
    return status;
}

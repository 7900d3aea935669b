/* Adding the user's arcs and terminal capacities to a network.
 *
 * A long borrowed array becomes a block as it is. Anything else is copied to the end of the last
 * block, or of a new one that is twice as large, so entries never move. They count only once they
 * have been checked, which is why a failed call changes nothing. */
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "graph/inspect.h"

enum {
    SHORT_RUN = 128,        /* fewer entries do not deserve a block of their own */
    LARGEST_ROOM = 1 << 22, /* where blocks stop doubling */
    ARRAY_ALIGNMENT = 16
};

static size_t array_bytes(bool present, size_t room, size_t size) {
    return present ? (room * size + ARRAY_ALIGNMENT - 1) / ARRAY_ALIGNMENT * ARRAY_ALIGNMENT : 0;
}

/* An empty block that has the arrays of `shape`, and nodes too unless they can stay implied. */
static pflow_status make_block(const Block *shape, size_t room, Block *block, pflow_error *error) {
    ColumnType type = shape->forward.type;
    size_t tails = array_bytes(shape->tails || shape->count < SHORT_RUN, room, sizeof(pflow_node));
    size_t heads = array_bytes(shape->heads, room, sizeof(pflow_node));
    size_t forward = array_bytes(shape->forward.data, room, column_entry_size(type));
    size_t backward = array_bytes(shape->backward.data, room, column_entry_size(type));
    size_t bytes = tails + heads + forward + backward;
    pflow_status status = pf_expect_memory(bytes, "the network", error);
    if (status != PFLOW_OK)
        return status;
    char *storage = pf_allocate(bytes, 1);
    if (!storage)
        return pf_out_of_memory(bytes, "the network", error);
    *block = (Block){
        .tails = tails ? (pflow_node *)storage : NULL,
        .heads = heads ? (pflow_node *)(storage + tails) : NULL,
        .forward = {.data = forward ? storage + tails + heads : NULL, .type = type},
        .backward = {.data = backward ? storage + bytes - backward : NULL, .type = type},
        .storage = storage,
        .room = tails ? room : 0,
    };
    return PFLOW_OK;
}

/* `to` is in a block's own storage. A NULL `from` gives zeros. */
static void copy_array(const void *to, size_t at, const void *from, size_t first, size_t count,
                       size_t size) {
    if (to && from)
        memcpy((char *)to + at * size, (const char *)from + first * size, count * size);
    else if (to)
        memset((char *)to + at * size, 0, count * size);
}

/* Copies entries from `first` on to the same place after the block's end. */
static void copy_run(const Block *block, const Block *entries, size_t first, size_t count) {
    size_t at = block->count + first;
    size_t size = column_entry_size(block->forward.type);
    if (entries->tails)
        copy_array(block->tails, at, entries->tails, first, count, sizeof(pflow_node));
    else if (block->tails)
        for (size_t i = 0; i < count; i++)
            ((pflow_node *)block->tails)[at + i] = (pflow_node)(first + i);
    copy_array(block->heads, at, entries->heads, first, count, sizeof(pflow_node));
    copy_array(block->forward.data, at, entries->forward.data, first, count, size);
    copy_array(block->backward.data, at, entries->backward.data, first, count, size);
}

/* Each piece is checked as it is read, and copied while it is still in the cache. */
static pflow_status copy_pieces(const pflow_network *network, const Block *block,
                                const Block *entries, pflow_error *error) {
    Spectrum unused = pf_empty_spectrum(0);
    for (size_t first = 0; first < entries->count; first += PIECE_SIZE) {
        Piece piece = piece_at(entries, first);
        if (!pf_inspect(network, &piece, &unused))
            return pf_check_entries(network, entries, first, piece.count, error);
        copy_run(block, entries, first, piece.count);
    }
    return PFLOW_OK;
}

static pflow_status copy_entries(const pflow_network *network, Block *block, const Block *entries,
                                 pflow_ownership ownership, pflow_error *error) {
    pflow_status status = PFLOW_OK;
    if (entries->count >= SHORT_RUN) {
        status = copy_pieces(network, block, entries, error);
    } else {
        if (ownership == PFLOW_COPY)
            status = pf_check_entries(network, entries, 0, entries->count, error);
        copy_run(block, entries, 0, entries->count);
    }
    if (status == PFLOW_OK)
        block->count += entries->count;
    return status;
}

/* The last block, if it was made here and so can be appended to. */
static Block *open_block(const BlockList *list) {
    Block *last = list->count ? &list->blocks[list->count - 1] : NULL;
    return last && last->room ? last : NULL;
}

static bool suits(const Block *block, const Block *entries) {
    return block->forward.type == entries->forward.type &&
           (block->forward.data || !entries->forward.data) &&
           (block->backward.data || !entries->backward.data);
}

static pflow_status copy_in(const pflow_network *network, BlockList *list, const Block *entries,
                            pflow_ownership ownership, pflow_error *error) {
    Block *last = open_block(list);
    if (last && !suits(last, entries))
        last = NULL;
    if (last && entries->count <= last->room - last->count) {
        pflow_status status = copy_entries(network, last, entries, ownership, error);
        list->entries = last->first + last->count;
        return status;
    }

    size_t doubled = !last ? 0 : last->count < LARGEST_ROOM / 2 ? 2 * last->count : LARGEST_ROOM;
    bool continues = last && entries->count < doubled;
    Block block = {0};
    pflow_status status = continues ? make_block(last, doubled, &block, error)
                                    : make_block(entries, entries->count, &block, error);
    if (status == PFLOW_OK)
        status = copy_entries(network, &block, entries, ownership, error);
    if (status == PFLOW_OK)
        status = pf_block_list_append(list, block, error);
    if (status != PFLOW_OK)
        pf_free(block.storage);
    return status;
}

static pflow_status add_entries(pflow_network *network, Block *entries, pflow_ownership ownership,
                                pflow_error *error) {
    pflow_status status =
        pf_check_addition(network, (pflow_type)entries->forward.type, ownership, error);
    if (status != PFLOW_OK)
        return status;
    BlockList *list = entries->heads ? &network->arcs : &network->terminals;
    status = pf_block_list_admit(list, entries->count, error);
    if (status != PFLOW_OK || entries->count == 0)
        return status;
    entries->first = list->entries;
    if (ownership == PFLOW_BORROW && entries->count >= SHORT_RUN)
        return pf_block_list_append(list, *entries, error);
    return copy_in(network, list, entries, ownership, error);
}

pflow_status pflow_add_arcs(pflow_network *network, size_t count, const pflow_node *tails,
                            const pflow_node *heads, pflow_type type, const void *forward,
                            const void *backward, pflow_ownership ownership, pflow_error *error) {
    if (count > 0 && (!tails || !heads || !forward))
        return pf_fail(error, PFLOW_INVALID, "the tails, heads or capacities are NULL");
    Block entries = {.count = count,
                     .tails = tails,
                     .heads = heads,
                     .forward = {.data = forward, .type = (ColumnType)type},
                     .backward = {.data = backward, .type = (ColumnType)type}};
    return add_entries(network, &entries, ownership, error);
}

pflow_status pflow_add_terminal_capacities(pflow_network *network, size_t count,
                                           const pflow_node *nodes, pflow_type type,
                                           const void *source, const void *sink,
                                           pflow_ownership ownership, pflow_error *error) {
    Block entries = {.count = count,
                     .tails = nodes,
                     .forward = {.data = source, .type = (ColumnType)type},
                     .backward = {.data = sink, .type = (ColumnType)type}};
    return add_entries(network, &entries, ownership, error);
}

/* ---- Single entries ---- */

typedef struct Single {
    bool is_arc;
    pflow_node tail, head; /* the same node in a terminal entry */
    int64_t forward, backward;
} Single;

static bool is_narrow(const Single *entry) {
    return entry->forward == (int32_t)entry->forward && entry->backward == (int32_t)entry->backward;
}

static void put_integer(const Column *column, size_t index, int64_t value) {
    if (column->type == COLUMN_INT32)
        ((int32_t *)column->data)[index] = (int32_t)value;
    else
        ((int64_t *)column->data)[index] = value;
}

/* The short cut for nearly every call: a good entry, and a block that takes it as it is. */
static bool put_single(const pflow_network *network, BlockList *list, const Single *entry) {
    Block *block = open_block(list);
    if (!block || block->count == block->room || list->entries == PFLOW_MAX_ARCS)
        return false;
    ColumnType type = block->forward.type;
    bool fits = (type == COLUMN_INT64 || (type == COLUMN_INT32 && is_narrow(entry))) &&
                block->forward.data && (block->backward.data || entry->backward == 0);
    bool is_good = entry->tail < network->nodes && entry->head < network->nodes &&
                   (!entry->is_arc || (entry->forward >= 0 && entry->backward >= 0));
    if (!fits || !is_good)
        return false;
    ((pflow_node *)block->tails)[block->count] = entry->tail;
    if (entry->is_arc)
        ((pflow_node *)block->heads)[block->count] = entry->head;
    put_integer(&block->forward, block->count, entry->forward);
    if (block->backward.data)
        put_integer(&block->backward, block->count, entry->backward);
    block->count++;
    list->entries++;
    return true;
}

/* Capacities take 32 bits until one needs more. */
static pflow_status add_single(pflow_network *network, const Single *entry, pflow_error *error) {
    if (!network)
        return pf_fail(error, PFLOW_INVALID, "the network is NULL");
    BlockList *list = entry->is_arc ? &network->arcs : &network->terminals;
    if (put_single(network, list, entry))
        return PFLOW_OK;
    const Block *last = open_block(list);
    int32_t narrow[] = {(int32_t)entry->forward, (int32_t)entry->backward};
    Block entries = {
        .count = 1, .tails = &entry->tail, .heads = entry->is_arc ? &entry->head : NULL};
    if (is_narrow(entry) && !(last && last->forward.type == COLUMN_INT64)) {
        entries.forward = (Column){.data = &narrow[0], .type = COLUMN_INT32};
        entries.backward = (Column){.data = &narrow[1], .type = COLUMN_INT32};
    } else {
        entries.forward = (Column){.data = &entry->forward, .type = COLUMN_INT64};
        entries.backward = (Column){.data = &entry->backward, .type = COLUMN_INT64};
    }
    if (entry->backward == 0)
        entries.backward.data = NULL;
    return add_entries(network, &entries, PFLOW_COPY, error);
}

pflow_status pflow_add_arc(pflow_network *network, pflow_node tail, pflow_node head,
                           int64_t capacity, pflow_error *error) {
    return add_single(network, &(Single){true, tail, head, capacity, 0}, error);
}

pflow_status pflow_add_pair(pflow_network *network, pflow_node tail, pflow_node head,
                            int64_t forward, int64_t backward, pflow_error *error) {
    return add_single(network, &(Single){true, tail, head, forward, backward}, error);
}

pflow_status pflow_add_terminal_capacity(pflow_network *network, pflow_node node, int64_t source,
                                         int64_t sink, pflow_error *error) {
    return add_single(network, &(Single){false, node, node, source, sink}, error);
}

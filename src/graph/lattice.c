/* Reading the blocks of a grid. */
#include "graph/lattice.h"

#include <string.h>

#include "base/memory.h"

/* Whether the step leads from a row to another of the grid. */
static bool has_row_across(const Bearing *direction, size_t row) {
    const Lattice *lattice = direction->lattice;
    for (size_t axis = lattice->axes - 1; axis-- > 0; row /= lattice->shape[axis])
        if (row % lattice->shape[axis] + (size_t)direction->step[axis] >= lattice->shape[axis])
            return false;
    return true;
}

static void find_in_row(const Bearing *direction, size_t first, size_t count, uint8_t *present) {
    const Lattice *lattice = direction->lattice;
    const ptrdiff_t width = (ptrdiff_t)lattice->shape[lattice->axes - 1];
    const ptrdiff_t across = (ptrdiff_t)first % width + direction->step[lattice->axes - 1];
    const ptrdiff_t begin = across < 0 ? -across : 0;
    const ptrdiff_t end = width - across < (ptrdiff_t)count ? width - across : (ptrdiff_t)count;
    if (begin >= end || !has_row_across(direction, first / (size_t)width))
        return;
    if (!lattice->has_mask) {
        memset(present + begin, 1, (size_t)(end - begin));
        return;
    }
    const uint8_t *mask = lattice->mask + first;
    for (ptrdiff_t i = begin, offset = direction->offset; i < end; i++)
        present[i] = (mask[i] != 0) & (mask[i + offset] != 0);
}

void pf_find_present(const Bearing *direction, size_t first, size_t count, uint8_t *present) {
    const size_t width = direction->lattice->shape[direction->lattice->axes - 1];
    memset(present, 0, count);
    for (size_t done = 0, run = 0; done < count && direction->offset != 0; done += run) {
        run = width - (first + done) % width;
        run = run < count - done ? run : count - done;
        find_in_row(direction, first + done, run, present + done);
    }
}

pflow_node pf_block_head(const Block *block, size_t index) {
    pflow_node head = 0;
    pf_block_ends(block, index, 1, NULL, &head);
    return head;
}

static size_t next_run(size_t done, size_t count) {
    return count - done < PIECE_SIZE ? count - done : PIECE_SIZE;
}

void pf_block_ends(const Block *block, size_t first, size_t count, pflow_node *tails,
                   pflow_node *heads) {
    for (size_t i = 0; tails && i < count; i++)
        tails[i] = block_tail(block, first + i);
    if (heads && block->heads)
        memcpy(heads, block->heads + first, count * sizeof *heads);
    for (size_t done = 0; heads && block->direction && done < count; done += PIECE_SIZE) {
        uint8_t present[PIECE_SIZE];
        const size_t run = next_run(done, count), offset = (size_t)block->direction->offset;
        pf_find_present(block->direction, first + done, run, present);
        for (size_t i = 0; i < run; i++)
            heads[done + i] = (pflow_node)(first + done + i + (present[i] ? offset : 0));
    }
}

void pf_copy_kept(const Column *column, size_t first, size_t count, const uint8_t *kept, void *to) {
    const size_t size = column_entry_size(column->type);
    memcpy(to, (const char *)column->data + first * size, count * size);
    for (const uint8_t *gap = kept, *end = kept + count;
         (gap = memchr(gap, 0, (size_t)(end - gap)));) {
        const uint8_t *begin = gap;
        while (gap < end && !*gap)
            gap++;
        memset((char *)to + (size_t)(begin - kept) * size, 0, (size_t)(gap - begin) * size);
    }
}

/* `forward` and `backward` have room for `count` entries, at most PIECE_SIZE. */
static void copy_present(const Block *block, size_t first, size_t count, void *forward,
                         void *backward) {
    uint8_t present[PIECE_SIZE];
    pf_find_present(block->direction, first, count, present);
    pf_copy_kept(&block->forward, first, count, present, forward);
    if (backward)
        pf_copy_kept(&block->backward, first, count, present, backward);
}

static bool has_own_backward(const Block *block) {
    return block->backward.data && !block_is_symmetric(block);
}

/* Points the columns at copies of their entries. */
static void use_copies(Block *block, void *forward, void *backward) {
    if (block->backward.data)
        block->backward.data = has_own_backward(block) ? backward : forward;
    block->forward.data = forward;
}

const Piece *pf_clean_piece(const Piece *piece, Cleaned *cleaned) {
    const Block *block = piece->block;
    if (!block->direction)
        return piece;
    copy_present(block, piece->offset, piece->count, cleaned->forward,
                 has_own_backward(block) ? cleaned->backward : NULL);
    cleaned->block = *block;
    cleaned->block.first += piece->offset;
    cleaned->block.first_node = piece->offset;
    cleaned->block.count = piece->count;
    use_copies(&cleaned->block, cleaned->forward, cleaned->backward);
    cleaned->piece = *piece;
    cleaned->piece.block = &cleaned->block;
    cleaned->piece.offset = 0;
    return &cleaned->piece;
}

/* ---- Spelling out ---- */

bool pf_has_directions(const pflow_network *network) {
    for (size_t b = 0; network->lattice && b < network->arcs.count; b++)
        if (network->arcs.blocks[b].direction)
            return true;
    return false;
}

static pflow_status spell_block(Block *block, pflow_error *error) {
    static const char purpose[] = "listing the arcs of a grid";
    const size_t count = block->count, size = column_entry_size(block->forward.type);
    const size_t columns = has_own_backward(block) ? 2 : 1;
    const size_t bytes = count * (2 * sizeof(pflow_node) + columns * size);
    pflow_status status = pf_expect_memory(bytes, purpose, error);
    if (status != PFLOW_OK)
        return status;
    pflow_node *ends = pf_allocate(bytes, 1);
    if (!ends)
        return pf_out_of_memory(bytes, purpose, error);
    char *forward = (char *)(ends + 2 * count), *backward = forward + count * size;
    pf_block_ends(block, 0, count, ends, ends + count);
    for (size_t done = 0; done < count; done += PIECE_SIZE)
        copy_present(block, done, next_run(done, count), forward + done * size,
                     columns == 2 ? backward + done * size : NULL);
    use_copies(block, forward, backward);
    block->tails = block->storage = ends;
    block->heads = ends + count;
    block->direction = NULL;
    return PFLOW_OK;
}

static pflow_status spell_list(const BlockList *from, BlockList *to, pflow_error *error) {
    pflow_status status = PFLOW_OK;
    for (size_t b = 0; status == PFLOW_OK && b < from->count; b++) {
        Block block = from->blocks[b];
        block.storage = NULL;
        block.room = 0;
        status = pf_block_list_append(to, block, error);
        if (status == PFLOW_OK && block.direction)
            status = spell_block(&to->blocks[b], error);
    }
    return status;
}

pflow_status pf_spell_out(const pflow_network *network, pflow_network **spelled,
                          pflow_error *error) {
    *spelled = NULL;
    if (!pf_has_directions(network))
        return PFLOW_OK;
    pflow_network *copy = NULL;
    pflow_status status = pflow_network_create(network->nodes, &copy, error);
    if (status != PFLOW_OK)
        return status;
    copy->source = network->source;
    copy->sink = network->sink;
    status = spell_list(&network->arcs, &copy->arcs, error);
    if (status == PFLOW_OK)
        status = spell_list(&network->terminals, &copy->terminals, error);
    if (status == PFLOW_OK)
        *spelled = copy;
    else
        pflow_network_destroy(copy);
    return status;
}

/* Building a grid. */
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "graph/inspect.h"
#include "graph/lattice.h"

static const char purpose[] = "the grid";

/* Any number past the limit, if the product is. */
static size_t count_cells(size_t axes, const size_t *shape) {
    size_t cells = 1;
    for (size_t axis = 0; axis < axes; axis++)
        if (__builtin_mul_overflow(cells, shape[axis], &cells))
            cells = SIZE_MAX;
    return cells;
}

pflow_status pflow_grid_create(size_t axes, const size_t *shape, const uint8_t *mask,
                               pflow_network **network, pflow_error *error) {
    if (network)
        *network = NULL;
    if (axes == 0 || axes > PFLOW_MAX_AXES)
        return pf_fail(error, PFLOW_INVALID, "a grid has 1 to %d axes, not %zu", PFLOW_MAX_AXES,
                       axes);
    if (!shape || !network)
        return pf_fail(error, PFLOW_INVALID, "the shape or the place for the grid is NULL");
    const size_t cells = count_cells(axes, shape);
    pflow_status status = pflow_network_create(cells, network, error);
    if (status != PFLOW_OK)
        return status;
    const size_t bytes = sizeof(Lattice) + (mask ? cells : 0);
    Lattice *lattice = (*network)->lattice = pf_allocate(bytes, 1);
    if (!lattice) {
        pflow_network_destroy(*network);
        *network = NULL;
        return pf_out_of_memory(bytes, purpose, error);
    }
    *lattice = (Lattice){.axes = axes, .cells = cells, .has_mask = mask};
    memcpy(lattice->shape, shape, axes * sizeof *shape);
    if (mask)
        memcpy(lattice->mask, mask, cells);
    return PFLOW_OK;
}

static pflow_status check_call(const pflow_network *network, pflow_type type,
                               pflow_ownership ownership, pflow_error *error) {
    if (network && !network->lattice)
        return pf_fail(error, PFLOW_INVALID, "the network was not made by pflow_grid_create");
    return pf_check_addition(network, type, ownership, error);
}

static Bearing direction_of(const Lattice *lattice, const int *step) {
    Bearing direction = {.lattice = lattice};
    memcpy(direction.step, step, lattice->axes * sizeof *step);
    for (size_t axis = 0; axis < lattice->axes; axis++) {
        if ((size_t)llabs(step[axis]) >= lattice->shape[axis])
            return (Bearing){.lattice = lattice};
        direction.offset = direction.offset * (ptrdiff_t)lattice->shape[axis] + step[axis];
    }
    return direction;
}

/* Copies a column to `to`, with zeros outside `mask` unless that is NULL. Returns the copy's end.
 */
static char *own_column(Column *column, size_t count, const uint8_t *mask, char *to) {
    const size_t bytes = count * column_entry_size(column->type);
    if (!column->data)
        return to;
    if (mask)
        pf_copy_kept(column, 0, count, mask, to);
    else
        memcpy(to, column->data, bytes);
    column->data = to;
    return to + bytes;
}

/* Gives the block storage that begins with a copy of its direction, and appends it. */
static pflow_status add_block(pflow_network *network, Block block, pflow_ownership ownership,
                              pflow_error *error) {
    BlockList *list = block.direction ? &network->arcs : &network->terminals;
    const bool symmetric = block_is_symmetric(&block), copies = ownership == PFLOW_COPY;
    const size_t columns = (block.forward.data ? 1U : 0) + (block.backward.data && !symmetric);
    const size_t bytes =
        sizeof(Bearing) +
        (copies ? columns * block.count * column_entry_size(block.forward.type) : 0);
    pflow_status status = pf_expect_memory(bytes, purpose, error);
    if (status != PFLOW_OK || block.count == 0)
        return status;
    Bearing *direction = block.storage = pf_allocate(bytes, 1);
    if (!direction)
        return pf_out_of_memory(bytes, purpose, error);
    if (block.direction) {
        *direction = *block.direction;
        block.direction = direction;
    }
    if (copies) {
        const uint8_t *mask = block.direction ? NULL : network->lattice->mask;
        char *next = own_column(&block.forward, block.count, mask, (char *)(direction + 1));
        if (symmetric)
            block.backward = block.forward;
        else
            own_column(&block.backward, block.count, mask, next);
        block.first = list->entries;
        status = pf_check_block(network, &block, error);
    }
    if (status == PFLOW_OK)
        status = pf_block_list_append(list, block, error);
    if (status != PFLOW_OK)
        pf_free(block.storage);
    return status;
}

pflow_status pflow_add_grid_arcs(pflow_network *network, const int *step, pflow_type type,
                                 const void *forward, const void *backward,
                                 pflow_ownership ownership, pflow_error *error) {
    pflow_status status = check_call(network, type, ownership, error);
    if (status != PFLOW_OK)
        return status;
    if (!step || (!forward && network->lattice->cells > 0))
        return pf_fail(error, PFLOW_INVALID, "the step or the capacities are NULL");
    const Bearing direction = direction_of(network->lattice, step);
    const Block block = {.count = network->lattice->cells,
                         .direction = &direction,
                         .forward = {.data = forward, .type = (ColumnType)type},
                         .backward = {.data = backward, .type = (ColumnType)type}};
    return add_block(network, block, ownership, error);
}

pflow_status pflow_add_grid_terminals(pflow_network *network, pflow_type type, const void *source,
                                      const void *sink, pflow_ownership ownership,
                                      pflow_error *error) {
    pflow_status status = check_call(network, type, ownership, error);
    if (status != PFLOW_OK)
        return status;
    if (!network->lattice->has_mask)
        return pflow_add_terminal_capacities(network, network->lattice->cells, NULL, type, source,
                                             sink, ownership, error);
    const Block block = {.count = network->lattice->cells,
                         .forward = {.data = source, .type = (ColumnType)type},
                         .backward = {.data = sink, .type = (ColumnType)type}};
    return add_block(network, block, PFLOW_COPY, error);
}

/* ---- Neighbourhoods ---- */

/* Along how many axes at most a step of the neighbourhood moves; 0 if there is no such one. */
static int span_of(size_t axes, int neighbours) {
    static const int sizes[3][3] = {{2}, {4, 8}, {6, 18, 26}};
    for (size_t span = 0; axes <= 3 && span < axes; span++)
        if (sizes[axes - 1][span] == neighbours)
            return (int)span + 1;
    return 0;
}

/* Writes `code` in balanced ternary, and counts the digits that are not zero. */
static int decode_step(int code, size_t axes, int *step) {
    int moves = 0;
    for (size_t axis = axes; axis-- > 0; code = (code + 1) / 3) {
        step[axis] = (code + 1) % 3 - 1;
        moves += step[axis] != 0;
    }
    return code == 0 ? moves : 0;
}

bool pflow_grid_step(size_t axes, int neighbours, size_t index, int *step) {
    enum { LAST_CODE = 13 };
    int found[3];
    for (int moves = 1; step && moves <= span_of(axes, neighbours); moves++) {
        for (int code = 1; code <= LAST_CODE; code++) {
            if (decode_step(code, axes, found) == moves && index-- == 0) {
                memcpy(step, found, axes * sizeof *step);
                return true;
            }
        }
    }
    return false;
}

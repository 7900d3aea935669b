/* Filling and growing a solver's own network. */
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "graph/inspect.h"
#include "graph/lattice.h"
#include "warm/held.h"
#include "warm/solver.h"

static const char purpose[] = "the solver's network";

static pflow_status allocate(size_t bytes, void **memory, pflow_error *error) {
    pflow_status status = pf_expect_memory(bytes, purpose, error);
    if (status == PFLOW_OK && !(*memory = pf_allocate(bytes, 1)))
        return pf_out_of_memory(bytes, purpose, error);
    return status;
}

/* Gives a block two columns of `room` entries at `memory`. */
static void lay_columns(Block *block, ColumnType type, size_t room, const char *memory) {
    block->forward = (Column){.data = memory, .type = type};
    block->backward = (Column){.data = memory + room * column_entry_size(type), .type = type};
}

/* Adds a column of a piece to a held one: of arcs from `first` on, or of the nodes that it names.
 */
static pflow_status add_column(const Piece *piece, bool backward, const Block *held, size_t first,
                               bool held_is_zero, pflow_error *error) {
    const Block *block = piece->block;
    const Column *from = backward ? &block->backward : &block->forward;
    const Column *to = backward ? &held->backward : &held->forward;
    const bool of_arcs = block_has_arcs(block), in_a_run = of_arcs || !block->tails;
    const size_t size = column_entry_size(to->type);
    if (from->data && held_is_zero && in_a_run && from->type == to->type && !from->decimals &&
        !from->max_is_infinite) {
        memcpy((char *)to->data + first * size, (const char *)from->data + piece->offset * size,
               piece->count * size);
        return PFLOW_OK;
    }
    for (size_t i = 0; from->data && i < piece->count; i++) {
        const size_t index = in_a_run ? first + i : block->tails[piece->offset + i];
        Number sum = held_at(to, index);
        Fault fault = pf_add_entry(from, piece->offset + i, to->type, !of_arcs, &sum);
        if (fault)
            return pf_explain_fault(fault, "a capacity", of_arcs ? "arc" : "node",
                                    held->first + index, error);
        hold_at(to, index, sum);
    }
    return PFLOW_OK;
}

static pflow_status add_block(const Block *block, const Block *held, bool held_is_zero,
                              pflow_error *error) {
    pflow_status status = PFLOW_OK;
    for (size_t offset = 0; status == PFLOW_OK && offset < block->count; offset += PIECE_SIZE) {
        Cleaned cleaned;
        const Piece given = piece_at(block, offset), *piece = pf_clean_piece(&given, &cleaned);
        for (int backward = 0; status == PFLOW_OK && backward < 2; backward++)
            status =
                add_column(piece, backward, held, block->first_node + offset, held_is_zero, error);
    }
    return status;
}

static pflow_status copy_arcs(const pflow_solver *solver, const Block *block, pflow_error *error) {
    pflow_network *network = solver->network;
    const size_t count = block->count, end_bytes = count * sizeof(pflow_node);
    const size_t lead = block->direction ? sizeof(Bearing) : 2 * end_bytes;
    Block copy = {.first = network->arcs.entries, .count = count};
    pflow_status status =
        allocate(lead + 2 * count * column_entry_size(solver->type), &copy.storage, error);
    if (status != PFLOW_OK)
        return status;
    if (block->direction) {
        Bearing *direction = memcpy(copy.storage, block->direction, sizeof(Bearing));
        direction->lattice = network->lattice;
        copy.direction = direction;
    } else {
        copy.tails = memcpy(copy.storage, block->tails, end_bytes);
        copy.heads = memcpy((char *)copy.storage + end_bytes, block->heads, end_bytes);
    }
    lay_columns(&copy, solver->type, count, (char *)copy.storage + lead);
    status = add_block(block, &copy, true, error);
    if (status == PFLOW_OK)
        status = pf_network_adopt_arcs(network, copy, error);
    if (status != PFLOW_OK)
        pf_free(copy.storage);
    return status;
}

/* Makes the one block of terminal entries, or moves it to larger storage. */
static pflow_status reserve_terminals(pflow_solver *solver, size_t room, pflow_error *error) {
    BlockList *list = &solver->network->terminals;
    const size_t size = column_entry_size(solver->type);
    Block block = {.count = list->entries};
    pflow_status status = allocate(2 * room * size, &block.storage, error);
    if (status != PFLOW_OK)
        return status;
    lay_columns(&block, solver->type, room, block.storage);
    if (list->count > 0) {
        memcpy((void *)block.forward.data, list->blocks->forward.data, block.count * size);
        memcpy((void *)block.backward.data, list->blocks->backward.data, block.count * size);
        pf_free(list->blocks->storage);
        *list->blocks = block;
    } else if ((status = pf_network_adopt_terminals(solver->network, block, error)) != PFLOW_OK) {
        pf_free(block.storage);
        return status;
    }
    solver->terminal_room = room;
    return PFLOW_OK;
}

static pflow_status no_solver(pflow_error *error) {
    return pf_fail(error, PFLOW_INVALID, "the solver is NULL");
}

pflow_status pflow_solver_add_nodes(pflow_solver *solver, size_t count, pflow_error *error) {
    if (!solver || count == 0)
        return solver ? PFLOW_OK : no_solver(error);
    pflow_network *network = solver->network;
    pf_solver_retire(solver);
    pflow_status status = pflow_add_nodes(network, count, error);
    if (status != PFLOW_OK)
        return status;
    if (network->nodes > solver->terminal_room)
        status = reserve_terminals(solver, network->nodes + solver->terminal_room / 2, error);
    if (status == PFLOW_OK)
        network->terminals.entries = network->terminals.blocks->count = network->nodes;
    else
        network->nodes -= count;
    return status;
}

pflow_status pflow_solver_add_arcs(pflow_solver *solver, size_t count, const pflow_node *tails,
                                   const pflow_node *heads, pflow_type type, const void *forward,
                                   const void *backward, pflow_error *error) {
    if (!solver)
        return no_solver(error);
    pflow_network *network = solver->network;
    pflow_status status = pf_check_addition(network, type, PFLOW_COPY, error);
    if (status == PFLOW_OK)
        status = pf_block_list_admit(&network->arcs, count, error);
    if (status != PFLOW_OK || count == 0)
        return status;
    if (!tails || !heads || !forward)
        return pf_fail(error, PFLOW_INVALID, "the tails, heads or capacities are NULL");
    const Block given = {.first = network->arcs.entries,
                         .count = count,
                         .tails = tails,
                         .heads = heads,
                         .forward = {.data = forward, .type = (ColumnType)type},
                         .backward = {.data = backward, .type = (ColumnType)type}};
    Block held = {.first = given.first};
    status = pf_check_block(network, &given, error);
    if (status == PFLOW_OK)
        status = allocate(2 * count * column_entry_size(solver->type), &held.storage, error);
    if (status != PFLOW_OK)
        return status;
    lay_columns(&held, solver->type, count, held.storage);
    status = add_block(&given, &held, true, error);
    if (status == PFLOW_OK) {
        pf_solver_retire(solver);
        status = pflow_add_arcs(network, count, tails, heads, (pflow_type)solver->type,
                                held.forward.data, held.backward.data, PFLOW_COPY, error);
    }
    pf_free(held.storage);
    return status;
}

static pflow_status check_list(const pflow_network *network, const BlockList *list,
                               pflow_error *error) {
    pflow_status status = PFLOW_OK;
    for (size_t b = 0; status == PFLOW_OK && b < list->count; b++)
        status = pf_check_block(network, &list->blocks[b], error);
    return status;
}

static pflow_status copy_nodes(pflow_solver *solver, const pflow_network *network,
                               pflow_error *error) {
    const Lattice *lattice = network->lattice;
    pflow_status status = lattice ? pflow_grid_create(lattice->axes, lattice->shape,
                                                      lattice->has_mask ? lattice->mask : NULL,
                                                      &solver->network, error)
                                  : pflow_network_create(0, &solver->network, error);
    if (status != PFLOW_OK)
        return status;
    solver->network->nodes = 0; /* they come with their terminal entries */
    solver->network->source = network->source;
    solver->network->sink = network->sink;
    return pflow_solver_add_nodes(solver, network->nodes, error);
}

pflow_status pf_solver_copy(pflow_solver *solver, const pflow_network *network,
                            pflow_error *error) {
    pflow_status status = check_list(network, &network->arcs, error);
    if (status == PFLOW_OK)
        status = check_list(network, &network->terminals, error);
    if (status == PFLOW_OK)
        status = copy_nodes(solver, network, error);
    for (size_t b = 0; status == PFLOW_OK && b < network->arcs.count; b++)
        status = copy_arcs(solver, &network->arcs.blocks[b], error);
    for (size_t b = 0; status == PFLOW_OK && b < network->terminals.count; b++)
        status = add_block(&network->terminals.blocks[b], solver->network->terminals.blocks, b == 0,
                           error);
    return status;
}

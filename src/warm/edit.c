/* Changing a solver's capacities, in its network and in its engine at once. */
#include "base/error.h"
#include "base/memory.h"
#include "base/prefetch.h"
#include "graph/lattice.h"
#include "warm/held.h"
#include "warm/solver.h"

/* An entry of the solver's network, and two capacities for it. */
typedef struct Revision {
    const Block *block;
    size_t index;
    Number forward, backward;
} Revision;

static Revision read_entry(const Block *block, size_t index) {
    return (Revision){block, index, held_at(&block->forward, index),
                      held_at(&block->backward, index)};
}

static void write_entry(const Revision *entry) {
    hold_at(&entry->block->forward, entry->index, entry->forward);
    hold_at(&entry->block->backward, entry->index, entry->backward);
}

/* ---- The engine's side ---- */

/* An entry, which the network must hold, as the engine has it. False if its scale is too coarse,
 * and could be finer. */
static inline bool scale_entry(pflow_solver *solver, const Revision *held, Entry *entry) {
    const Scale *scale = &solver->kept.problem.scale;
    const Block *block = held->block;
    const size_t index = held->index;
    if (!is_real(solver->type) && held->forward.whole >= 0 && held->backward.whole >= 0)
        *entry = (Entry){held->forward.whole, held->backward.whole, 0};
    else
        *entry = pf_scale_entry(block, index, scale->unit);
    solver->outcome.clamps |= entry->forward > scale->limit || entry->backward > scale->limit;
    entry->forward = entry->forward < scale->limit ? entry->forward : scale->limit;
    entry->backward = entry->backward < scale->limit ? entry->backward : scale->limit;
    if (!is_real(solver->type) || solver->outcome.rounds)
        return entry->lowered > -WIDE_TOO_LARGE;
    return entry->lowered > -WIDE_TOO_LARGE &&
           !pf_column_rounds(&block->forward, index, scale->unit) &&
           !pf_column_rounds(&block->backward, index, scale->unit);
}

/* One direction of an arc that has a terminal at one end or both. */
static TerminalChange tie_change(const pflow_network *network, pflow_node from, pflow_node to,
                                 Wide amount) {
    if (from == network->source)
        return to == network->sink ? (TerminalChange){PFLOW_NO_NODE, amount, amount}
                                   : (TerminalChange){to, amount, 0};
    return (TerminalChange){from, 0, amount};
}

static bool tell_engine(const pflow_solver *solver, const Revision *entry, Wide forward,
                        Wide backward) {
    const pflow_network *network = solver->network;
    const Kept *kept = &solver->kept;
    const pflow_node tail = block_tail(entry->block, entry->index);
    TerminalChange change = {tail, forward, backward};
    if (block_has_arcs(entry->block)) {
        const pflow_node head = pf_block_head(entry->block, entry->index);
        const ArcChange inner = {entry->block->first + entry->index, tail, head, forward, backward};
        if (tail == head)
            return true;
        if (tail == network->source || head == network->sink)
            change = tie_change(network, tail, head, forward);
        else if (head == network->source || tail == network->sink)
            change = tie_change(network, head, tail, backward);
        else
            return kept->keeper->change_arc(kept->engine, &inner);
    } else if (tail == network->source || tail == network->sink) {
        const Wide direct = tail == network->source ? backward : forward;
        change = (TerminalChange){PFLOW_NO_NODE, direct, direct};
    }
    return kept->keeper->change_terminals(kept->engine, &change);
}

/* The engine is retired while the network still has the capacities that it knows. */
static void revise(pflow_solver *solver, const Revision *old, const Revision *new) {
    if (solver->kept.engine) {
        Entry before, after;
        Wide lowered = 0;
        scale_entry(solver, old, &before);
        write_entry(new);
        if (scale_entry(solver, new, &after) &&
            !__builtin_add_overflow(solver->outcome.lowered - before.lowered, after.lowered,
                                    &lowered) &&
            lowered > -WIDE_TOO_LARGE &&
            tell_engine(solver, new, after.forward - before.forward,
                        after.backward - before.backward)) {
            solver->outcome.lowered = lowered;
            return;
        }
        write_entry(old);
        pf_solver_retire(solver);
    }
    write_entry(new);
}

/* ---- The user's side ---- */

typedef struct Edit {
    pflow_edit kind;
    bool of_arcs;
    size_t count, first;
    const size_t *arcs;
    const pflow_node *nodes;
    Column forward, backward;
} Edit;

static size_t number_at(const Edit *edit, size_t i) {
    size_t number = edit->arcs ? edit->arcs[i] : edit->nodes ? edit->nodes[i] : i;
    return __builtin_add_overflow(number, edit->first, &number) ? SIZE_MAX : number;
}

static Fault apply_column(const Edit *edit, const Column *given, size_t i, ColumnType type,
                          Number *number) {
    if (!given->data)
        return FAULT_NONE;
    if (edit->kind == PFLOW_SET)
        *number = (Number){0};
    if (given->type == COLUMN_INT32 && type == COLUMN_INT32) { /* the short cut for a stroke */
        const int64_t sum = number->whole + ((const int32_t *)given->data)[i];
        if (sum >= 0 && sum <= INT32_MAX)
            return number->whole = sum, FAULT_NONE;
    }
    return pf_add_entry(given, i, type, !edit->of_arcs, number);
}

static bool is_void(const pflow_network *network, const Block *block, size_t index) {
    if (block->direction)
        return pf_block_head(block, index) == index;
    return !block_has_arcs(block) && lattice_excludes(network->lattice, index);
}

/* Makes entry `i` of the edit. If that changes anything, it appends what was there to `undo`. */
static pflow_status edit_entry(pflow_solver *solver, const Edit *edit, size_t i, Revision **undo,
                               pflow_error *error) {
    const BlockList *list = edit->of_arcs ? &solver->network->arcs : &solver->network->terminals;
    const char *kind = edit->of_arcs ? "arc" : "node";
    const size_t number = number_at(edit, i);
    if (number >= list->entries)
        return pf_fail(error, PFLOW_INVALID, "the edit names %s %zu, but there are only %zu %ss",
                       kind, number, list->entries, kind);
    const Block *block = list->count == 1 ? list->blocks : pf_block_of(list, number);
    const Revision old = read_entry(block, number - block->first);
    Revision new = old;
    Fault fault = apply_column(edit, &edit->forward, i, solver->type, &new.forward);
    if (!fault)
        fault = apply_column(edit, &edit->backward, i, solver->type, &new.backward);
    if ((!fault &&
         new.forward.whole == old.forward.whole &&new.backward.whole == old.backward.whole) ||
        is_void(solver->network, block, old.index))
        return PFLOW_OK;
    if (fault)
        return pf_explain_fault(fault, "a new capacity", kind, number, error);
    revise(solver, &old, &new);
    *(*undo)++ = old;
    return PFLOW_OK;
}

static void prefetch_terminals(const pflow_solver *solver, pflow_node node) {
    if (node >= solver->network->nodes)
        return;
    const Block *block = solver->network->terminals.blocks;
    const size_t offset = node * column_entry_size(solver->type);
    prefetch_to_write((const char *)block->forward.data + offset);
    prefetch_to_write((const char *)block->backward.data + offset);
    if (solver->kept.engine)
        solver->kept.keeper->expect_change(solver->kept.engine, node);
}

static pflow_status make_edit(pflow_solver *solver, Edit edit, pflow_error *error) {
    enum { AHEAD = 24 };
    if (!solver)
        return pf_fail(error, PFLOW_INVALID, "the solver is NULL");
    if ((unsigned)edit.kind > PFLOW_ADD)
        return pf_fail(error, PFLOW_INVALID, "%d is no pflow_edit", (int)edit.kind);
    pflow_status status =
        pf_check_addition(solver->network, (pflow_type)edit.forward.type, PFLOW_COPY, error);
    if (status != PFLOW_OK)
        return status;
    Revision *log = pf_allocate(edit.count, sizeof *log), *undo = log;
    if (!log)
        return pf_out_of_memory(edit.count * sizeof *log, "the edit", error);
    for (size_t i = 0; status == PFLOW_OK && i < edit.count; i++) {
        if (edit.nodes && i + AHEAD < edit.count)
            prefetch_terminals(solver, edit.nodes[i + AHEAD]);
        status = edit_entry(solver, &edit, i, &undo, error);
    }
    while (status != PFLOW_OK && undo > log) {
        undo--;
        const Revision present = read_entry(undo->block, undo->index);
        revise(solver, &present, undo);
    }
    pf_free(log);
    return status;
}

pflow_status pflow_solver_edit_arcs(pflow_solver *solver, pflow_edit edit, size_t count,
                                    const size_t *arcs, size_t first, pflow_type type,
                                    const void *forward, const void *backward, pflow_error *error) {
    const Edit whole = {.kind = edit,
                        .of_arcs = true,
                        .count = count,
                        .first = first,
                        .arcs = arcs,
                        .forward = {.data = forward, .type = (ColumnType)type},
                        .backward = {.data = backward, .type = (ColumnType)type}};
    return make_edit(solver, whole, error);
}

pflow_status pflow_solver_edit_terminals(pflow_solver *solver, pflow_edit edit, size_t count,
                                         const pflow_node *nodes, pflow_type type,
                                         const void *source, const void *sink, pflow_error *error) {
    const Edit whole = {.kind = edit,
                        .count = count,
                        .nodes = nodes,
                        .forward = {.data = source, .type = (ColumnType)type},
                        .backward = {.data = sink, .type = (ColumnType)type}};
    return make_edit(solver, whole, error);
}

/* A network's entries as plain arcs. */
#include "io/export.h"

#include "base/error.h"
#include "io/walk.h"

enum { BATCH = 1 << 13 };

size_t pf_export_batches(const Export *export) {
    return task_count(export->network->terminals.entries, BATCH) +
           task_count(export->network->arcs.entries, BATCH);
}

static void visit_unless_empty(ExportedArc arc, ArcVisitor visit, void *context) {
    if (column_is_floating(arc.column) ? column_floating_at(arc.column, arc.index) != 0
                                       : column_integer_at(arc.column, arc.index) != 0)
        visit(context, &arc);
}

void pf_export_visit(const Export *export, size_t batch, ArcVisitor visit, void *context) {
    size_t terminal_batches = task_count(export->network->terminals.entries, BATCH);
    bool terminals = batch < terminal_batches;
    const BlockList *list = terminals ? &export->network->terminals : &export->network->arcs;
    batch -= terminals ? 0 : terminal_batches;
    Walk at = walk_over(list, batch * BATCH, task_end(batch, list->entries, BATCH));
    for (; at.block; walk_on(&at)) {
        pflow_node tail = walk_tail(&at), head = terminals ? export->sink : walk_head(&at);
        ExportedArc forward = {tail, head, &at.block->forward, at.index};
        ExportedArc backward = {head, tail, &at.block->backward, at.index};
        if (terminals) {
            forward = (ExportedArc){export->source, tail, forward.column, at.index};
            backward = (ExportedArc){tail, export->sink, backward.column, at.index};
        }
        if (terminals || at.block->backward.data) {
            visit_unless_empty(forward, visit, context);
            visit_unless_empty(backward, visit, context);
        } else {
            visit(context, &forward);
        }
    }
}

pflow_status pf_export_pass(Export *export, TaskStep work, void *context, pflow_error *error) {
    Pipeline pass = {pf_export_batches(export), export->threads, &export->watch, .work = work,
                     .context = context};
    return pf_pipeline_run(&pass, error);
}

bool pf_exported_capacity(const ExportedArc *arc, Decimal *capacity) {
    const Column *column = arc->column;
    if (column_is_floating(column))
        return pf_decimal_of_double(column_floating_at(column, arc->index), capacity);
    Wide digits = column_integer_at(column, arc->index);
    *capacity = digits == column_infinity(column) ? (Decimal){WIDE_INFINITE, 0}
                                                  : (Decimal){digits, column->decimals};
    return wide_magnitude(digits) != WIDE_TOO_LARGE;
}

pflow_status pf_refuse_arc(const Export *export, const ExportedArc *arc, const char *reason,
                           pflow_error *error) {
    const pflow_input *names = export->names ? export->names : &(pflow_input){.first_id = 1};
    return pf_fail(error, PFLOW_LIMIT, "cannot write %s: the capacity of the arc from %s to %s %s",
                   pflow_format_name(export->format), pf_quote_node(names, arc->tail).text,
                   pf_quote_node(names, arc->head).text, reason);
}

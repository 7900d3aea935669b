/* A network as the writers see it: plain arcs, in batches that threads can take apart.
 *
 * A terminal entry is an arc from the source and one to the sink, and a pair is an arc each way;
 * those of them without capacity are left out. A network with terminal entries but no source or
 * sink node gets one, after its own nodes. */
#ifndef PFLOW_IO_EXPORT_H
#define PFLOW_IO_EXPORT_H

#include "io/decimal.h"
#include "io/input.h"
#include "io/sink.h"

typedef struct Export {
    const pflow_network *network;
    const pflow_input *names; /* or NULL */
    pflow_format format;
    int threads;
    Watch watch;
    size_t nodes;
    pflow_node source, sink;
} Export;

typedef struct ExportedArc {
    pflow_node tail, head;
    const Column *column; /* its capacity is entry `index` */
    size_t index;
} ExportedArc;

typedef void (*ArcVisitor)(void *context, const ExportedArc *arc);

size_t pf_export_batches(const Export *export);
void pf_export_visit(const Export *export, size_t batch, ArcVisitor visit, void *context);

/* Runs `work` for each batch, on all threads. */
pflow_status pf_export_pass(Export *export, TaskStep work, void *context, pflow_error *error);

/* An arc's capacity in decimal, or false if it has no exact form there. */
bool pf_exported_capacity(const ExportedArc *arc, Decimal *capacity);

/* PFLOW_LIMIT, with "the capacity of the arc from A to B" and the reason. */
pflow_status pf_refuse_arc(const Export *export, const ExportedArc *arc, const char *reason,
                           pflow_error *error);

/* Each refuses what it cannot write before it writes. Other failures are left in the sink. */
pflow_status pf_write_text(Export *export, Sink *sink, pflow_error *error);
pflow_status pf_write_bbk(Export *export, Sink *sink, pflow_error *error);

#endif

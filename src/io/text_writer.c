/* The writers of DIMACS, CSV and TSV. A first pass counts the arcs and checks that each capacity
 * has an exact decimal. */
#include "base/memory.h"
#include "graph/compact.h"
#include "io/export.h"
#include "io/word.h"

enum { NODES_PER_BATCH = 1 << 14 };

typedef struct Writer {
    const Export *export;
    char separator;
    atomic_size_t arcs;
    atomic_bool *named; /* for an edge list: whether an arc names each node; or NULL */
    atomic_bool source_named, sink_named;
} Writer;

/* One thread's batch. */
typedef struct Part {
    Writer *writer;
    Bytes *out;
    size_t arcs;
    pflow_status status;
    pflow_error *error;
} Part;

static bool is_dimacs(const Writer *writer) {
    return writer->export->format == PFLOW_FORMAT_DIMACS;
}

/* ---- The first pass ---- */

static void mark(atomic_bool *flag) {
    if (!atomic_load_explicit(flag, memory_order_relaxed))
        atomic_store_explicit(flag, true, memory_order_relaxed);
}

static void note_named(Writer *writer, pflow_node node) {
    if (writer->named)
        mark(&writer->named[node]);
    else if (node == writer->export->source)
        mark(&writer->source_named);
    else if (node == writer->export->sink)
        mark(&writer->sink_named);
}

static void check_arc(void *context, const ExportedArc *arc) {
    Part *part = context;
    Decimal capacity = {0};
    bool exact = pf_exported_capacity(arc, &capacity);
    if (part->status == PFLOW_OK && (!exact || capacity.digits < 0))
        part->status = pf_refuse_arc(part->writer->export, arc,
                                     exact ? "is negative, which only .bbk allows"
                                           : "needs more than 38 digits to be exact",
                                     part->error);
    note_named(part->writer, arc->tail);
    note_named(part->writer, arc->head);
    part->arcs++;
}

static pflow_status check_batch(void *context, Task *task, pflow_error *error) {
    Part part = {.writer = context, .error = error};
    pf_export_visit(part.writer->export, task->index, check_arc, &part);
    atomic_fetch_add(&part.writer->arcs, part.arcs);
    return part.status;
}

/* ---- Lines ---- */

static void add_node(const Writer *writer, pflow_node node, Bytes *out) {
    const pflow_input *names = is_dimacs(writer) ? NULL : writer->export->names;
    if (names && node < names->name_count)
        pf_bytes_csv(out, names->names[node]);
    else
        bytes_add_count(out, (uint64_t)node + (names ? names->first_id : 1));
    bytes_add_char(out, writer->separator);
}

static void add_line(const Writer *writer, pflow_node tail, pflow_node head, Decimal capacity,
                     Bytes *out) {
    if (is_dimacs(writer)) {
        bytes_add_char(out, 'a');
        bytes_add_char(out, ' ');
    }
    add_node(writer, tail, out);
    add_node(writer, head, out);
    if (capacity.digits == WIDE_INFINITE)
        pf_bytes_text(out, "inf");
    else
        bytes_add_number(out, capacity.digits, (Unit){capacity.decimals, 0});
    bytes_add_char(out, '\n');
}

static void format_arc(void *context, const ExportedArc *arc) {
    const Part *part = context;
    Decimal capacity = {0};
    pf_exported_capacity(arc, &capacity);
    add_line(part->writer, arc->tail, arc->head, capacity, part->out);
}

static void format_arcs(const void *context, size_t batch, Bytes *out) {
    Part part = {.writer = (Writer *)context, .out = out};
    pf_export_visit(part.writer->export, batch, format_arc, &part);
}

static void format_names(const void *context, size_t batch, Bytes *out) {
    const pflow_input *names = context;
    size_t end = task_end(batch, names->name_count, NODES_PER_BATCH);
    for (size_t node = batch * NODES_PER_BATCH; node < end; node++) {
        pf_bytes_text(out, "c node ");
        bytes_add_count(out, node + 1);
        bytes_add_char(out, ' ');
        pf_bytes_node(out, names, (pflow_node)node);
        bytes_add_char(out, '\n');
    }
}

/* An edge list keeps a node without arcs as a loop of no capacity. */
static void add_loop(const Writer *writer, size_t node, const atomic_bool *named, Bytes *out) {
    if (node != PFLOW_NO_NODE && !atomic_load_explicit(named, memory_order_relaxed))
        add_line(writer, (pflow_node)node, (pflow_node)node, (Decimal){0}, out);
}

static void format_loops(const void *context, size_t batch, Bytes *out) {
    const Writer *writer = context;
    size_t end = task_end(batch, writer->export->nodes, NODES_PER_BATCH);
    for (size_t node = batch * NODES_PER_BATCH; node < end; node++)
        add_loop(writer, node, &writer->named[node], out);
}

/* ---- Files ---- */

static void write_dimacs(const Writer *writer, Sink *sink) {
    const Export *export = writer->export;
    pf_bytes_print(&sink->pending, "p max %zu %zu\nn %u s\nn %u t\n", export->nodes,
                   atomic_load(&writer->arcs), export->source + 1, export->sink + 1);
    if (export->names)
        pf_sink_batches(sink, task_count(export->names->name_count, NODES_PER_BATCH),
                        export->threads, format_names, export->names);
    pf_sink_batches(sink, pf_export_batches(export), export->threads, format_arcs, writer);
}

static void write_edge_list(const Writer *writer, Sink *sink) {
    const Export *export = writer->export;
    pf_bytes_print(&sink->pending, "tail%chead%ccapacity\n", writer->separator, writer->separator);
    pf_sink_batches(sink, pf_export_batches(export), export->threads, format_arcs, writer);
    if (writer->named) {
        pf_sink_batches(sink, task_count(export->nodes, NODES_PER_BATCH), export->threads,
                        format_loops, writer);
    } else {
        add_loop(writer, export->source, &writer->source_named, &sink->pending);
        add_loop(writer, export->sink, &writer->sink_named, &sink->pending);
    }
}

pflow_status pf_write_text(Export *export, Sink *sink, pflow_error *error) {
    Writer writer = {.export = export, .separator = ' '};
    if (!is_dimacs(&writer))
        writer.separator = export->format == PFLOW_FORMAT_CSV ? ',' : '\t';
    if (!is_dimacs(&writer) && !pf_is_mostly_isolated(export->network)) {
        writer.named = pf_allocate(export->nodes, sizeof *writer.named);
        if (!writer.named)
            return pf_out_of_memory(export->nodes, "writing the edge list", error);
    }
    pflow_status status = pf_export_pass(export, check_batch, &writer, error);
    if (status == PFLOW_OK)
        (is_dimacs(&writer) ? write_dimacs : write_edge_list)(&writer, sink);
    pf_free(writer.named);
    return status;
}

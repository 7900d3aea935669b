/* The writer of binary BK files.
 *
 * The source and the sink are no nodes there. Their arcs become terminal records, and what can
 * carry nothing (loops, and arcs into the source or out of the sink) is left out. Arcs from the
 * source straight to the sink pass through one more node. An arc shares a record with the next
 * if that is its reverse, or the other terminal arc of its node.
 *
 * A first pass counts the records and finds a type that holds every capacity exactly. */
#include <float.h>
#include <math.h>

#include "base/error.h"
#include "base/memory.h"
#include "io/bbk.h"
#include "io/export.h"
#include "io/snappy_block.h"

typedef struct Writer {
    const Export *export;
    BbkType type;
    BbkArray array;    /* that is being written */
    atomic_uint unfit; /* a bit for each type that some capacity rules out */
    atomic_bool direct;
    atomic_size_t records[BBK_ARRAYS], packed_size;
} Writer;

typedef struct Record {
    BbkArray array;
    uint64_t nodes[2];
    ExportedArc arcs[2]; /* no column: zero */
} Record;

/* One thread's batch. */
typedef struct Part {
    Writer *writer;
    Bytes *out; /* NULL in the first pass */
    Record open;
    bool is_open;
    size_t records[BBK_ARRAYS];
    unsigned unfit;
    pflow_status status;
    pflow_error *error;
} Part;

/* ---- Numbers ---- */

typedef struct Number {
    bool is_whole, is_real; /* whether each form is exact */
    Wide whole;
    double real;
} Number;

static Number number_of_decimal(Decimal decimal) {
    if (decimal.digits == WIDE_INFINITE)
        return (Number){.is_real = true, .real = INFINITY};
    int halvings = 0; /* a tenth is half a fifth */
    for (; halvings < decimal.decimals; halvings++) {
        if (decimal.digits % 5 != 0)
            return (Number){0};
        decimal.digits /= 5;
    }
    for (; halvings > 0 && decimal.digits % 2 == 0; halvings--)
        decimal.digits /= 2;
    if (halvings == 0 && decimal.digits == (int32_t)decimal.digits)
        return (Number){true, true, decimal.digits, (int32_t)decimal.digits};
    double real = (double)decimal.digits;
    return (Number){halvings == 0, fabs(real) < 0x1p127 && (Wide)real == decimal.digits,
                    decimal.digits, ldexp(real, -halvings)};
}

static Number number_of(const ExportedArc *arc) {
    Decimal decimal = {0};
    if (arc->column && column_is_floating(arc->column))
        return (Number){.is_real = true, .real = column_floating_at(arc->column, arc->index)};
    return !arc->column || pf_exported_capacity(arc, &decimal) ? number_of_decimal(decimal)
                                                               : (Number){0};
}

static unsigned unfit_types(Number number) {
    Wide whole = number.whole;
    double real = number.real;
    bool is_float =
        number.is_real && (isinf(real) || (fabs(real) <= FLT_MAX && (float)real == real));
    return (unsigned)!(number.is_whole && whole == (int32_t)whole) << BBK_I32 |
           (unsigned)!(number.is_whole && whole == (int64_t)whole) << BBK_I64 |
           (unsigned)!(number.is_whole && whole == (uint64_t)whole) << BBK_U64 |
           (unsigned)!is_float << BBK_FLOAT | (unsigned)!number.is_real << BBK_DOUBLE;
}

/* The first that is fit, or BBK_TYPES. */
static BbkType choose_type(unsigned unfit) {
    static const BbkType preferred[] = {BBK_I32, BBK_I64, BBK_U64, BBK_FLOAT, BBK_DOUBLE};
    for (size_t i = 0; i < sizeof preferred / sizeof *preferred; i++)
        if (!(unfit >> preferred[i] & 1))
            return preferred[i];
    return BBK_TYPES;
}

static void put_number(char *out, Number number, BbkType type) {
    if (type == BBK_FLOAT)
        memcpy(out, &(float){(float)number.real}, sizeof(float));
    else if (type == BBK_DOUBLE)
        memcpy(out, &number.real, sizeof(double));
    else
        memcpy(out, &number.whole, bbk_number_size(type));
}

/* ---- Records ---- */

static void check_record(Part *part, const Record *record) {
    part->records[record->array]++;
    for (int i = 0; i < 2 && part->status == PFLOW_OK; i++) {
        unsigned unfit = unfit_types(number_of(&record->arcs[i]));
        part->unfit |= unfit;
        if (choose_type(unfit) == BBK_TYPES)
            part->status = pf_refuse_arc(part->writer->export, &record->arcs[i],
                                         "is neither a 64-bit integer nor exactly a double; scale "
                                         "the capacities to whole numbers, or keep them as text",
                                         part->error);
    }
}

static void format_record(const Writer *writer, const Record *record, Bytes *out) {
    size_t offset = bbk_numbers_offset(record->array);
    char bytes[2 * sizeof record->nodes] = {0};
    memcpy(bytes, record->nodes, offset);
    for (size_t i = 0; i < 2; i++)
        put_number(bytes + offset + i * bbk_number_size(writer->type), number_of(&record->arcs[i]),
                   writer->type);
    pf_bytes_add(out, bytes, bbk_record_size(record->array, writer->type));
}

static void close_record(Part *part) {
    if (part->is_open && !part->out)
        check_record(part, &part->open);
    else if (part->is_open && part->open.array == part->writer->array)
        format_record(part->writer, &part->open, part->out);
    part->is_open = false;
}

/* Puts an arc in the open record if that has these nodes and room for it, or else opens one. */
static void add_arc(Part *part, BbkArray array, uint64_t first, uint64_t second, int place,
                    const ExportedArc *arc) {
    Record *open = &part->open;
    bool reverse = array == BBK_NEIGHBOURS;
    if (part->is_open && open->array == array && open->nodes[reverse] == first &&
        open->nodes[!reverse] == second && !open->arcs[place | reverse].column) {
        open->arcs[place | reverse] = *arc;
        return;
    }
    close_record(part);
    *open = (Record){array, {first, second}, {{0}}};
    open->arcs[place] = *arc;
    part->is_open = true;
}

static uint64_t id_of(const Export *export, pflow_node node) {
    return node - (node > export->source) - (node > export->sink);
}

static void take_arc(void *context, const ExportedArc *arc) {
    Part *part = context;
    const Export *export = part->writer->export;
    bool from_source = arc->tail == export->source, to_sink = arc->head == export->sink;
    if (arc->tail == arc->head || arc->head == export->source || arc->tail == export->sink)
        return;
    if (from_source && to_sink)
        atomic_store_explicit(&part->writer->direct, true, memory_order_relaxed);
    uint64_t extra = export->nodes - BBK_FIRST_NODE;
    uint64_t tail = from_source ? extra : id_of(export, arc->tail);
    uint64_t head = to_sink ? extra : id_of(export, arc->head);
    if (from_source)
        add_arc(part, BBK_TERMINALS, head, 0, 0, arc);
    if (to_sink)
        add_arc(part, BBK_TERMINALS, tail, 0, 1, arc);
    if (!from_source && !to_sink)
        add_arc(part, BBK_NEIGHBOURS, tail, head, 0, arc);
}

/* ---- Passes ---- */

static pflow_status check_batch(void *context, Task *task, pflow_error *error) {
    Writer *writer = context;
    Part part = {.writer = writer, .error = error};
    pf_export_visit(writer->export, task->index, take_arc, &part);
    close_record(&part);
    atomic_fetch_or(&writer->unfit, part.unfit);
    for (int array = 0; array < BBK_ARRAYS; array++)
        atomic_fetch_add(&writer->records[array], part.records[array]);
    return part.status;
}

static void format_batch(const void *context, size_t batch, Bytes *out) {
    Part part = {.writer = (Writer *)context, .out = out};
    pf_export_visit(part.writer->export, batch, take_arc, &part);
    close_record(&part);
    if (part.writer->export->format == PFLOW_FORMAT_BBK_SNAPPY)
        pf_snappy_pack(out);
}

static pflow_status measure_batch(void *context, Task *task, pflow_error *error) {
    task->data.size = 0;
    format_batch(context, task->index, &task->data);
    atomic_fetch_add(&((Writer *)context)->packed_size, task->data.size);
    return task->data.failed ? pf_out_of_memory(task->data.room, "compression", error) : PFLOW_OK;
}

static size_t plain_size(const Writer *writer, BbkArray array) {
    return atomic_load(&writer->records[array]) * bbk_record_size(array, writer->type);
}

/* A block's size comes before it, so the block is compressed once just to be measured. */
static pflow_status begin_block(Export *export, Writer *writer, Sink *sink, pflow_error *error) {
    atomic_store(&writer->packed_size, 0);
    pflow_status status = pf_export_pass(export, measure_batch, writer, error);
    if (status != PFLOW_OK)
        return status;
    Bytes *out = &sink->pending;
    uint64_t size = atomic_load(&writer->packed_size);
    pf_bytes_add(out, &size, sizeof size);
    size_t start = out->size;
    pf_snappy_add_length(out, (uint32_t)plain_size(writer, writer->array));
    size += out->size - start;
    if (!out->failed)
        memcpy(out->data + start - sizeof size, &size, sizeof size);
    return PFLOW_OK;
}

pflow_status pf_write_bbk(Export *export, Sink *sink, pflow_error *error) {
    bool compressed = export->format == PFLOW_FORMAT_BBK_SNAPPY;
    Writer writer = {.export = export};
    pflow_status status = pf_export_pass(export, check_batch, &writer, error);
    if (status != PFLOW_OK)
        return status;
    writer.type = choose_type(atomic_load(&writer.unfit));
    if (writer.type == BBK_TYPES)
        return pf_fail(error, PFLOW_LIMIT,
                       "cannot write bbk: none of its number types holds all capacities exactly");
    BbkHeader header = {.neighbour_type = (uint8_t)writer.type,
                        .terminal_type = (uint8_t)writer.type,
                        .nodes = export->nodes - BBK_FIRST_NODE + atomic_load(&writer.direct)};
    memcpy(header.magic, compressed ? BBK_COMPRESSED : BBK_PLAIN, sizeof header.magic);
    for (BbkArray array = 0; array < BBK_ARRAYS; array++) {
        header.records[array] = atomic_load(&writer.records[array]);
        if (compressed && plain_size(&writer, array) > UINT32_MAX)
            return pf_fail(error, PFLOW_LIMIT,
                           "cannot write bbk-snappy: an array is above Snappy's limit of 4 GiB; "
                           "write plain bbk and compress it with zstd");
    }
    pf_bytes_add(&sink->pending, &header, sizeof header);
    for (writer.array = 0; writer.array < BBK_ARRAYS && status == PFLOW_OK; writer.array++) {
        if (compressed)
            status = begin_block(export, &writer, sink, error);
        if (status == PFLOW_OK)
            pf_sink_batches(sink, pf_export_batches(export), export->threads, format_batch,
                            &writer);
    }
    return status;
}

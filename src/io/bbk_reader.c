/* The reader of binary BK files, plain or compressed with Snappy.
 *
 * A neighbour record becomes a pair. A terminal record becomes an arc from the source and one to
 * the sink, where it has capacity, so that they have flows as in the DIMACS form of the file. Only
 * a record with a negative capacity, which no arc can have, becomes a terminal entry. */
#include <inttypes.h>
#include <math.h>

#include "base/error.h"
#include "base/memory.h"
#include "io/bbk.h"
#include "io/harvest.h"
#include "io/input.h"
#include "io/snappy_block.h"

typedef struct Array {
    Reading *reading;
    BbkArray which;
    BbkType type;
    uint64_t nodes, records;
    size_t record_size, task_records;
    Harvest arcs, signed_terminals;
    Bytes block, cuts; /* if compressed */
} Array;

static const char *array_name(const Array *array) {
    return array->which == BBK_TERMINALS ? "terminal" : "neighbour";
}

static pflow_status cut_short(const Source *source, const char *part, pflow_error *error) {
    return pf_fail(error, PFLOW_INVALID, "%s: the file is cut short within its %s data",
                   source->name, part);
}

static pflow_status read_exactly(Source *source, void *out, size_t size, const char *part,
                                 pflow_error *error) {
    size_t got = 0;
    pflow_status status = pf_stream_read(source->top, out, size, &got, error);
    return status == PFLOW_OK && got < size ? cut_short(source, part, error) : status;
}

/* ---- Records ---- */

#define LOAD(type, at) (*(type *)memcpy(&(type){0}, (at), sizeof(type)))

/* Stores a number in a draft, and returns its sign: -1, 0 or 1, or NOT_A_CAPACITY. */
enum { NOT_A_CAPACITY = -2 };

static inline int store_number(const char *at, BbkType type, DraftColumn *column, size_t index) {
    Wide digits = 0;
    switch (type) {
    case BBK_FLOAT:
    case BBK_DOUBLE: {
        double real = type == BBK_FLOAT ? LOAD(float, at) : LOAD(double, at);
        column->cells[index].real = real;
        return real > -INFINITY ? (real > 0) - (real < 0) : NOT_A_CAPACITY;
    }
    case BBK_U8:
        digits = LOAD(uint8_t, at);
        break;
    case BBK_I8:
        digits = (LOAD(uint8_t, at) ^ 0x80) - 0x80;
        break;
    case BBK_U16:
        digits = LOAD(uint16_t, at);
        break;
    case BBK_I16:
        digits = LOAD(int16_t, at);
        break;
    case BBK_U32:
        digits = LOAD(uint32_t, at);
        break;
    case BBK_I32:
        digits = LOAD(int32_t, at);
        break;
    case BBK_U64:
        digits = LOAD(uint64_t, at);
        break;
    default:
        digits = LOAD(int64_t, at);
    }
    draft_set(column, index, (Decimal){digits, 0});
    return (digits > 0) - (digits < 0);
}

/* Fills the draft's next entry without counting it, and returns the lower of the two signs. */
static inline int store_both(const char *numbers, BbkType type, Draft *draft) {
    int forward = store_number(numbers, type, &draft->forward, draft->count);
    int backward =
        store_number(numbers + bbk_number_size(type), type, &draft->backward, draft->count);
    return forward < backward ? forward : backward;
}

static inline void count_entry(Draft *draft, pflow_node tail, pflow_node head) {
    draft->tails[draft->count] = tail;
    draft->heads[draft->count++] = head;
}

/* These two return what is wrong with the record, or NULL. */
static inline const char *add_neighbour(const char *record, uint64_t nodes, BbkType type,
                                        Draft *pairs) {
    uint64_t tail = LOAD(uint64_t, record), head = LOAD(uint64_t, record + sizeof tail);
    if (tail >= nodes || head >= nodes)
        return "names a node beyond those declared";
    int sign = store_both(record + bbk_numbers_offset(BBK_NEIGHBOURS), type, pairs);
    if (sign < 0)
        return sign == NOT_A_CAPACITY ? "has a capacity that is NaN or minus infinity"
                                      : "has a negative capacity";
    count_entry(pairs, (pflow_node)tail + BBK_FIRST_NODE, (pflow_node)head + BBK_FIRST_NODE);
    return NULL;
}

static inline const char *add_terminal(const char *record, uint64_t nodes, BbkType type,
                                       Draft *arcs, Draft *entries) {
    const char *numbers = record + bbk_numbers_offset(BBK_TERMINALS);
    uint64_t id = LOAD(uint64_t, record);
    if (id >= nodes)
        return "names a node beyond those declared";
    pflow_node node = (pflow_node)id + BBK_FIRST_NODE;
    int sign = store_both(numbers, type, entries);
    if (sign == NOT_A_CAPACITY)
        return "has a capacity that is NaN or minus infinity";
    if (sign < 0) {
        count_entry(entries, node, node);
        return NULL;
    }
    if (store_number(numbers, type, &arcs->forward, arcs->count))
        count_entry(arcs, BBK_SOURCE, node);
    if (store_number(numbers + bbk_number_size(type), type, &arcs->forward, arcs->count))
        count_entry(arcs, node, BBK_SINK);
    return NULL;
}

__attribute__((always_inline)) static inline pflow_status
add_records_of(const Array *array, BbkType type, const Task *task, uint64_t first,
               pflow_error *error) {
    Draft *arcs = &array->arcs.drafts[task->thread];
    Draft *entries = &array->signed_terminals.drafts[task->thread];
    for (size_t at = 0; at < task->data.size; at += array->record_size) {
        const char *record = task->data.data + at;
        const char *fault = array->which == BBK_TERMINALS
                                ? add_terminal(record, array->nodes, type, arcs, entries)
                                : add_neighbour(record, array->nodes, type, arcs);
        if (fault)
            return pf_fail(error, PFLOW_INVALID, "%s: %s record %" PRIu64 " %s",
                           array->reading->source.name, array_name(array),
                           first + at / array->record_size + 1, fault);
    }
    return PFLOW_OK;
}

/* Turns the records in a task's data, which begin with number `first`, into blocks. */
static pflow_status add_records(Array *array, const Task *task, uint64_t first,
                                pflow_error *error) {
    size_t count = task->data.size / array->record_size;
    size_t terminals = array->which == BBK_TERMINALS ? count : 0;
    pflow_status status = pf_draft_begin(&array->arcs, task->thread, count + terminals, error);
    if (status == PFLOW_OK)
        status = pf_draft_begin(&array->signed_terminals, task->thread, terminals, error);
    if (status == PFLOW_OK) /* the usual type gets a loop of its own */
        status = array->type == BBK_I32 ? add_records_of(array, BBK_I32, task, first, error)
                                        : add_records_of(array, array->type, task, first, error);
    if (status == PFLOW_OK)
        status = pf_draft_finish(&array->arcs, task->thread, task->index, error);
    if (status == PFLOW_OK)
        status = pf_draft_finish(&array->signed_terminals, task->thread, task->index, error);
    return status;
}

/* ---- A plain array ---- */

static pflow_status take_plain(void *context, Task *task, pflow_error *error) {
    const Array *array = context;
    Source *source = &array->reading->source;
    size_t end = task_end(task->index, array->records, array->task_records);
    size_t size = (end - task->index * array->task_records) * array->record_size;
    task->data.size = 0;
    if (!bytes_reserve(&task->data, size))
        return pf_out_of_memory(size, "reading records", error);
    task->data.size = size;
    if (!source_has_random_access(source))
        return read_exactly(source, task->data.data, size, array_name(array), error);
    if (size > source->size - source->position)
        return cut_short(source, array_name(array), error);
    task->offset = source->position;
    source->position += size;
    return PFLOW_OK;
}

static pflow_status work_plain(void *context, Task *task, pflow_error *error) {
    Array *array = context;
    const Source *source = &array->reading->source;
    pflow_status status = PFLOW_OK;
    if (source_has_random_access(source))
        status = pf_source_read_at(source, task->offset, task->data.data, task->data.size, error);
    if (status != PFLOW_OK)
        return status;
    return add_records(array, task, task->index * array->task_records, error);
}

/* ---- A compressed array ---- */

static pflow_status damaged(const Array *array, pflow_error *error) {
    return pf_fail(error, PFLOW_INVALID,
                   "%s: the Snappy data is damaged, or does not hold the %" PRIu64
                   " %s records declared",
                   array->reading->source.name, array->records, array_name(array));
}

static Span block_of(const Array *array) {
    return (Span){array->block.data, array->block.data + array->block.size};
}

/* The buffer grows as bytes arrive, whatever size the file claims. */
static pflow_status load_block(Array *array, pflow_error *error) {
    enum { STEP = 4 << 20 };
    Source *source = &array->reading->source;
    Bytes *block = &array->block;
    uint64_t size = 0, plain_size = array->records * array->record_size;
    pflow_status status = read_exactly(source, &size, sizeof size, array_name(array), error);
    if (status != PFLOW_OK || (size == 0 && plain_size == 0))
        return status;
    if (source_has_random_access(source) && size <= source->size - source->position)
        bytes_reserve(block, size + SNAPPY_PADDING);
    do {
        size_t step = size - block->size < STEP ? size - block->size : STEP;
        char *out = bytes_reserve(block, step + SNAPPY_PADDING);
        if (!out)
            return pf_out_of_memory(size, "the compressed records", error);
        memset(out + step, 0, SNAPPY_PADDING);
        status = read_exactly(source, out, step, array_name(array), error);
        block->size += step;
    } while (status == PFLOW_OK && block->size < size);
    if (status != PFLOW_OK)
        return status;
    status = pf_snappy_cut(block_of(array), plain_size, array->record_size,
                           array->task_records * array->record_size, &array->reading->watch,
                           &array->cuts, error);
    return status == PFLOW_INVALID ? damaged(array, error) : status;
}

static pflow_status work_compressed(void *context, Task *task, pflow_error *error) {
    Array *array = context;
    const Cut *cut = (const Cut *)array->cuts.data + task->index;
    if (pf_snappy_unpack(block_of(array), cut, &task->data))
        return add_records(array, task, cut->plain / array->record_size, error);
    return task->data.failed ? pf_out_of_memory(cut[1].plain - cut->plain, "decompression", error)
                             : damaged(array, error);
}

/* ---- The file ---- */

static pflow_status gather(Array *array, bool compressed, pflow_error *error) {
    Reading *reading = array->reading;
    Pipeline pipeline = {.tasks = task_count(array->records, array->task_records),
                         .threads = reading->options.threads,
                         .watch = &reading->watch,
                         .source = &reading->source,
                         .take = compressed ? NULL : take_plain,
                         .work = compressed ? work_compressed : work_plain,
                         .context = array};
    if (array->type == BBK_FLOAT || array->type == BBK_DOUBLE)
        array->arcs.real_type = array->signed_terminals.real_type =
            array->type == BBK_FLOAT ? COLUMN_FLOAT : COLUMN_DOUBLE;
    pflow_status status = compressed ? load_block(array, error) : PFLOW_OK;
    if (array->cuts.size > 0)
        pipeline.tasks = array->cuts.size / sizeof(Cut) - 1;
    return status == PFLOW_OK ? pf_pipeline_run(&pipeline, error) : status;
}

static pflow_status read_array(Reading *reading, const BbkHeader *header, BbkArray which,
                               pflow_error *error) {
    enum { BYTES_PER_RECORD = 32 }; /* so a task is a multiple of 64 KiB, where Snappy can be cut */
    pflow_input *input = reading->input;
    int threads = reading->options.threads;
    Array array = {.reading = reading,
                   .which = which,
                   .type = which == BBK_TERMINALS ? header->terminal_type : header->neighbour_type,
                   .nodes = header->nodes,
                   .records = header->records[which],
                   .task_records = task_count(reading->options.chunk_size, BYTES_PER_RECORD)};
    array.record_size = bbk_record_size(which, array.type);
    pflow_status status = pf_harvest_start(
        &array.arcs, which == BBK_TERMINALS ? ENTRY_ARC : ENTRY_PAIR, threads, error);
    if (status == PFLOW_OK)
        status = pf_harvest_start(&array.signed_terminals, ENTRY_TERMINAL, threads, error);
    if (status == PFLOW_OK)
        status = gather(&array, input->format == PFLOW_FORMAT_BBK_SNAPPY, error);
    if (status == PFLOW_OK)
        status = pf_harvest_deliver(&array.arcs, input->network, &input->arena, error);
    if (status == PFLOW_OK)
        status = pf_harvest_deliver(&array.signed_terminals, input->network, &input->arena, error);
    pf_harvest_free(&array.arcs);
    pf_harvest_free(&array.signed_terminals);
    pf_bytes_free(&array.block);
    pf_bytes_free(&array.cuts);
    return status;
}

static pflow_status check_header(const Reading *reading, const BbkHeader *header,
                                 pflow_error *error) {
    const Text *text = &reading->text;
    uint64_t terminals = header->records[BBK_TERMINALS], pairs = header->records[BBK_NEIGHBOURS];
    if (!has_bbk_magic(header->magic))
        return text_fail(text, 0, error, PFLOW_INVALID,
                         "this is not a .bbk file, which begins with \"BBQ\" or \"bbq\"");
    if (header->neighbour_type >= BBK_TYPES || header->terminal_type >= BBK_TYPES)
        return text_fail(text, 0, error, PFLOW_INVALID,
                         "the capacity types are %d and %d, but only 0 to 9 exist",
                         header->neighbour_type, header->terminal_type);
    if (header->nodes > PFLOW_MAX_NODES - BBK_FIRST_NODE)
        return text_fail(text, 0, error, PFLOW_LIMIT,
                         "%" PRIu64 " nodes and the two terminals are above the limit of %u",
                         header->nodes, PFLOW_MAX_NODES);
    if (terminals > PFLOW_MAX_ARCS || pairs > PFLOW_MAX_ARCS)
        return text_fail(text, 0, error, PFLOW_LIMIT,
                         "%" PRIu64 " records are above the limit of %u",
                         terminals > pairs ? terminals : pairs, PFLOW_MAX_ARCS);
    if (reading->options.undirected)
        return text_fail(text, 0, error, PFLOW_INVALID,
                         "a .bbk file gives a capacity each way, so --undirected does not apply");
    return PFLOW_OK;
}

static pflow_status expect_end(Source *source, pflow_error *error) {
    char extra = 0;
    size_t got = 0;
    pflow_status status = pf_stream_read(source->top, &extra, 1, &got, error);
    if (status == PFLOW_OK && got > 0)
        return pf_fail(error, PFLOW_INVALID, "%s: there is more data than the header declares",
                       source->name);
    return status;
}

pflow_status pf_read_bbk(Reading *reading, pflow_error *error) {
    BbkHeader header = {0};
    pflow_status status = read_exactly(&reading->source, &header, sizeof header, "header", error);
    if (status == PFLOW_OK)
        status = check_header(reading, &header, error);
    reading->input->format =
        header.magic[0] == BBK_PLAIN[0] ? PFLOW_FORMAT_BBK : PFLOW_FORMAT_BBK_SNAPPY;
    for (BbkArray which = 0; which < BBK_ARRAYS && status == PFLOW_OK; which++)
        status = read_array(reading, &header, which, error);
    if (status == PFLOW_OK)
        status = expect_end(&reading->source, error);
    if (status == PFLOW_OK)
        status = pf_declare_nodes(reading, header.nodes + BBK_FIRST_NODE, 0, error);
    if (status != PFLOW_OK)
        return status;
    return pflow_set_terminals(reading->input->network, BBK_SOURCE, BBK_SINK, error);
}

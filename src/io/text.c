/* Cutting text into chunks of whole lines. A stream is cut after the last line end of what one
 * thread has read. A file is cut into fixed ranges that threads read by themselves, and a line
 * belongs to the range in which it starts. */
#include "io/text.h"

#include <inttypes.h>

#include "base/error.h"
#include "base/memory.h"

static pflow_status no_memory(size_t bytes, pflow_error *error) {
    return pf_out_of_memory(bytes, "reading text", error);
}

static size_t find_line_end(const Bytes *data, size_t from) {
    while (from < data->size && !is_line_end(data->data[from]))
        from++;
    return from;
}

static void drop_front(Bytes *data, size_t count) {
    data->size -= count;
    memmove(data->data, data->data + count, data->size);
}

/* Ends the data with a line feed, if it holds anything, and pads it. */
static pflow_status seal(Bytes *data, pflow_error *error) {
    if (data->size > 0 && data->data[data->size - 1] != '\n')
        bytes_add_char(data, '\n');
    char *padding = bytes_reserve(data, CHUNK_PADDING);
    if (!padding || data->failed)
        return no_memory(data->size + CHUNK_PADDING, error);
    memset(padding, 0, CHUNK_PADDING);
    return PFLOW_OK;
}

/* ---- Chunks of a stream ---- */

static pflow_status read_more(Text *text, Bytes *data, pflow_error *error) {
    size_t got = 0;
    if (!bytes_reserve(data, text->chunk_size + CHUNK_PADDING))
        return no_memory(data->size + text->chunk_size, error);
    pflow_status status =
        pf_stream_read(text->source->top, data->data + data->size, text->chunk_size, &got, error);
    data->size += got;
    text->ended = got < text->chunk_size;
    return status;
}

/* Drops what belongs to the last line of the chunk before. */
static void drop_leftovers(Text *text, Bytes *data) {
    if (text->skipping) {
        size_t end = find_line_end(data, 0);
        text->skipping = end == data->size;
        text->after_return = !text->skipping && data->data[end] == '\r';
        drop_front(data, end + !text->skipping);
    }
    if (text->after_return && data->size > 0) {
        drop_front(data, data->data[0] == '\n');
        text->after_return = false;
    }
}

/* Leaves `data` empty only when the text has ended. */
static pflow_status next_stream_chunk(Text *text, Bytes *data, pflow_error *error) {
    data->size = 0;
    pf_bytes_add(data, text->carried.data, text->carried.size);
    text->carried.size = 0;
    while (!text->ended && !data->failed) {
        size_t searched = data->size;
        pflow_status status = read_more(text, data, error);
        if (status != PFLOW_OK)
            return status;
        drop_leftovers(text, data);
        size_t end = data->size;
        while (end > searched && !is_line_end(data->data[end - 1]))
            end--;
        if (end > searched && !text->ended) {
            pf_bytes_add(&text->carried, data->data + end, data->size - end);
            text->after_return = end == data->size && data->data[end - 1] == '\r';
            data->size = end;
            break;
        }
        if (data->size > PFLOW_MAX_LINE) {
            text->skipping = true;
            break;
        }
    }
    return text->carried.failed ? no_memory(text->chunk_size, error) : seal(data, error);
}

/* ---- Chunks of a file ---- */

/* Appends up to `size` bytes to `data`, which begins at `origin` in the file. */
static pflow_status read_on(const Source *source, uint64_t origin, size_t size, Bytes *data,
                            pflow_error *error) {
    uint64_t offset = origin + data->size;
    if (size > source->size - offset)
        size = (size_t)(source->size - offset);
    char *out = bytes_reserve(data, size + CHUNK_PADDING);
    if (!out)
        return no_memory(data->size + size, error);
    data->size += size;
    return pf_source_read_at(source, offset, out, size, error);
}

/* Reads the lines that start in the range at `offset`. They begin at `*start` in `data`, whose
 * first byte is the one before the range. */
static pflow_status read_file_chunk(const Text *text, uint64_t offset, Bytes *data, size_t *start,
                                    pflow_error *error) {
    enum { USUAL_OVERHANG = 256 };
    const Source *source = text->source;
    size_t last = text->chunk_size;
    data->size = 0;
    pflow_status status = read_on(source, offset - 1, last + USUAL_OVERHANG, data, error);
    if (status != PFLOW_OK)
        return status;
    *start = find_line_end(data, 0) + 1;
    if (*start < data->size && data->data[*start - 1] == '\r' && data->data[*start] == '\n')
        ++*start;
    if (*start > last || *start >= data->size) {
        *start = data->size = 0;
        return PFLOW_OK;
    }
    size_t end = find_line_end(data, last);
    while (end == data->size && offset - 1 + end < source->size && end - last <= PFLOW_MAX_LINE) {
        status = read_on(source, offset - 1, end - last, data, error);
        if (status != PFLOW_OK)
            return status;
        end = find_line_end(data, end);
    }
    if (end < data->size)
        data->size = end + 1;
    return seal(data, error);
}

/* ---- Line numbers ---- */

static bool record_line_count(Text *text, size_t chunk, uint32_t count) {
    Bytes *counts = &text->line_counts;
    size_t needed = (chunk + 1) * sizeof count;
    if (needed > counts->size) {
        if (!bytes_reserve(counts, needed - counts->size))
            return false;
        counts->size = needed;
    }
    memcpy(counts->data + chunk * sizeof count, &count, sizeof count);
    return true;
}

uint64_t pf_text_line_number(const Text *text, Place place) {
    const uint32_t *counts = (const uint32_t *)text->line_counts.data;
    uint64_t number = (uint32_t)place;
    for (size_t chunk = 0; chunk < place >> 32; chunk++)
        number += counts[chunk];
    return number;
}

void pf_text_locate(const Text *text, Place place, pflow_error *error) {
    if (!error)
        return;
    pflow_error cause = *error;
    if (place)
        pf_explain(error, "%s:%" PRIu64 ": %s", text->source->name,
                   pf_text_line_number(text, place), cause.message);
    else
        pf_explain(error, "%s: %s", text->source->name, cause.message);
}

pflow_status pf_check_line_length(Span line, pflow_error *cause) {
    if (span_size(line) <= PFLOW_MAX_LINE)
        return PFLOW_OK;
    if (span_has(line, '\0'))
        return pf_fail(cause, PFLOW_INVALID, "this is binary data, not text");
    return pf_fail(cause, PFLOW_LIMIT, "the line is longer than the limit of %d bytes",
                   PFLOW_MAX_LINE);
}

/* ---- The header ---- */

static pflow_status load_head(Text *text, size_t index, pflow_error *error) {
    Bytes *data = &text->head_data;
    pflow_status status = next_stream_chunk(text, data, error);
    if (status == PFLOW_OK)
        text->head = (Chunk){{data->data, data->data + data->size}, index, 0};
    return status;
}

pflow_status pf_text_open(Text *text, Source *source, size_t chunk_size, pflow_error *error) {
    *text = (Text){.source = source, .chunk_size = chunk_size};
    pflow_status status = pf_source_transcode(source, error);
    return status == PFLOW_OK ? load_head(text, 0, error) : status;
}

void pf_text_close(Text *text) {
    pf_bytes_free(&text->head_data);
    pf_bytes_free(&text->carried);
    pf_bytes_free(&text->line_counts);
}

pflow_status pf_text_advance(Text *text, pflow_error *error) {
    if (!span_is_empty(text->head.unread) || text->ended)
        return PFLOW_OK;
    if (!record_line_count(text, text->head.index, text->head.line))
        return no_memory(text->line_counts.size, error);
    return load_head(text, text->head.index + 1, error);
}

/* ---- The body: task 0 is the rest of the head chunk ---- */

typedef struct Body {
    Text *text;
    ChunkParser parse;
    void *context;
    pthread_mutex_t counting; /* guards the text's line counts */
} Body;

static pflow_status take_chunk(void *context, Task *task, pflow_error *error) {
    Text *text = ((Body *)context)->text;
    Source *source = text->source;
    if (task->index == 0)
        return PFLOW_OK;
    if (source_has_random_access(source)) {
        uint64_t left = source->size - source->position;
        task->offset = source->position;
        task->none = left == 0;
        source->position += left < text->chunk_size ? left : text->chunk_size;
        return PFLOW_OK;
    }
    pflow_status status = next_stream_chunk(text, &task->data, error);
    task->none = task->data.size == 0;
    return status;
}

static pflow_status parse_chunk(void *context, Task *task, pflow_error *error) {
    Body *body = context;
    Text *text = body->text;
    Chunk chunk = text->head;
    if (task->index > 0) {
        Bytes *data = &task->data;
        size_t start = 0;
        if (source_has_random_access(text->source)) {
            pflow_status status = read_file_chunk(text, task->offset, data, &start, error);
            if (status != PFLOW_OK)
                return status;
        }
        chunk =
            (Chunk){{data->data + start, data->data + data->size}, chunk.index + task->index, 0};
    }
    pflow_status status = body->parse(body->context, task->thread, &chunk, error);
    if (status != PFLOW_OK) {
        task->line = status == PFLOW_NO_MEMORY ? 0 : chunk.line;
        return status;
    }
    pthread_mutex_lock(&body->counting);
    bool recorded = record_line_count(text, chunk.index, chunk.line);
    pthread_mutex_unlock(&body->counting);
    return recorded ? PFLOW_OK : no_memory(chunk.index * sizeof chunk.line, error);
}

pflow_status pf_text_parse(Text *text, int threads, ChunkParser parse, void *context,
                           pflow_error *error) {
    Body body = {text, parse, context, PTHREAD_MUTEX_INITIALIZER};
    Pipeline pipeline = {.tasks = text->ended ? 1 : UINT32_MAX - text->head.index,
                         .threads = threads,
                         .watch = text->source->watch,
                         .source = text->source,
                         .take = take_chunk,
                         .work = parse_chunk,
                         .context = &body};
    if (source_has_random_access(text->source))
        text->source->position -= text->carried.size;
    pflow_status status = pf_pipeline_run(&pipeline, error);
    pthread_mutex_destroy(&body.counting);
    if (status != PFLOW_OK && pipeline.failed_line) {
        Chunk failed = {.index = text->head.index + pipeline.failed_task,
                        .line = pipeline.failed_line};
        pf_text_locate(text, chunk_place(&failed), error);
    }
    return status;
}

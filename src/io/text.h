/* A text file as chunks of whole lines: its header line by line, and then its body in parallel.
 *
 * A chunk is small enough to stay in the cache between being read and being parsed. Chunks do not
 * depend on the number of threads, so neither do results or messages. A line of more than
 * PFLOW_MAX_LINE bytes may lose its end, but still has more than that. */
#ifndef PFLOW_IO_TEXT_H
#define PFLOW_IO_TEXT_H

#include "io/pipeline.h"
#include "io/span.h"

enum {
    CHUNK_SIZE = 1 << 18,
    CHUNK_PADDING = 128 /* the zeros after a chunk, for vector loads */
};

/* A line, known by its chunk and its number within it. Places compare as lines do; 0 is none. */
typedef uint64_t Place;

static inline Place earlier_place(Place a, Place b) {
    return a && (!b || a < b) ? a : b;
}

typedef struct Chunk {
    Span unread; /* ends in a line feed */
    size_t index;
    uint32_t line; /* the number of lines taken, and so that of the last one */
} Chunk;

static inline Span chunk_take_line(Chunk *chunk) {
    chunk->line++;
    return take_line(&chunk->unread);
}

static inline Place chunk_place(const Chunk *chunk) {
    return (Place)chunk->index << 32 | chunk->line;
}

typedef struct Text {
    Source *source;
    size_t chunk_size;
    Chunk head; /* the chunk that holds the next line of the header */
    Bytes head_data;
    Bytes carried;     /* the start of a line that the last chunk left unfinished */
    bool skipping;     /* the rest of an overlong line */
    bool after_return; /* the last chunk ended in CR, so an LF may follow */
    bool ended;
    Bytes line_counts; /* a uint32_t for each chunk */
} Text;

/* Decodes the source and reads the first chunk. The text must be closed whatever the status. */
pflow_status pf_text_open(Text *text, Source *source, size_t chunk_size, pflow_error *error);
void pf_text_close(Text *text);

/* Makes `text->head` hold a line, unless the text has ended. */
pflow_status pf_text_advance(Text *text, pflow_error *error);

/* Takes all the lines of a chunk, or fails at the last one taken, with the cause alone. A thread
 * gets its chunks in ascending order. */
typedef pflow_status (*ChunkParser)(void *context, int thread, Chunk *chunk, pflow_error *cause);

/* Parses the rest of the text. A failure is that of the earliest line, as "NAME:LINE: cause". */
pflow_status pf_text_parse(Text *text, int threads, ChunkParser parse, void *context,
                           pflow_error *error);

uint64_t pf_text_line_number(const Text *text, Place place);

/* Puts "NAME:LINE: ", or "NAME: " for no place, before the cause in `error`. */
void pf_text_locate(const Text *text, Place place, pflow_error *error);

/* `return text_fail(text, place, error, status, format, ...)`. */
#define text_fail(text, place, error, status, ...)                                                 \
    (pf_explain((error), __VA_ARGS__), pf_text_locate((text), (place), (error)), (status))

/* Refuses a line that is longer than the limit. */
pflow_status pf_check_line_length(Span line, pflow_error *cause);

#endif

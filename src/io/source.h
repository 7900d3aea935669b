/* The content of a file, a pipe or a piece of memory, with compression and encoding undone.
 *
 * A source is a stack of streams. While nothing lies on top of a regular file or memory, threads
 * may also read it at any offset. */
#ifndef PFLOW_IO_SOURCE_H
#define PFLOW_IO_SOURCE_H

#include <pflow/io.h>

#include "base/watch.h"

enum { PEEK_SIZE = 32 };

typedef struct Source Source;
typedef struct Stream Stream;

struct Stream {
    /* Gives at least one byte, or none at the end. */
    pflow_status (*fill)(Stream *stream, char *out, size_t room, size_t *got, pflow_error *error);
    void (*release)(Stream *stream); /* of what it holds besides itself; may be NULL */
    Source *source;
    Stream *below;
    char peeked[PEEK_SIZE];
    size_t peeked_size;
    bool ended;
};

struct Source {
    const char *name;
    Watch *watch;
    atomic_bool abandoned; /* set by any thread: stop waiting for more */
    int descriptor;
    const char *memory; /* read instead of the descriptor, if not NULL */
    bool sized;
    uint64_t position, size; /* in raw bytes */
    uint64_t announced;      /* bytes with room set aside, which may expand without limit */
    Stream raw, *top;
};

/* Prepare a source, which must then stay where it is. Neither reads anything. */
void pf_source_from_descriptor(Source *source, int descriptor, const char *name);
void pf_source_from_memory(Source *source, const void *bytes, size_t size, const char *name);
void pf_source_close(Source *source);

/* Add the stream that undoes gzip or zstd, or UTF-16 or UTF-32, if the content calls for it. */
pflow_status pf_source_decompress(Source *source, pflow_error *error);
pflow_status pf_source_transcode(Source *source, pflow_error *error);

/* Puts a zeroed struct of `size` bytes, which begins with a Stream, on top. NULL without memory. */
void *pf_source_push(Source *source, size_t size);

/* Shows up to PEEK_SIZE of the next bytes, and zeros after them, without consuming any. */
pflow_status pf_source_peek(Source *source, char out[PEEK_SIZE], size_t *got, pflow_error *error);

/* Fills `out`, unless the stream ends first. One thread at a time. */
pflow_status pf_stream_read(Stream *stream, char *out, size_t size, size_t *got,
                            pflow_error *error);

static inline bool source_has_random_access(const Source *source) {
    return source->sized && source->top == &source->raw;
}

/* Reads raw bytes that lie before `source->size`. Any thread. */
pflow_status pf_source_read_at(const Source *source, uint64_t offset, char *out, size_t size,
                               pflow_error *error);

/* PFLOW_IO, with "NAME: cannot VERB: " and the text of an errno. */
pflow_status pf_system_failure(const char *name, const char *verb, int cause, pflow_error *error);

#endif

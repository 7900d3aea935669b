/* The bottom of a source: a file, a pipe or memory. A pipe is polled, so a stall can be cancelled.
 */
#include "io/source.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/memory.h"

enum { POLL_MILLISECONDS = 20 };

pflow_status pf_system_failure(const char *name, const char *verb, int cause, pflow_error *error) {
    return pf_fail(error, PFLOW_IO, "%s: cannot %s: %s", name, verb, strerror(cause));
}

pflow_status pf_source_read_at(const Source *source, uint64_t offset, char *out, size_t size,
                               pflow_error *error) {
    if (source->memory) {
        memcpy(out, source->memory + offset, size);
        return PFLOW_OK;
    }
    for (size_t done = 0; done < size;) {
        ssize_t got = pread(source->descriptor, out + done, size - done, (off_t)(offset + done));
        if (got == 0)
            return pf_fail(error, PFLOW_IO, "%s: the file shrank while it was read", source->name);
        if (got < 0 && errno != EINTR)
            return pf_system_failure(source->name, "read", errno, error);
        done += got > 0 ? (size_t)got : 0;
    }
    return PFLOW_OK;
}

static pflow_status keep_going(Source *source, pflow_error *error) {
    if (pf_watch_cancelled(source->watch) || atomic_load(&source->abandoned))
        return pf_fail(error, PFLOW_CANCELLED, "%s: reading was cancelled", source->name);
    return PFLOW_OK;
}

static pflow_status fill_sized(Stream *stream, char *out, size_t room, size_t *got,
                               pflow_error *error) {
    Source *source = stream->source;
    uint64_t offset = source->position;
    *got = source->size - offset < room ? (size_t)(source->size - offset) : room;
    source->position += *got;
    return pf_source_read_at(source, offset, out, *got, error);
}

static pflow_status fill_from_pipe(Stream *stream, char *out, size_t room, size_t *got,
                                   pflow_error *error) {
    Source *source = stream->source;
    pflow_status status = PFLOW_OK;
    while (status == PFLOW_OK) {
        struct pollfd wanted = {.fd = source->descriptor, .events = POLLIN};
        int ready = source->descriptor < 0 ? 1 : poll(&wanted, 1, POLL_MILLISECONDS);
        ssize_t size = ready > 0 ? read(source->descriptor, out, room) : -1;
        if (size >= 0) {
            *got = (size_t)size;
            source->position += *got;
            break;
        }
        if (ready != 0 && errno != EINTR && errno != EAGAIN)
            return pf_system_failure(source->name, "read", errno, error);
        status = keep_going(source, error);
    }
    return status;
}

static void begin(Source *source, const char *name, bool sized) {
    *source = (Source){.name = name, .sized = sized, .top = &source->raw};
    source->raw = (Stream){.fill = sized ? fill_sized : fill_from_pipe, .source = source};
}

void pf_source_from_descriptor(Source *source, int descriptor, const char *name) {
    struct stat facts;
    off_t start = lseek(descriptor, 0, SEEK_CUR);
    bool sized = fstat(descriptor, &facts) == 0 && S_ISREG(facts.st_mode) && start >= 0 &&
                 start < facts.st_size;
    begin(source, name, sized);
    source->descriptor = descriptor;
    if (sized) {
        source->position = (uint64_t)start;
        source->size = (uint64_t)facts.st_size;
    }
}

void pf_source_from_memory(Source *source, const void *bytes, size_t size, const char *name) {
    begin(source, name, true);
    source->memory = size ? bytes : "";
    source->size = size;
}

void *pf_source_push(Source *source, size_t size) {
    Stream *stream = pf_allocate(1, size);
    if (stream) {
        stream->source = source;
        stream->below = source->top;
        source->top = stream;
    }
    return stream;
}

void pf_source_close(Source *source) {
    while (source->top != &source->raw) {
        Stream *stream = source->top;
        source->top = stream->below;
        if (stream->release)
            stream->release(stream);
        pf_free(stream);
    }
}

pflow_status pf_stream_read(Stream *stream, char *out, size_t size, size_t *got,
                            pflow_error *error) {
    *got = stream->peeked_size < size ? stream->peeked_size : size;
    memcpy(out, stream->peeked, *got);
    stream->peeked_size -= *got;
    memmove(stream->peeked, stream->peeked + *got, stream->peeked_size);
    while (*got < size && !stream->ended) {
        size_t more = 0;
        pflow_status status = keep_going(stream->source, error);
        if (status == PFLOW_OK)
            status = stream->fill(stream, out + *got, size - *got, &more, error);
        if (status != PFLOW_OK)
            return status;
        *got += more;
        stream->ended = more == 0;
    }
    return PFLOW_OK;
}

pflow_status pf_source_peek(Source *source, char out[PEEK_SIZE], size_t *got, pflow_error *error) {
    Stream *stream = source->top;
    memset(out, 0, PEEK_SIZE);
    pflow_status status = pf_stream_read(stream, out, PEEK_SIZE, got, error);
    if (source_has_random_access(source)) {
        source->position -= *got;
        stream->ended = false;
    } else {
        memcpy(stream->peeked, out, *got);
        stream->peeked_size = *got;
    }
    return status;
}

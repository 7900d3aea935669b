/* Checked output. Only the caller's thread writes, so it can always ask whether to go on. */
#include "io/sink.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/memory.h"
#include "io/codec.h"
#include "io/pipeline.h"

enum { POLL_MILLISECONDS = 20, BATCHES_PER_THREAD = 4, MOST_PER_ROUND = 128 };

void pf_sink_open(Sink *sink, int descriptor, const char *name, Watch *watch) {
    struct stat facts;
    bool may_stall = fstat(descriptor, &facts) == 0 && !S_ISREG(facts.st_mode) &&
                     (!S_ISCHR(facts.st_mode) || isatty(descriptor));
    *sink = (Sink){.descriptor = descriptor, .name = name, .watch = watch, .may_stall = may_stall};
}

static bool is_sound(Sink *sink) {
    if (sink->status == PFLOW_OK && sink->watch && pf_watch_cancelled(sink->watch))
        sink->status = PFLOW_CANCELLED;
    return sink->status == PFLOW_OK;
}

/* How much a descriptor that may stall takes at once without blocking; 0 if nothing yet. */
static size_t wait_for_room(int descriptor) {
    struct pollfd wanted = {.fd = descriptor, .events = POLLOUT};
    if (poll(&wanted, 1, POLL_MILLISECONDS) <= 0)
        return 0;
    int waiting = 0, capacity = 0;
#ifdef F_GETPIPE_SZ
    if (ioctl(descriptor, FIONREAD, &waiting) == 0)
        capacity = fcntl(descriptor, F_GETPIPE_SZ);
#endif

    return waiting == 0 && capacity > PIPE_BUF ? (size_t)capacity : PIPE_BUF;
}

static void write_all(Sink *sink, const char *data, size_t size) {
    while (size > 0 && is_sound(sink)) {
        size_t room = sink->may_stall ? wait_for_room(sink->descriptor) : size;
        ssize_t written = room ? write(sink->descriptor, data, room < size ? room : size) : 0;
        if (written >= 0) {
            data += written;
            size -= (size_t)written;
        } else if (errno != EINTR && errno != EAGAIN) {
            sink->status = PFLOW_IO;
            sink->cause = errno;
        }
    }
}

/* Writes and empties a buffer. The signals of a closed pipe and of the file size limit would end
 * the process, so they are held back and then discarded. */
static void drain(Sink *sink, Bytes *bytes) {
    if (sink->status == PFLOW_OK && bytes->failed)
        sink->status = PFLOW_NO_MEMORY;
    if (sink->status == PFLOW_OK && bytes->size > 0) {
        sigset_t fatal, before;
        sigemptyset(&fatal);
        sigaddset(&fatal, SIGPIPE);
        sigaddset(&fatal, SIGXFSZ);
        pthread_sigmask(SIG_BLOCK, &fatal, &before);
        write_all(sink, bytes->data, bytes->size);
        if (sink->cause == EPIPE || sink->cause == EFBIG)
            sigtimedwait(&fatal, NULL, &(struct timespec){0});
        pthread_sigmask(SIG_SETMASK, &before, NULL);
    }
    bytes->size = 0;
}

bool pf_sink_flush(Sink *sink) {
    pf_compress(&sink->pending, sink->compression);
    drain(sink, &sink->pending);
    return sink->status == PFLOW_OK;
}

/* A round formats into one half of the buffers while the caller's thread writes the other. */
void pf_sink_batches(Sink *sink, size_t batches, int threads, BatchFormatter format,
                     const void *context) {
    Bytes buffers[2][MOST_PER_ROUND] = {0};
    size_t width = (size_t)threads * BATCHES_PER_THREAD;
    width = width < MOST_PER_ROUND ? width : MOST_PER_ROUND;
    pf_sink_flush(sink);
    for (size_t round = 0; round <= task_count(batches, width) && is_sound(sink); round++) {
        size_t first = round * width, end = first + width < batches ? first + width : batches;
#pragma omp parallel num_threads(threads) if (batches > 1)
        {
#pragma omp master
            for (size_t i = 0; i < width; i++)
                drain(sink, &buffers[(round + 1) % 2][i]);
#pragma omp for schedule(dynamic) nowait
            for (size_t batch = first; batch < end; batch++) {
                Bytes out = buffers[round % 2][batch - first]; /* off its neighbours' cache line */
                format(context, batch, &out);
                pf_compress(&out, sink->compression);
                buffers[round % 2][batch - first] = out;
            }
        }
    }
    for (size_t i = 0; i < width; i++) {
        pf_bytes_free(&buffers[0][i]);
        pf_bytes_free(&buffers[1][i]);
    }
}

pflow_status pf_sink_close(Sink *sink, pflow_error *error) {
    pf_sink_flush(sink);
    pf_bytes_free(&sink->pending);
    switch (sink->status) {
    case PFLOW_IO:
        return pf_system_failure(sink->name, "write", sink->cause, error);
    case PFLOW_NO_MEMORY:
        return pf_fail(error, PFLOW_NO_MEMORY, "out of memory while writing %s", sink->name);
    case PFLOW_CANCELLED:
        return pf_watch_status(sink->watch, error);
    default:
        return sink->status;
    }
}

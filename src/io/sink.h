/* Buffered output that remembers its first failure, so that one check at the end is enough:
 *
 *     Sink sink;
 *     pf_sink_open(&sink, descriptor, "out.sol", &watch);
 *     pf_bytes_print(&sink.pending, "s %s\n", value);
 *     status = pf_sink_close(&sink, error);
 *
 * A full disk or a closed pipe gives PFLOW_IO and no SIGPIPE. A stalled pipe can be cancelled. */
#ifndef PFLOW_IO_SINK_H
#define PFLOW_IO_SINK_H

#include <pflow/io.h>

#include "base/watch.h"
#include "io/bytes.h"

typedef struct Sink {
    Bytes pending;                 /* append here */
    pflow_compression compression; /* may be set before the first write */
    int descriptor;
    const char *name;
    Watch *watch;
    bool may_stall;
    pflow_status status;
    int cause; /* the errno of PFLOW_IO */
} Sink;

/* `name` is for messages. `watch` was started on this thread, or is NULL. */
void pf_sink_open(Sink *sink, int descriptor, const char *name, Watch *watch);

/* Writes what is pending. False once anything has failed. */
bool pf_sink_flush(Sink *sink);

/* Appends batch number `batch`, of a few hundred kilobytes, to `out`. Runs on any thread. */
typedef void (*BatchFormatter)(const void *context, size_t batch, Bytes *out);

/* Formats and compresses batches in parallel, and writes them in order after what is pending. */
void pf_sink_batches(Sink *sink, size_t batches, int threads, BatchFormatter format,
                     const void *context);

/* Flushes, frees the buffer and reports the first failure. The descriptor stays open. */
pflow_status pf_sink_close(Sink *sink, pflow_error *error);

#endif

/* Numbered tasks on many threads, which fail as if they had run in order.
 *
 * A thread takes the next task under a lock, which is where a stream is read, and works on it
 * outside the lock. After a failure no task is taken, but the earlier ones finish, and the
 * earliest failure is the one reported. */
#ifndef PFLOW_IO_PIPELINE_H
#define PFLOW_IO_PIPELINE_H

#include "io/bytes.h"
#include "io/source.h"

typedef struct Task {
    size_t index;
    int thread;
    Bytes data;      /* the thread's buffer, kept from one task to the next */
    uint64_t offset; /* for `take` to tell `work` where to read */
    bool none;       /* set by `take`: there are no more tasks */
    uint32_t line;   /* set by `work`: where in the task it failed */
} Task;

typedef pflow_status (*TaskStep)(void *context, Task *task, pflow_error *error);

typedef struct Pipeline {
    size_t tasks; /* at most */
    int threads;
    Watch *watch;
    Source *source; /* that `take` reads, or NULL */
    TaskStep take;  /* may be NULL */
    TaskStep work;
    void *context;
    size_t failed_task; /* results, after a failure */
    uint32_t failed_line;
} Pipeline;

pflow_status pf_pipeline_run(Pipeline *pipeline, pflow_error *error);

/* The number of tasks that cover `count` items, `size` at a time; and where one of them ends. */
static inline size_t task_count(size_t count, size_t size) {
    return count / size + (count % size != 0);
}

static inline size_t task_end(size_t task, size_t count, size_t size) {
    return count - task * size < size ? count : (task + 1) * size;
}

#endif

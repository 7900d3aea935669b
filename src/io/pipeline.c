/* Numbered tasks on many threads. */
#include "io/pipeline.h"

#include <omp.h>
#include <time.h>

#include "base/error.h"

typedef struct Run {
    Pipeline *pipeline;
    pthread_mutex_t turn; /* guards `next`, and all that `take` touches */
    size_t next;
    atomic_bool over;
    pthread_mutex_t verdict; /* guards the rest */
    pflow_status status;
    pflow_error *error;
} Run;

/* The holder of the lock may be waiting on a stalled pipe, and the caller's thread must still ask
 * the progress callback whether to go on. */
static bool wait_for_turn(Run *run) {
    const long patience = 20000000, second = 1000000000;
    while (!pf_watch_cancelled(run->pipeline->watch) && !atomic_load(&run->over)) {
        struct timespec deadline;
        clock_gettime(CLOCK_REALTIME, &deadline);
        deadline.tv_sec += (deadline.tv_nsec + patience) / second;
        deadline.tv_nsec = (deadline.tv_nsec + patience) % second;
        if (pthread_mutex_timedlock(&run->turn, &deadline) == 0)
            return true;
    }
    return false;
}

static pflow_status take_task(Run *run, Task *task, pflow_error *error) {
    const Pipeline *pipeline = run->pipeline;
    const Source *source = pipeline->source;
    pflow_status status = PFLOW_OK;
    task->index = run->next++;
    task->line = 0;
    task->none = atomic_load(&run->over) || task->index >= pipeline->tasks;
    if (!task->none && pipeline->take)
        status = pipeline->take(pipeline->context, task, error);
    if (task->none || status != PFLOW_OK)
        atomic_store(&run->over, true);
    if (task->thread == 0 && source && source->size > 0)
        pipeline->watch->progress.fraction = (double)source->position / (double)source->size;
    return status;
}

static void record_failure(Run *run, const Task *task, pflow_status status,
                           const pflow_error *cause) {
    Pipeline *pipeline = run->pipeline;
    pthread_mutex_lock(&run->verdict);
    if (run->status == PFLOW_OK || task->index < pipeline->failed_task) {
        run->status = pf_fail(run->error, status, "%s", cause->message);
        pipeline->failed_task = task->index;
        pipeline->failed_line = task->line;
    }
    pthread_mutex_unlock(&run->verdict);
    atomic_store(&run->over, true);
    if (pipeline->source)
        atomic_store(&pipeline->source->abandoned, true);
}

static void run_tasks(Run *run, int thread) {
    Task task = {.thread = thread};
    pflow_error cause;
    while (wait_for_turn(run)) {
        pflow_status status = take_task(run, &task, &cause);
        pthread_mutex_unlock(&run->turn);
        if (status == PFLOW_OK && !task.none)
            status = run->pipeline->work(run->pipeline->context, &task, &cause);
        if (status != PFLOW_OK)
            record_failure(run, &task, status, &cause);
    }
    pf_bytes_free(&task.data);
}

pflow_status pf_pipeline_run(Pipeline *pipeline, pflow_error *error) {
    Run run = {.pipeline = pipeline,
               .turn = PTHREAD_MUTEX_INITIALIZER,
               .verdict = PTHREAD_MUTEX_INITIALIZER,
               .error = error};
    if (pipeline->tasks <= 1 || pipeline->threads == 1) {
        run_tasks(&run, 0);
    } else {
#pragma omp parallel num_threads(pipeline->threads)
        run_tasks(&run, omp_get_thread_num());
    }
    pthread_mutex_destroy(&run.turn);
    pthread_mutex_destroy(&run.verdict);
    if (run.status != PFLOW_OK && run.status != PFLOW_CANCELLED)
        return run.status;
    pipeline->failed_line = 0;
    return pf_watch_status(pipeline->watch, error);
}

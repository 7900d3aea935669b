#include "classic/run.h"

#include <string.h>

#include "base/memory.h"

enum { WORK_BETWEEN_POLLS = 1 << 14 };

static const char PURPOSE[] = "the algorithm's arrays";

Run pf_run_start(const Problem *problem, pflow_error *error) {
    Run run = {.watch = problem->watch, .error = error};
    if (problem->variant)
        run.variant = *problem->variant;
    return run;
}

void pf_run_note(Run *run, pflow_status status) {
    run->status = status;
    run->next_poll = 0;
}

bool pf_run_poll(Run *run) {
    if (run->status == PFLOW_OK && pf_watch_cancelled(run->watch))
        pf_run_note(run, pf_watch_status(run->watch, run->error));
    if (run->status == PFLOW_OK)
        run->next_poll = work_done(run) + WORK_BETWEEN_POLLS;
    return run->status == PFLOW_OK;
}

void *pf_run_take(Run *run, size_t count, size_t size) {
    if (run->status == PFLOW_OK)
        pf_run_note(run, pf_expect_memory(count * size, PURPOSE, run->error));
    if (run->status != PFLOW_OK)
        return NULL;
    void *array = run->array_count < MOST_ARRAYS ? pf_allocate(count, size) : NULL;
    if (array)
        run->arrays[run->array_count++] = array;
    else
        pf_run_note(run, pf_out_of_memory(count * size, PURPOSE, run->error));
    return array;
}

uint32_t *pf_run_take_none(Run *run, size_t count) {
    uint32_t *array = pf_run_take(run, count, sizeof *array);
    return array ? memset(array, UINT8_MAX, count * sizeof *array) : NULL;
}

void pf_run_release(Run *run, size_t kept) {
    while (run->array_count > kept)
        pf_free(run->arrays[--run->array_count]);
}

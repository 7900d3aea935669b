/* The clock, progress reports and cancellation of one library call. */
#include "base/watch.h"

#include <time.h>

#include "base/error.h"

#define REPORT_INTERVAL 0.05

double pf_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* Relaxed, because the flag guards no data. */
static bool was_cancelled(Watch *watch) {
    return atomic_load_explicit(&watch->cancelled, memory_order_relaxed);
}

static void report(Watch *watch, double now) {
    watch->last_report = now;
    watch->progress.seconds = now - watch->started;
    if (watch->callback && !was_cancelled(watch) &&
        !watch->callback(&watch->progress, watch->context))
        atomic_store_explicit(&watch->cancelled, true, memory_order_relaxed);
}

void pf_watch_start(Watch *watch, pflow_progress_callback callback, void *context) {
    double now = pf_now();
    *watch = (Watch){.callback = callback,
                     .context = context,
                     .caller = pthread_self(),
                     .progress = {.fraction = -1},
                     .started = now,
                     .phase_started = -1,
                     .last_report = now};
}

void pf_watch_stop(Watch *watch) {
    if (watch->phase_started < 0)
        return;
    double elapsed = pf_now() - watch->phase_started;
    watch->seconds[watch->progress.phase] += elapsed;
    if (watch->progress.phase == PFLOW_PHASE_RELABEL)
        watch->seconds[PFLOW_PHASE_CUT] += elapsed;
    watch->phase_started = -1;
}

void pf_watch_enter(Watch *watch, pflow_phase phase) {
    pf_watch_stop(watch);
    watch->phase_started = pf_now();
    watch->progress.phase = phase;
    watch->progress.fraction = -1;
    report(watch, watch->phase_started);
}

bool pf_watch_cancelled(Watch *watch) {
    if (watch->callback && pthread_equal(watch->caller, pthread_self())) {
        double now = pf_now();
        if (now - watch->last_report >= REPORT_INTERVAL)
            report(watch, now);
    }
    return was_cancelled(watch);
}

pflow_status pf_watch_status(Watch *watch, pflow_error *error) {
    return was_cancelled(watch) ? pf_fail(error, PFLOW_CANCELLED, "cancelled") : PFLOW_OK;
}

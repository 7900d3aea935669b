/* The clock, progress reports and cancellation of one library call. */
#ifndef PFLOW_BASE_WATCH_H
#define PFLOW_BASE_WATCH_H

#include <pflow/pflow.h>
#include <pthread.h>
#include <stdatomic.h>

enum { PHASE_COUNT = PFLOW_PHASE_WRITE + 1 };

typedef struct Watch {
    pflow_progress_callback callback;
    void *context;
    pthread_t caller; /* only this thread reports, and touches the fields below `cancelled` */
    atomic_bool cancelled;
    pflow_progress progress;
    double started, phase_started, last_report;
    double seconds[PHASE_COUNT];
} Watch;

/* Monotonic wall time in seconds. */
double pf_now(void);

void pf_watch_start(Watch *watch, pflow_progress_callback callback, void *context);

/* Books the time of the running phase, begins another, and reports it. Relabeling is booked to
 * the cut as well. */
void pf_watch_enter(Watch *watch, pflow_phase phase);

/* Books the time of the running phase. */
void pf_watch_stop(Watch *watch);

/* Any thread may ask, every few thousand steps. On the caller's it also reports, when due. */
bool pf_watch_cancelled(Watch *watch);

/* PFLOW_CANCELLED with its message, or PFLOW_OK. */
pflow_status pf_watch_status(Watch *watch, pflow_error *error);

#endif

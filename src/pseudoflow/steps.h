/* What a thread looks up from its work for: the round's budget, and the caller's wish to stop. */
#ifndef PFLOW_PSEUDOFLOW_STEPS_H
#define PFLOW_PSEUDOFLOW_STEPS_H

#include "pseudoflow/state.h"

/* Counts a step of work, and now and then asks whether the caller has cancelled. */
static inline bool must_stop(Worker *worker) {
    if (worker->patience-- == 0) {
        worker->cancelled = pf_watch_cancelled(worker->engine->problem->watch);
        worker->patience = worker->cancelled ? 0 : 4096;
    }
    return worker->cancelled;
}

static inline void set_climb(Worker *worker, unsigned climb) {
    worker->climb = climb;
    worker->drag = 2 * climb + 1 < MOST_CLIMB ? 2 * climb + 1 : MOST_CLIMB + 1;
}

/* Tells the pace of this thread's work, and learns whether to slow down or to stop. */
static __attribute__((noinline)) void book_work(Worker *worker) {
    Engine *engine = worker->engine;
    uint64_t work =
        worker->counters.relabels * engine->pace.weight + worker->counters.pushes - worker->booked;
    worker->booked += work;
    if (bump(&engine->pace.round_work, work) + work > engine->pace.budget)
        set_climb(worker, engine->pace.safe_climb);
    if ((worker->cancelled = pf_watch_cancelled(engine->problem->watch)))
        worker->drag = 0;
}

static inline void count_step(Worker *worker, uint64_t *counter) {
    if (__builtin_expect(++*counter % 1024 == 0, false))
        book_work(worker);
}

/* Marks a place where the order of the threads matters. Builds that check the invariants can be
 * made to dawdle there. */
static inline void synchronisation_point(Worker *worker) {
#ifdef PFLOW_CHECK_INVARIANTS
    if (CONCURRENT && worker->engine->tuning.delays)
        pf_dawdle(&worker->random);
#else
    (void)worker;
#endif
}

#endif

/* Passes the reports of inner solves on to the watch of the whole call, at that watch's pace. */
#include "vision/relay.h"

static bool relay(const pflow_progress *progress, void *watch) {
    (void)progress;
    return !pf_watch_cancelled(watch);
}

void pf_relay_start(Watch *watch, const pflow_options *given, pflow_options *inner) {
    given = pf_options_or_defaults(given);
    pf_watch_start(watch, given->callback, given->context);
    pf_watch_enter(watch, PFLOW_PHASE_CUT);
    *inner = *pf_options_or_defaults(NULL);
    inner->threads = pf_thread_count(given);
    pflow_options_set_progress(inner, given->callback ? relay : NULL, watch);
}

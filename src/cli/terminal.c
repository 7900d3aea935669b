/* The progress line is redrawn in place and erased before anything else is printed, so that a
 * finished run leaves no trace of it. */
#include "cli/terminal.h"

#include "base/watch.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define ERASE_LINE "\r\033[K"

static const double QUIET_SECONDS = 0.5, REDRAW_SECONDS = 0.1;

static double started, next_draw;
static bool has_terminal;
static atomic_bool line_is_shown;

void pf_terminal_start(void) {
    const char *kind = getenv("TERM");
    has_terminal = isatty(STDERR_FILENO) && !(kind && strcmp(kind, "dumb") == 0);
    started = pf_now();
    next_draw = QUIET_SECONDS;
}

double pf_run_seconds(void) {
    return pf_now() - started;
}

/* A job in the background would draw over the shell's prompt. */
static bool in_background(void) {
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return foreground > 0 && foreground != getpgrp();
}

void pf_show_activity(const char *activity, double fraction) {
    double seconds = pf_run_seconds();
    if (!has_terminal || seconds < next_draw || in_background())
        return;
    next_draw = seconds + REDRAW_SECONDS;
    char share[16] = "";
    if (fraction >= 0)
        snprintf(share, sizeof share, " %3.0f%%", 100 * fraction);
    atomic_store(&line_is_shown, true);
    fprintf(stderr, ERASE_LINE "%5.1f s  %s%s", seconds, activity, share);
}

bool pf_show_progress(const pflow_progress *progress, void *context) {
    static const char *const activities[PHASE_COUNT] = {
        [PFLOW_PHASE_READ] = "reading",
        [PFLOW_PHASE_BUILD] = "building the graph",
        [PFLOW_PHASE_CUT] = "finding the cut",
        [PFLOW_PHASE_RELABEL] = "finding the cut",
        [PFLOW_PHASE_FLOW] = "recovering the flow",
        [PFLOW_PHASE_VERIFY] = "verifying",
        [PFLOW_PHASE_WRITE] = "writing",
    };
    (void)context;
    pf_show_activity(activities[progress->phase], progress->fraction);
    return true;
}

bool pf_show_writing(const pflow_progress *progress, void *context) {
    (void)context;
    pf_show_activity("writing", progress->fraction);
    return true;
}

void pf_clear_progress(void) {
    if (!atomic_exchange(&line_is_shown, false))
        return;
    ssize_t ignored = write(STDERR_FILENO, ERASE_LINE, sizeof ERASE_LINE - 1);
    (void)ignored;
}

void pf_tell(const char *format, ...) {
    char message[2 * sizeof(pflow_error)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    pf_clear_progress();
    fprintf(stderr, "pflow: %s\n", message);
}

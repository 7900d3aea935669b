/* Standard error: messages, and the progress line that they must not collide with. */
#ifndef PFLOW_CLI_TERMINAL_H
#define PFLOW_CLI_TERMINAL_H

#include <pflow/pflow.h>

/* Starts the run's clock, and allows a progress line if standard error is a terminal. */
void pf_terminal_start(void);

/* Wall time since pf_terminal_start. */
double pf_run_seconds(void);

/* A pflow_progress_callback that draws the line once a run has lasted a while. It needs no
 * context and never cancels: Ctrl-C ends the process directly. */
bool pf_show_progress(const pflow_progress *progress, void *context);

/* The same for a writer. */
bool pf_show_writing(const pflow_progress *progress, void *context);

/* Draws the line for work that is not a phase of the library. `fraction` is -1 if unknown. */
void pf_show_activity(const char *activity, double fraction);

/* Call it before printing to what may be the same terminal. Safe in a signal handler. */
void pf_clear_progress(void);

/* Prints "pflow: ", the message and a newline. */
void pf_tell(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif

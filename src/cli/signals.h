/* Ending early without leaving anything behind. */
#ifndef PFLOW_CLI_SIGNALS_H
#define PFLOW_CLI_SIGNALS_H

/* From here on Ctrl-C exits with status 130, and a closed pipe or a file-size limit makes a
 * write fail instead of killing the process. */
void pf_guard_run(void);

/* Says that the exit to come is the program's own. */
void pf_finish_run(void);

/* Has the file at `path`, which is borrowed, removed if the run ends early. A few files can
 * wait at once. */
void pf_remove_on_abort(const char *path);
void pf_keep_on_abort(const char *path);

#endif

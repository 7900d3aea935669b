/* The handlers end the process themselves instead of asking the work to stop. That takes no time
 * in any phase, a read or write that blocks included, and only temporary files need tidying. */
#include "cli/signals.h"

#include "cli/exit_status.h"
#include "cli/terminal.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

enum { MAX_TEMPORARIES = 8 };

static _Atomic(const char *) temporaries[MAX_TEMPORARIES];
static atomic_bool finished;

static void replace_temporary(const char *old_path, const char *new_path) {
    for (int i = 0; i < MAX_TEMPORARIES; i++) {
        const char *expected = old_path;
        if (atomic_compare_exchange_strong(&temporaries[i], &expected, new_path))
            return;
    }
}

void pf_remove_on_abort(const char *path) {
    replace_temporary(NULL, path);
}

void pf_keep_on_abort(const char *path) {
    replace_temporary(path, NULL);
}

static void tidy_up(void) {
    for (int i = 0; i < MAX_TEMPORARIES; i++) {
        const char *path = atomic_load(&temporaries[i]);
        if (path)
            unlink(path);
    }
    pf_clear_progress();
}

static void on_interrupt(int number) {
    (void)number;
    tidy_up();
    _exit(STATUS_INTERRUPTED);
}

static void on_termination(int number) {
    tidy_up();
    signal(number, SIG_DFL);
    raise(number);
}

/* An OpenMP runtime that cannot start its threads calls exit(1), which would read as a failed
 * verification. */
static void on_foreign_exit(void) {
    if (atomic_load(&finished))
        return;
    tidy_up();
    _exit(STATUS_NO_RESOURCE);
}

static void handle(int number, void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler};
    sigaction(number, &action, NULL);
}

static void handle_unless_ignored(int number, void (*handler)(int)) {
    struct sigaction inherited;
    if (sigaction(number, NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
        handle(number, handler);
}

void pf_guard_run(void) {
    handle(SIGINT, on_interrupt);
    handle_unless_ignored(SIGTERM, on_termination);
    handle_unless_ignored(SIGHUP, on_termination);
    handle(SIGPIPE, SIG_IGN);
    handle(SIGXFSZ, SIG_IGN);
    atexit(on_foreign_exit);
}

void pf_finish_run(void) {
    atomic_store(&finished, true);
}

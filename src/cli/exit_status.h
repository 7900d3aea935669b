/* The program's exit statuses. */
#ifndef PFLOW_CLI_EXIT_STATUS_H
#define PFLOW_CLI_EXIT_STATUS_H

#include <pflow/pflow.h>

enum {
    STATUS_SOLVED = 0,
    STATUS_REJECTED = 1,
    STATUS_BAD_INPUT = 2,
    STATUS_NO_RESOURCE = 3,
    STATUS_NO_SOLUTION = 4,
    STATUS_INTERRUPTED = 130
};

typedef struct ExitStatus {
    int code;
    const char *meaning;
} ExitStatus;

/* Ends with a NULL meaning. */
extern const ExitStatus pf_exit_statuses[];

int pf_exit_status(pflow_status status);

#endif

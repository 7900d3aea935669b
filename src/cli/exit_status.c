/* What each exit status means, and which library statuses lead to it. */
#include "cli/exit_status.h"

const ExitStatus pf_exit_statuses[] = {
    {STATUS_SOLVED, "solved"},
    {STATUS_REJECTED, "verification failed"},
    {STATUS_BAD_INPUT, "bad usage or bad input"},
    {STATUS_NO_RESOURCE, "out of memory, past a stated limit, or an I/O error"},
    {STATUS_NO_SOLUTION, "unbounded or infeasible"},
    {STATUS_INTERRUPTED, "interrupted"},
    {0},
};

int pf_exit_status(pflow_status status) {
    switch (status) {
    case PFLOW_OK:
        return STATUS_SOLVED;
    case PFLOW_REJECTED:
        return STATUS_REJECTED;
    case PFLOW_INVALID:
        return STATUS_BAD_INPUT;
    case PFLOW_UNBOUNDED:
        return STATUS_NO_SOLUTION;
    case PFLOW_CANCELLED:
        return STATUS_INTERRUPTED;
    case PFLOW_NO_MEMORY:
    case PFLOW_LIMIT:
    case PFLOW_IO:
        break;
    }
    return STATUS_NO_RESOURCE;
}

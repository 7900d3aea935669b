/* Messages, the names of the statuses, and the version. */
#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

void pf_explain(pflow_error *error, const char *format, ...) {
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

const char *pflow_status_text(pflow_status status) {
    static const char *const texts[] = {
        [PFLOW_OK] = "success",
        [PFLOW_INVALID] = "invalid input",
        [PFLOW_NO_MEMORY] = "out of memory",
        [PFLOW_LIMIT] = "past a limit",
        [PFLOW_IO] = "input or output failed",
        [PFLOW_UNBOUNDED] = "unbounded",
        [PFLOW_CANCELLED] = "cancelled",
        [PFLOW_REJECTED] = "verification failed",
    };
    return (size_t)status < sizeof texts / sizeof *texts ? texts[status] : "unknown status";
}

const char *pflow_version(void) {
    return PFLOW_VERSION;
}

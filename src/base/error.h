/* Reporting a failure: a status for the program and a message for the person. */
#ifndef PFLOW_BASE_ERROR_H
#define PFLOW_BASE_ERROR_H

#include <pflow/pflow.h>

/* Writes the message, unless `error` is NULL. */
void pf_explain(pflow_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* `return pf_fail(error, status, format, ...)`. A macro, so that analysers see the status. */
#define pf_fail(error, status, ...) (pf_explain((error), __VA_ARGS__), (status))

#endif

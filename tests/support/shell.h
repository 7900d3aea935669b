/* Running the built program as a user would: from a shell, in a scratch directory that starts
 * with a copy of the sample graphs. */
#ifndef PFLOW_TESTS_SHELL_H
#define PFLOW_TESTS_SHELL_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define shell_test(test) cmocka_unit_test_setup_teardown(test, enter_scratch, leave_scratch)

int enter_scratch(void **state);
int leave_scratch(void **state);

/* Runs `command` in bash, with pipefail, and checks its exit status, its standard output and its
 * standard error. The last two are shell patterns for the whole text, so "" means none. */
void expect_run(const char *command, int status, const char *output, const char *errors);

/* The command succeeds, prints `output`, and has nothing to say on standard error. */
void expect_output(const char *command, const char *output);

/* The command prints nothing but `errors`. */
void expect_failure(const char *command, int status, const char *errors);

#endif

#include "support/shell.h"

#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_TEXT = 1 << 16 };

typedef struct Outcome {
    int status;
    char output[MOST_TEXT], errors[MOST_TEXT];
} Outcome;

static void read_back(FILE *file, char text[MOST_TEXT]) {
    rewind(file);
    text[fread(text, 1, MOST_TEXT - 1, file)] = '\0';
    fclose(file);
}

static void run(const char *command, Outcome *outcome) {
    FILE *output = tmpfile(), *errors = tmpfile();
    assert_true(output && errors);
    pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        dup2(fileno(output), STDOUT_FILENO);
        dup2(fileno(errors), STDERR_FILENO);
        execlp("bash", "bash", "-o", "pipefail", "-c", "PATH=$1:$PATH; eval \"$2\" </dev/null",
               "bash", PFLOW_PROGRAM_DIR, command, (char *)NULL);
        _exit(127);
    }
    int ending;
    assert_int_equal(waitpid(child, &ending, 0), child);
    outcome->status = WIFEXITED(ending) ? WEXITSTATUS(ending) : -1;
    read_back(output, outcome->output);
    read_back(errors, outcome->errors);
}

void expect_run(const char *command, int status, const char *output, const char *errors) {
    static Outcome outcome;
    run(command, &outcome);
    if (outcome.status == status && fnmatch(output, outcome.output, 0) == 0 &&
        fnmatch(errors, outcome.errors, 0) == 0)
        return;
    fprintf(stderr, "$ %s\n-- expected status %d, output:\n%s\n-- and errors:\n%s\n", command,
            status, output, errors);
    fprintf(stderr, "-- got status %d, output:\n%s\n-- and errors:\n%s\n", outcome.status,
            outcome.output, outcome.errors);
    fail();
}

void expect_output(const char *command, const char *output) {
    expect_run(command, 0, output, "");
}

void expect_failure(const char *command, int status, const char *errors) {
    expect_run(command, status, "", errors);
}

int enter_scratch(void **state) {
    const char *parent = getenv("TMPDIR");
    char *path;
    if (asprintf(&path, "%s/pflow-test-XXXXXX", parent ? parent : "/tmp") < 0)
        return -1;
    *state = path;
    if (!mkdtemp(path) || chdir(path) != 0)
        return -1;
    setenv("SCRATCH", path, 1);
    setenv("CHECKOUT", PFLOW_SOURCE_DIR, 1);
    setenv("LC_ALL", "C", 1);
    expect_output("cp \"$CHECKOUT\"/datasets/*.{max,csv} .", "");
    return 0;
}

int leave_scratch(void **state) {
    free(*state);
    if (chdir("/") != 0)
        return -1;
    expect_output("rm -rf \"$SCRATCH\"", "");
    return 0;
}

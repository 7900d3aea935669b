/* Where results go, and what is left when writing fails or the run is stopped. */
#include "support/shell.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define WRITE_OLD "mkdir out; echo old > out/sol;"

static void expect_only_the_old_file(void) {
    expect_output("ls -A out; cat out/sol", "sol\nold\n");
}

static void a_file_is_replaced_with_its_permissions(void **state) {
    (void)state;
    expect_output(WRITE_OLD "chmod 640 out/sol; pflow -q -o out/sol small.max;"
                            "ls -A out; stat -c %a out/sol; cat out/sol",
                  "sol\n640\ns 13\n");
    expect_output("umask 027; pflow -o new small.max; stat -c %a new", "640\n");
    expect_output("name=$(printf %0255d 0); pflow -q -o $name small.max; cat $name", "s 13\n");
}

static void links_are_followed(void **state) {
    (void)state;
    expect_output(WRITE_OLD "ln -s sol out/near; ln -s out/near far; pflow -q -o far small.max;"
                            "test -L far -a -L out/near && cat out/sol",
                  "s 13\n");
    expect_output("ln -s \"$PWD/new\" out/dangling; pflow -q -o out/dangling small.max; cat new",
                  "s 13\n");
    expect_failure("ln -s loop loop; pflow -o loop small.max", 3, "*cannot write loop: Too many*");
}

static void pipes_and_descriptors_are_written_in_place(void **state) {
    (void)state;
    expect_output("pflow -q -o - small.max", "s 13\n");
    expect_output("mkfifo pipe; cat pipe & pflow -q -o pipe small.max; wait; test -p pipe",
                  "s 13\n");
    expect_output("pflow -q -o >(cat) small.max | cat", "s 13\n");
    expect_output("{ echo before; pflow -q -o /dev/fd/1 small.max; echo after; } > log; cat log",
                  "before\ns 13\nafter\n");
}

/* Runs a command that reads `pipe`, on a disk that is as good as full. The limit is set once the
 * program has started, since a sanitizer's start-up writes files of its own. */
#define WITH_LITTLE_ROOM(command)                                                                  \
    "rm -f pipe; mkfifo pipe;" command " & "                                                       \
    "{ prlimit --pid $! --fsize=8192; cat astronaut.max; } > pipe; wait $!"

static void a_failed_run_leaves_the_old_file(void **state) {
    (void)state;
    expect_failure(WRITE_OLD "echo nonsense | pflow -o out/sol -", 2, "pflow: *");
    expect_failure("echo nonsense | pflow -o out/new -", 2, "pflow: *");
    expect_failure(WITH_LITTLE_ROOM("pflow --flow -o out/sol pipe"), 3, "*File too large*");
    expect_failure(WITH_LITTLE_ROOM("pflow convert pipe out/sol"), 3, "*File too large*");
    expect_only_the_old_file();
}

static void a_bad_destination_is_refused_before_reading(void **state) {
    (void)state;
    expect_failure("pflow -o absent/sol -", 3, "pflow: cannot write absent/sol: No such*");
    expect_failure("pflow -o . -", 3, "pflow: cannot write .: Is a directory\n");
    expect_failure("pflow -o ./small.max small.max", 2, "*is the input*");
    expect_failure("pflow -o small.max - < small.max", 2, "*is the input*");
    expect_failure("pflow convert small.max small.max", 2, "*is the input*");
    expect_output("pflow -q small.max", "s 13\n");
}

static void lost_output_is_never_success(void **state) {
    (void)state;
    expect_failure("pflow small.max > /dev/full", 3, "*No space left*");
    expect_failure("pflow --json small.max > /dev/full", 3, "*No space left*");
    expect_failure("pflow --help > /dev/full", 3, "*No space left*");
    expect_failure("echo s 13 | pflow verify small.max - > /dev/full", 3, "*No space left*");
    expect_failure("pflow --flow astronaut.max | true", 3, "*Broken pipe*");
    expect_failure("pflow small.max >&-", 3, "*standard output*");
}

static void a_closed_standard_stream_is_not_mistaken_for_a_file(void **state) {
    (void)state;
    expect_output("head -n -1 small.max > short.max;"
                  "pflow -q --allow-short -o sol short.max 2>&-; cat sol",
                  "s 8\n");
}

/* Signals a run that waits for its input. Opening the pipe returns once pflow has opened it. */
#define SIGNAL_WHILE_READING(signal)                                                               \
    "rm -f pipe; mkfifo pipe; pflow -o out/sol pipe & exec 3> pipe; kill -" signal " $!; wait $!"

static void a_signal_leaves_the_old_file(void **state) {
    (void)state;
    expect_failure(WRITE_OLD SIGNAL_WHILE_READING("INT"), 130, "");
    expect_failure(SIGNAL_WHILE_READING("TERM"), 143, "*");
    expect_only_the_old_file();
}

static void ctrl_c_ends_a_blocked_write(void **state) {
    (void)state;
    expect_failure("mkfifo pipe; pflow --flow astronaut.max > pipe & exec 3< pipe;"
                   "read -r line <&3; kill -INT $!; wait $!",
                   130, "");
}

static void a_long_run_shows_progress_on_a_terminal_only(void **state) {
    (void)state;
    int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    assert_true(terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0);
    int kept_open = open(ptsname(terminal), O_RDWR | O_NOCTTY);
    setenv("TERMINAL", ptsname(terminal), 1);
    expect_output("slowly() { sleep 1.5; cat small.max; }; export TERM=xterm;"
                  "slowly | pflow -q - & slowly | pflow -q - 2> $TERMINAL; wait",
                  "s 13\ns 13\n");

    char shown[4096];
    size_t size = 0;
    ssize_t more = 1;
    while (more > 0 && poll(&(struct pollfd){terminal, POLLIN, 0}, 1, 200) > 0) {
        more = read(terminal, shown + size, sizeof shown - 1 - size);
        size += more > 0 ? (size_t)more : 0;
    }
    shown[size] = '\0';
    assert_non_null(strstr(shown, " s  "));
    assert_string_equal(strrchr(shown, '\r'), "\r\033[K");
    close(kept_open);
    close(terminal);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        shell_test(a_file_is_replaced_with_its_permissions),
        shell_test(links_are_followed),
        shell_test(pipes_and_descriptors_are_written_in_place),
        shell_test(a_failed_run_leaves_the_old_file),
        shell_test(a_bad_destination_is_refused_before_reading),
        shell_test(lost_output_is_never_success),
        shell_test(a_closed_standard_stream_is_not_mistaken_for_a_file),
        shell_test(a_signal_leaves_the_old_file),
        shell_test(ctrl_c_ends_a_blocked_write),
        shell_test(a_long_run_shows_progress_on_a_terminal_only),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

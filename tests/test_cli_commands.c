/* solve, verify and convert, from a file to what they print. */
#include "support/shell.h"

/* Its only maximum flow is 2.5, 2.5 and 0. */
#define WRITE_PATH                                                                                 \
    "printf 'p max 3 3\\nn 1 s\\nn 3 t\\na 1 2 4\\na 2 3 2.5\\na 3 1 7\\n' > path.max"

static void samples_have_their_documented_values(void **state) {
    (void)state;
    expect_output("pflow -q --verify small.max", "s 13\n");
    expect_output("pflow -q --verify --cut projects.max", "s 189.4\nn 1\nn 3\nn 4\nn 6\nn 7\n");
    expect_output("pflow -q --verify --source reservoir --sink town water.csv", "s 17\n");
    expect_output("pflow -q --verify astronaut.max", "s 3431\n");
    expect_output("pflow --cut astronaut.max | grep -c ^n", "807\n");
    expect_output("pflow --cut=largest astronaut.max | grep -c ^n", "808\n");
}

static void lines_give_sizes_counters_and_times(void **state) {
    (void)state;
    expect_output("pflow -t 2 small.max",
                  "c problem nodes=6 arcs=8\nc solver algorithm=pseudoflow threads=2\n"
                  "c counters *mergers=*\ns 13\nc seconds read=*build=*cut=*flow=*total=*\n");
    expect_output("OMP_NUM_THREADS=5 pflow small.max", "*threads=5\n*");
    expect_output("pflow --verify small.max | grep -v '^c [pcs]'", "s 13\nc verified: *");
    expect_output(WRITE_PATH "; pflow -q --flow --cut path.max",
                  "s 2.5\nn 1\nn 2\nf 1 2 2.5\nf 2 3 2.5\nf 3 1 0\n");
}

static void json_holds_the_same(void **state) {
    (void)state;
    expect_output(WRITE_PATH "; pflow --json -t 2 --cut --flow --verify path.max | tr -d ' \\n'",
                  "{\"value\":\"2.5\",\"error_bound\":0,\"verified\":true,\"nodes\":3,\"arcs\":3,"
                  "\"algorithm\":\"pseudoflow\",\"threads\":2,\"side\":\"smallest\","
                  "\"source_side\":\\[1,2],"
                  "\"flows\":\\[\\[1,2,\"2.5\"],\\[2,3,\"2.5\"],\\[3,1,\"0\"]],"
                  "\"counters\":{\"arc_scans\":*[0-9]},"
                  "\"seconds\":{\"read\":*,\"build\":*,\"cut\":*,\"flow\":*,\"total\":*[0-9]}}");
}

static void the_cut_is_the_same_however_it_is_found(void **state) {
    (void)state;
    expect_output("pflow -q --cut --algorithm reference astronaut.max > wanted;"
                  "for t in 1 2 32; do pflow -q --cut -t $t astronaut.max | cmp - wanted; done",
                  "");
}

static void input_options_reach_the_reader(void **state) {
    (void)state;
    expect_output("pflow -q - < small.max", "s 13\n");
    expect_output("gzip < small.max | pflow -q -", "s 13\n");
    expect_output(WRITE_PATH "; pflow -q --source 3 --sink 2 path.max", "s 4\n");
    expect_output("pflow -q --undirected path.max", "s 9.5\n");
    expect_failure("pflow water.csv", 2, "pflow: *--source*");
    expect_failure("pflow --format bbk small.max", 2, "pflow: small.max*");
    expect_failure("head -n -1 path.max | pflow -", 2, "pflow: standard input*--allow-short*");
    expect_run("head -n -1 path.max | pflow -q --allow-short -", 0, "s 2.5\n", "pflow: warning: *");
}

static void failures_have_their_statuses(void **state) {
    (void)state;
    expect_failure("sed 's/a 3 4 2/a 3 4 two/' small.max > bad.max; pflow bad.max", 2,
                   "pflow: bad.max:7: *");
    expect_failure("printf 'p max 9000000000 1\\n' | pflow -", 3, "pflow: *");
    expect_failure("printf 'p max 2 1\\nn 1 s\\nn 2 t\\na 1 2 inf\\n' | pflow -", 4, "*unbounded*");
}

static void verify_tells_good_solutions_from_bad(void **state) {
    (void)state;
    expect_output("pflow --flow --cut astronaut.max | pflow verify astronaut.max -",
                  "s 3431\nc verified: *");
    expect_output("echo s 13 | pflow verify small.max -", "s 13\nc verified: *");
    expect_output("pflow --flow --cut --source reservoir --sink town water.csv |"
                  "pflow --source reservoir --sink town verify water.csv -",
                  "s 17\nc verified: *");
    expect_failure("echo s 12 | pflow verify small.max -", 1, "pflow: verification failed: *");
    expect_failure(WRITE_PATH "; pflow --flow path.max | sed 's/f 1 2 2.5/f 1 2 3/' |"
                              "pflow verify path.max -",
                   1, "pflow: verification failed: *");
    expect_failure("pflow --flow path.max | sed 's/2\\.5/2/' | pflow verify path.max -", 1,
                   "pflow: verification failed: *");
    expect_failure("echo s many > sol; pflow verify small.max sol", 2, "pflow: sol:1: *");
    expect_failure("pflow verify - -", 2, "*cannot both be standard input*");
}

static void convert_keeps_the_answer(void **state) {
    (void)state;
    expect_output("for name in a.bbk b.max.gz c.bbk.zst; do"
                  "  pflow convert astronaut.max $name && pflow -q $name;"
                  "done; head -c 3 a.bbk; gzip -t b.max.gz && zstd -qt c.bbk.zst",
                  "s 3431\ns 3431\ns 3431\nBBQ");
    expect_output("pflow convert --to bbk-snappy --compress gzip small.max - | pflow -q -",
                  "s 13\n");
    expect_run("pflow convert projects.max p.tsv && pflow -q --source 1 --sink 2 p.tsv", 0,
               "s 189.4\n", "pflow: note: *--source 1 --sink 2\n");
    expect_output("pflow convert --source reservoir --sink town water.csv w.max && pflow -q w.max",
                  "s 17\n");
    expect_run("pflow convert small.max s.xyz", 0, "", "pflow: note: s.xyz is written as DIMACS*");
    expect_failure("pflow convert water.csv none.max", 2, "pflow: *source*");
    expect_output("test ! -e none.max", "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        shell_test(samples_have_their_documented_values),
        shell_test(lines_give_sizes_counters_and_times),
        shell_test(json_holds_the_same),
        shell_test(the_cut_is_the_same_however_it_is_found),
        shell_test(input_options_reach_the_reader),
        shell_test(failures_have_their_statuses),
        shell_test(verify_tells_good_solutions_from_bad),
        shell_test(convert_keeps_the_answer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

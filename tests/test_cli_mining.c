/* closure and pit, from a file to what they print. */
#include "support/shell.h"

#define SAMPLES "cp \"$CHECKOUT\"/datasets/mining/* .; "

static void closure_lists_the_smallest_or_the_largest_set(void **state) {
    (void)state;
    expect_output(SAMPLES "pflow closure --verify --cut works.upit works.prec",
                  "c problem nodes=7 arcs=5\n*c selected blocks=4\ns 31.5\nn 0\nn 1\nn 3\nn 4\n"
                  "c verified: *\nc counters *\nc seconds read=*\n");
    expect_output(
        "gzip < works.prec | pflow closure --json --cut=largest works.upit - | tr -d ' \\n'",
        "{\"value\":\"31.5\",*\"nodes\":7,\"arcs\":5,*\"selected\":5,"
        "\"members\":\\[0,1,3,4,6],\"counters\":{*},\"seconds\":{\"read\":*,\"total\":*}}");
    expect_failure("pflow closure -o works.upit works.upit works.prec", 2, "*is the input*");
    expect_failure("pflow closure - -", 2, "*only one of the two*");
}

static void pit_gives_lines_json_and_a_table(void **state) {
    (void)state;
    expect_output(SAMPLES "pflow pit -q --verify --size 9x1x4 --slope 45 --benches 8 section.dat",
                  "s 21\n");
    expect_output(
        "pflow pit -q --verify --cut --factors 0.25:0.75:0.25,1 orebody.csv | sed -n 1,6p",
        "s 225.75\nr 1 0.25 0 0 0\nr 2 0.5 18 6.125 159.75\nr 3 0.75 24 94.125 191.5\n"
        "r 4 1 39 225.75 225.75\nn [0-9]* [234]\n");
    expect_output("printf 'x,y,z,value\\n5,0,2.5,3\\n5,0,7.5,-2\\n' > two.csv;"
                  "pflow pit --csv --factors 0.5,1 -o out two.csv; cat out",
                  "id,x,y,z,shell\n0,5,0,2.5,2\n1,5,0,7.5,2\n");
    expect_output(
        "pflow pit --json --cut --factors 1 two.csv | tr -d ' \\n'",
        "{\"value\":\"1\",*\"arcs\":1,*\"size\":\\[1,1,2],\"offsets\":1,\"shells\":\\[{"
        "\"factor\":\"1\",\"blocks\":2,\"value\":\"1\",\"base_value\":\"1\"}],"
        "\"members\":\\[0,1],\"member_shells\":\\[1,1],\"counters\":{*},\"seconds\":{*}}");
}

static void pit_names_a_bad_option(void **state) {
    (void)state;
    expect_failure(SAMPLES "pflow pit --size 9x4 section.dat", 2, "*--size takes three*");
    expect_failure("pflow pit --size 9x1x5 section.dat", 2,
                   "*36 values, but 9x1x5 blocks need 45*");
    expect_failure("pflow pit --block-size 1x0x1 orebody.csv", 2, "*must be positive*");
    expect_failure("pflow pit --slope 91 orebody.csv", 2, "*at most 90 degrees*");
    expect_failure("pflow pit --factors 1,0.5 orebody.csv", 2, "*must rise*");
    expect_failure("pflow pit --factors 0:1:0 orebody.csv", 2, "*--factors takes*");
    expect_failure("pflow pit --factors 0:1:1e-9 orebody.csv", 3, "*limit of 10000 shells*");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        shell_test(closure_lists_the_smallest_or_the_largest_set),
        shell_test(pit_gives_lines_json_and_a_table),
        shell_test(pit_names_a_bad_option),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

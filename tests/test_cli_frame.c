/* The manners that every solving command has. */
#include "support/shell.h"

#include <stdio.h>

#define SAMPLES "cp -r \"$CHECKOUT\"/datasets/*/ .; "

static const char *const commands[] = {
    "small.max",
    "mincost cost/depots.min",
    "match matching/shifts.csv",
    "global-cut cuts/islands.metis",
    "cut-tree cuts/islands.metis",
    "parametric parametric/products.hpf",
    "closure mining/works.upit mining/works.prec",
    "pit mining/orebody.csv",
    "segment big.nii --box 3,0,0,2,4,3 --smoothness 0.1 -o mask.nii",
    "denoise big.nii --weight 2 -o smooth.nii",
};

static void expect_of_all(const char *options, const char *pattern) {
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        char line[256];
        (void)snprintf(line, sizeof line, "pflow %s -t 1 %s", commands[i], options);
        expect_output(line, pattern);
    }
}

static void every_report_has_the_same_frame(void **state) {
    (void)state;
    expect_output(SAMPLES "cp \"$CHECKOUT\"/tests/fuzz/seeds/image/big.nii .", "");
    expect_of_all("--json --verify | tr -d ' \\n'",
                  "{\"value\":\"*\",\"error_bound\":*,\"verified\":true,\"nodes\":*,\"arcs\":*,"
                  "\"threads\":1,*\"counters\":{\"*},\"seconds\":{\"read\":*,\"build\":*,\"cut\":*,"
                  "\"flow\":*,\"verify\":*,\"write\":*,\"total\":*[0-9]}}");
    expect_of_all("--verify",
                  "c *\nc verified: *\nc seconds read=* build=* cut=* flow=* total=*\n");
    expect_of_all("--verify -q | sed -n '/^c/p'", "");
}

static void no_output_replaces_an_input_or_another_output(void **state) {
    (void)state;
    expect_failure(SAMPLES "pflow closure -o mining/works.prec mining/works.upit mining/works.prec",
                   2, "*is the input*");
    expect_failure("echo 1,2 > pairs; pflow cut-tree --pairs pairs -o pairs cuts/islands.metis", 2,
                   "*is the input*");
    expect_failure("pflow cut-tree --pairs - -", 2, "*only one of the two*");
    expect_failure("pflow parametric --plot ./both -o both parametric/products.hpf", 2,
                   "*the same place*");
    expect_output(
        "pflow --flow -o flow small.max && pflow -q --start flow -o flow small.max; cat flow",
        "s 13\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        shell_test(every_report_has_the_same_frame),
        shell_test(no_output_replaces_an_input_or_another_output),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

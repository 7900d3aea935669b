/* The commands parametric and denoise, as a user runs them. */
#include "support/shell.h"

#define PRODUCTS PFLOW_SOURCE_DIR "/datasets/parametric/products.hpf"
#define SEEDS PFLOW_SOURCE_DIR "/tests/fuzz/seeds/parametric/"
#define READ(text) "printf '" text "' | pflow parametric -t 1 -q"
#define HEAD "p 4 1 0 2\\nn 0 s\\nn 1 t\\n"

static void a_range_gets_its_breakpoints(void **state) {
    (void)state;
    expect_output("pflow parametric -t 1 -q --verify " PRODUCTS " | head -6 | xargs",
                  "b 3.5 14 b 6.5 23 b 12 28.5 n 0 0 n 2 12 n 3 6.5\n");
    expect_output(READ("p 4 4 0 2 0\\nn 0 s\\nn 1 t\\na 0 2 0 3\\na 2 1 1 0\\na 0 3 0 3e9\\na 3 1 "
                       "1000000001 0\\n") " - | xargs",
                  "b 1/3 1000000001 b 1000000001/3000000000 1000000002 n 0 0 n 2 1/3 n 3 "
                  "1000000001/3000000000\n");
    expect_output(
        "pflow parametric -t 1 -q --method spmf --algorithm simplex --range 4:inf --curve " PRODUCTS
        " | grep -v n | xargs",
        "b 6.5 23 b 12 28.5 v 4 15.5 v 6.5 23 v 12 28.5\n");
}

static void round_says_whether_capacities_stop_at_zero(void **state) {
    (void)state;
    expect_output(READ("p 3 1 0 5\\nn 0 s\\nn 1 t\\na 2 1 3 -1\\n") " --curve - | xargs",
                  "v 0 0 v 5 0 n 0 0\n");
    expect_output(READ("p 3 1 0 5 0\\nn 0 s\\nn 1 t\\na 2 1 3 -1\\n") " --curve - | xargs",
                  "b 3 0 v 0 0 v 3 0 v 5 -2 n 0 0 n 2 3\n");
}

static void lists_get_a_cut_for_each_value(void **state) {
    (void)state;
    expect_output("pflow parametric -t 1 -q " SEEDS "sequence | xargs",
                  "b 0 0 b 1/3 0 b 2.5 2.5 n 1 0 n 2 2.5 n 3 2.5\n");
    expect_output("pflow parametric -t 1 -q --complete " SEEDS "interval | xargs",
                  "b 0.75 3.25 n 1 -1 n 2 0.75 n 3 0.75\n");
    expect_output("pflow parametric -t 1 -q " SEEDS "table | xargs",
                  "b 1 1 b 2 3 b 3 1 n 1 1 n 2 3 n 3 3\n");
    expect_output("pflow parametric -t 1 -q --largest --at 3:4:1/2 " PRODUCTS " | xargs",
                  "b 3 12 b 3.5 14 b 4 15.5 n 0 3 n 5 3.5 n 9 3.5 n 10 3.5\n");
}

static void json_and_plots(void **state) {
    (void)state;
    expect_output("pflow parametric -t 1 --json --plot curve.svg " PRODUCTS
                  " | tr -d ' \\n'; grep -c 'Minimum cut' curve.svg",
                  "{\"value\":\"28.5\",*\"breakpoints\":??\"3.5\",\"14\"?,*\"joins\":??0,\"0\"?,*"
                  "\"seconds\":{*}}1\n");
}

static void faults_are_named_by_line(void **state) {
    (void)state;
    expect_failure(READ(HEAD "a 0 2 5 -1\\n") " -", 2,
                   "*standard input:4: the arc is not monotone: it leaves the source*");
    expect_failure(READ(HEAD "a 2 1 5 1\\n") " -", 2,
                   "*:4: the arc is not monotone: it enters the sink*");
    expect_failure(READ(HEAD "c\\na 2 3 5 1\\n") " -", 2,
                   "*:5: the arc is not monotone: only those*");
    expect_failure(READ("p par-max 3 1 2\\nn 1 s\\nn 2 t\\na 1 3 2 1.5\\n") " -", 2,
                   "*:4: the arc is not monotone*");
    expect_failure(READ("p sequence 3 0 0 2 5 4\\n") " -", 2,
                   "*:1: value number 2 of lambda is below*");
    expect_failure(READ(HEAD) " -", 2, "*:1: *cut short*");
    expect_failure(READ(HEAD "a 0 1 inf 0\\n") " -", 4, "*unbounded*");
}

static void long_decimals_are_refused_or_rounded(void **state) {
    (void)state;
#define LONG_ARC HEAD "a 0 2 -0.2500000000000000000000000000000000001 1\\n"
    expect_failure(READ(LONG_ARC) " -", 3, "*128 bits*37 decimal places*");
    expect_output(READ(LONG_ARC) " --decimals 6 - | xargs", "b 0.25 0 n 0 0 n 2 0.25\n");
}

/* A PNG of the two grey pixels 10 and 50. */
#define PICTURE                                                                                    \
    "base64 -d >in.png <<<"                                                                        \
    "iVBORw0KGgoAAAANSUhEUgAAAAIAAAABCAAAAADRSSBWAAAAC0lEQVR4nGPgMgIAAEkAPUB2kr0AAAAASUVORK5CYII=" \
    "; "

static void denoising_writes_an_image_and_prints_the_energy(void **state) {
    (void)state;
    expect_output(PICTURE "pflow denoise -t 1 -q --verify in.png --weight 5 -o out.png", "s 175\n");
    expect_output("pflow denoise -t 1 -q out.png --weight 2.5 --float -o out.tif", "s 68.75\n");
    expect_output("pflow denoise -t 1 -q out.tif --weight 100 -o flat.nii", "s 156.25\n");
    expect_failure("pflow denoise in.png --weight -1 -o out.png", 2, "*negative*");
    expect_failure("pflow denoise in.png --weight 1 --float -o out.png", 2, "*PNG*");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        shell_test(a_range_gets_its_breakpoints),
        shell_test(round_says_whether_capacities_stop_at_zero),
        shell_test(lists_get_a_cut_for_each_value),
        shell_test(json_and_plots),
        shell_test(faults_are_named_by_line),
        shell_test(long_decimals_are_refused_or_rounded),
        shell_test(denoising_writes_an_image_and_prints_the_energy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

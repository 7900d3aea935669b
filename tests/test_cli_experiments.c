/* pflow generate and pflow scale, as a user runs them. */
#include "support/shell.h"

#define WITH_AK "pflow generate ak 400 -o ak.max && "

static void generated_networks_are_solved(void **state) {
    (void)state;
    expect_output("pflow generate ak 2^8 | pflow -q --verify -", "s 131\n");
    expect_output("pflow generate genrmf-long 2^13 | grep ^p", "p max 9100 41760\n");
    expect_output("pflow generate rlg-wide --width 5 --depth 3 | grep ^p", "p max 17 40\n");
    expect_output("for family in $(pflow generate --list-families | cut -d' ' -f1); do "
                  "pflow generate $family 99 -o g.max && pflow generate $family 99 -o g.bbk.gz && "
                  "[[ $(pflow -q g.max) = $(pflow -q g.bbk.gz) ]] && echo same; done | uniq -c",
                  "* 10 same\n");
}

static void the_seed_decides_the_output(void **state) {
    (void)state;
    expect_output("for seed in 4 4 5; do pflow generate grid-2d --seed $seed | cksum; done | "
                  "uniq | wc -l",
                  "2\n");
}

static void generate_explains_its_refusals(void **state) {
    (void)state;
    expect_failure("pflow generate rmf", 2, "*unknown family 'rmf'; choose ac, *");
    expect_failure("pflow generate ac 10k", 2, "*such as 65536 or 2^16, not '10k'*");
    expect_failure("pflow generate ac --density 0.5", 2, "*ac has no parameter 'density'*");
    expect_run("echo kept >a.max; pflow generate ac 2^20 -o a.max; echo $?; cat a.max", 0,
               "3\nkept\n", "*arcs; the limit is*");
}

#define COUNTS(command) command " --csv -r 1 ak.max | cut -d, -f1 | xargs"

static void scale_sweeps_the_counts_asked_for(void **state) {
    (void)state;
    expect_output(WITH_AK COUNTS("pflow scale -t 6"), "threads 1 2 4 6\n");
    expect_output(COUNTS("pflow scale -t 7,3-4,3"), "threads 1 3 4 7\n");
    expect_output(COUNTS("OMP_NUM_THREADS=3 pflow scale"), "threads 1 2 3\n");
    expect_output("for list in , 0 2, 3-2 1,x -1 4097 99999999999999999999 1-300; do "
                  "pflow scale --threads=$list ak.max 2>&1; done | grep -c 'threads takes' || true",
                  "9\n");
}

static void scale_reports_in_each_notation(void **state) {
    (void)state;
    expect_output(WITH_AK "pflow scale -t 2 --flow ak.max",
                  "ak.max: 406 nodes, 607 arcs, value 203\n*\n\n"
                  "threads *read *build *cut *relabel *flow *solve *spread speed-up efficiency "
                  "Karp-Flatt contention*\n      1 * 1.00 * 100% * - *\n      2 *\n");
    expect_output(
        "pflow scale -t 2 --json - <ak.max",
        "{\n  \"file\": \"standard input\",\n  \"value\": \"203\",*"
        "{\"threads\": 1, \"read\": null, *\"speedup\": 1, *},\n    {\"threads\": 2, *}\n");
    expect_output("cp ak.max 'a<b>.max' && pflow scale -t 2 -o t.txt --plot p.svg 'a<b>.max' && "
                  "cat t.txt p.svg",
                  "a<b>.max: *<svg *>a&#60;b&#62;.max<*Speed-up*<circle*</svg>\n");
}

static void a_failed_sweep_writes_nothing(void **state) {
    (void)state;
    expect_run("echo 'p max x' >bad.max; pflow scale bad.max -o new.txt --plot new.svg; echo $?; "
               "compgen -G 'new*' || true",
               0, "2\n", "*bad.max:1:*");
    expect_failure(WITH_AK "pflow scale ak.max --plot ak.max", 2, "*is the input*");
    expect_failure("pflow scale ak.max --plot a -o a", 2, "*different files*");
    expect_failure("pflow scale ak.max --plot a -o ./a", 2, "*different files*");
    expect_failure("pflow scale ak.max --csv --json", 2, "*choose one*");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        shell_test(generated_networks_are_solved),  shell_test(the_seed_decides_the_output),
        shell_test(generate_explains_its_refusals), shell_test(scale_sweeps_the_counts_asked_for),
        shell_test(scale_reports_in_each_notation), shell_test(a_failed_sweep_writes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* solve with a classic algorithm, approximately, as paths, or from an earlier solution. */
#include "support/shell.h"

#define WRITE_CHAIN                                                                                \
    "printf 'p max 4 3\\nn 1 s\\nn 2 t\\na 1 3 5\\na 3 4 4.5\\na 4 2 6\\n' > chain.max; "

static void settings_reach_their_algorithm(void **state) {
    (void)state;
    expect_output("pflow -q --verify --cut --algorithm hpf --label lowest --buckets=wave "
                  "--free-arcs --gap-relabel off --global-relabel --delayed-normalization "
                  "--init saturate-all small.max",
                  "s 13\nn 1\nn 3\n");
    expect_output("pflow --algorithm push-relabel --selection fifo --global-relabel=off small.max",
                  "*algorithm=push-relabel threads=1* global_relabels=0 *s 13\n*");
    expect_failure("pflow --label lowest small.max", 2, "*pseudoflow has no setting 'label'*");
    expect_failure("pflow --algorithm hpf --label low small.max", 2, "*highest, lowest, hybrid*");
    expect_failure("pflow --algorithm tree small.max", 2, "*needs an s,t-tree network*");
}

static void epsilon_prints_both_bounds(void **state) {
    (void)state;
    expect_output("pflow --epsilon 9 --verify small.max",
                  "*algorithm=goldberg-rao*\nc bounds epsilon=9 lower=6 upper=13\ns 6\nu 13\n"
                  "c verified: *upper bound\n*");
    expect_output("pflow --epsilon 9 --json --cut small.max | tr -d ' \\n'",
                  "{\"value\":\"6\",*\"epsilon\":9,\"lower_bound\":\"6\",\"upper_bound\":\"13\",*"
                  "\"side\":\"approximate\",*");
    expect_failure("pflow --epsilon 9 --flow --cut small.max | pflow verify small.max -", 1, "*");
    expect_failure("pflow --epsilon 1 --algorithm dinic small.max", 2, "*goldberg-rao, not dinic*");
    expect_output("pflow --undirected --epsilon 0.01 --sample --seed 5 small.max",
                  "*c bounds epsilon=0.01 sampled_edges=4 upper=13\ns 13\nu 13\n*");
    expect_failure("pflow --epsilon 1 --sample small.max", 2, "*needs an undirected network*");
    expect_failure("pflow --epsilon 1 --sample --flow small.max", 2, "*a cut and no flow*");
}

static void paths_are_printed_with_their_terminals(void **state) {
    (void)state;
    expect_output(WRITE_CHAIN "pflow -q --paths chain.max", "s 4.5\np 4.5 1 3 4 2\n");
    expect_output("pflow --paths --flow chain.max | pflow verify chain.max -", "s 4.5\nc *");
    expect_output("sed s/4.5/4/ chain.max | pflow convert - chain.bbk; pflow -q --paths chain.bbk",
                  "s 4\np 4 1 3 4 2\n");
    expect_output("printf 'a,b c,2\\nb c,d,3\\nx,y,1\\ny,z,1\\nz,x,1\\n' > ring.csv; pflow --json "
                  "--paths --algorithm hpf --init saturate-all --source a --sink d ring.csv | "
                  "tr -d ' \\n'",
                  "*\"paths\":\\[{\"amount\":\"2\",\"nodes\":\\[\"a\",\"bc\",\"d\"]}],"
                  "\"cycles\":\\[{\"amount\":\"1\",\"nodes\":\\[\"x\",\"y\",\"z\",\"x\"]}],*");
}

static void a_solution_is_a_start_for_a_changed_network(void **state) {
    (void)state;
    expect_output(WRITE_CHAIN "pflow --flow --cut --paths -o old.sol chain.max; "
                              "pflow --algorithm hpf --start old.sol chain.max",
                  "* pushes=0 *\ns 4.5\n*");
    expect_output("sed 's/4 2 6/4 2 2/' chain.max | pflow -q --verify --cut --start old.sol -",
                  "s 2\nn 1\nn 3\nn 4\n");
    /* Another order, a lost arc and node, a doubled arc and a new one. */
    expect_output("printf 'f 9 2 1\\nf 4 3 7\\nf 3 4 -1\\nn 77\\n' | cat - old.sol > more.sol; "
                  "printf 'p max 4 5\\nn 1 s\\nn 2 t\\na 4 2 6\\na 3 4 3\\na 3 4 1.5\\n"
                  "a 1 3 5\\na 1 2 1\\n' | pflow --verify --algorithm hpf --start more.sol -",
                  "* pushes=0 *\ns 5.5\n*");
    expect_failure("pflow chain.max | pflow --start - chain.max", 2, "*written with --flow\n");
    expect_failure("echo 'f 1 3 x' | pflow --start - chain.max", 2, "*:1: *");
    expect_failure("pflow --start none.sol chain.max", 2, "*none.sol*");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        shell_test(settings_reach_their_algorithm),
        shell_test(epsilon_prints_both_bounds),
        shell_test(paths_are_printed_with_their_terminals),
        shell_test(a_solution_is_a_start_for_a_changed_network),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Every algorithm against the reference solver, on thousands of seeded random networks. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "support/trial.h"

enum { PATIENCE = 120 };

static void run_trials(int threads, uint32_t nodes, unsigned count, bool delays) {
    uint64_t first_seed = (uint64_t)threads * 1000000000 + (uint64_t)nodes * 10000;
    for (unsigned i = 0; i < trials(count); i++)
        assert_true(run_trial(&(Trial){first_seed + i, nodes, threads, delays, PATIENCE}));
}

/* `count` small networks, fewer of several pieces, and a few of up to 20,000 nodes. */
static void run_all_sizes(int threads, unsigned count) {
    run_trials(threads, 16, count / 4, false);
    run_trials(threads, 120, count - count / 4, false);
    run_trials(threads, 1500, count / 25 + 4, false);
    run_trials(threads, 20000, 3, false);
}

static void one_thread_agrees(void **state) {
    (void)state;
    run_all_sizes(1, 1200);
}

static void two_threads_agree(void **state) {
    (void)state;
    run_all_sizes(2, 600);
}

static void three_threads_agree(void **state) {
    (void)state;
    run_all_sizes(3, 400);
}

static void eight_threads_agree(void **state) {
    (void)state;
    run_all_sizes(8, 160);
}

static void thirty_two_threads_agree(void **state) {
    (void)state;
    run_all_sizes(32, 40);
}

static void delayed_threads_agree(void **state) {
    (void)state;
    run_trials(4, 200, 40, true);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_thread_agrees),        cmocka_unit_test(two_threads_agree),
        cmocka_unit_test(three_threads_agree),      cmocka_unit_test(eight_threads_agree),
        cmocka_unit_test(thirty_two_threads_agree), cmocka_unit_test(delayed_threads_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

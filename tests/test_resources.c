/* The allocator, and what happens when the process is short of memory or threads. */
#include "support/solving.h"

#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/memory.h"

static const size_t sizes[] = {0, 1, 4096, (1 << 19) - 1, 1 << 19, (2 << 20) + 1, 3 << 20};

static void arrays_are_zeroed_and_aligned(void **state) {
    (void)state;
    for (size_t i = 0; i < LENGTH(sizes); i++) {
        unsigned char *array = pf_allocate(sizes[i], 1);
        assert_non_null(array);
        assert_int_equal((uintptr_t)array % 64, 0);
        assert_true(sizes[i] == 0 || (array[0] == 0 && !memcmp(array, array + 1, sizes[i] - 1)));
        memset(array, 0xFF, sizes[i]);
        pf_free(array);
    }
}

static void reallocation_keeps_the_content(void **state) {
    (void)state;
    for (size_t from = 1; from < LENGTH(sizes); from++)
        for (size_t to = 1; to < LENGTH(sizes); to++) {
            unsigned char *array = pf_reallocate(NULL, sizes[from], 1);
            memset(array, 7, sizes[from]);
            assert_null(pf_reallocate(array, SIZE_MAX / 2, 4));
            array = pf_reallocate(array, sizes[to], 1);
            size_t kept = sizes[from < to ? from : to];
            assert_true(array[0] == 7 && !memcmp(array, array + 1, kept - 1));
            memset(array, 8, sizes[to]);
            pf_free(array);
        }
}

static void impossible_sizes_are_refused(void **state) {
    (void)state;
    pflow_error error;
    assert_null(pf_allocate(SIZE_MAX / 8 + 1, 8));
    assert_null(pf_allocate(SIZE_MAX - 10, 1));
    assert_ok(pf_expect_memory(40000000, "a test", NULL));
    assert_fails(pf_expect_memory(899999999999999999, "a test", &error), PFLOW_NO_MEMORY, error,
                 "900000000000 MB needed for a test");
}

/* The address space in use, in bytes; 0 if that is unknown. */
static size_t address_space(void) {
    char line[128] = "";
    FILE *file = fopen("/proc/self/statm", "r");
    if (!file)
        return 0;
    bool has_line = fgets(line, sizeof line, file) != NULL;
    fclose(file);
    return has_line ? strtoul(line, NULL, 10) * (size_t)sysconf(_SC_PAGESIZE) : 0;
}

/* Runs `body` in a child with only `spare` more bytes of address space. This program starts no
 * threads of its own, so it can fork. */
static void assert_under_cap(size_t spare, bool (*body)(void)) {
    size_t used = address_space();
    if (used == 0 || used >> 36) /* a sanitizer's shadow memory */
        skip();
    pid_t child = fork();
    if (child == 0) {
        struct rlimit limit = {used + spare, used + spare};
        _exit(setrlimit(RLIMIT_AS, &limit) == 0 && body() ? 42 : 1);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFEXITED(status));
    assert_int_equal(WEXITSTATUS(status), 42);
}

static pflow_status solve_on(const pflow_network *network, int threads, pflow_error *error) {
    pflow_options *options = new_options(threads, PFLOW_LARGEST);
    pflow_solution *solution = NULL;
    pflow_status status = pflow_solve(network, options, &solution, error);
    pflow_solution_destroy(solution);
    pflow_options_destroy(options);
    return status;
}

static bool too_many_threads_then_few(void) {
    pflow_network *network = new_grid(130);
    pflow_error error;
    return solve_on(network, PFLOW_MAX_THREADS, &error) == PFLOW_NO_MEMORY &&
           strstr(error.message, "cannot start 4096 threads") &&
           solve_on(network, 3, NULL) == PFLOW_OK && solve_on(network, 3, NULL) == PFLOW_OK;
}

static void threads_that_cannot_start_give_a_status(void **state) {
    (void)state;
    assert_under_cap(200 << 20, too_many_threads_then_few);
}

static bool a_gigabyte_is_refused(void) {
    pflow_error error;
    return pf_expect_memory(1 << 30, "a test", &error) == PFLOW_NO_MEMORY &&
           strstr(error.message, "1074 MB needed") && pf_allocate(1 << 30, 1) == NULL;
}

static void the_budget_knows_resource_limits(void **state) {
    (void)state;
    assert_under_cap(100 << 20, a_gigabyte_is_refused);
}

static bool huge_ids_are_solved(void) {
    pflow_network *network = new_network(PFLOW_MAX_NODES);
    return pflow_add_arc(network, 0, PFLOW_MAX_NODES - 1, 5, NULL) == PFLOW_OK &&
           pflow_add_arc(network, PFLOW_MAX_NODES - 1, 1, 3, NULL) == PFLOW_OK &&
           solve_on(network, 1, NULL) == PFLOW_OK;
}

static void memory_follows_the_entries(void **state) {
    (void)state;
    assert_under_cap(16 << 20, huge_ids_are_solved);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arrays_are_zeroed_and_aligned),
        cmocka_unit_test(reallocation_keeps_the_content),
        cmocka_unit_test(impossible_sizes_are_refused),
        cmocka_unit_test(threads_that_cannot_start_give_a_status),
        cmocka_unit_test(the_budget_knows_resource_limits),
        cmocka_unit_test(memory_follows_the_entries),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

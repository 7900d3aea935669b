/* Fails each allocation of a task in turn. The task must return a status and leak nothing.
 *
 * One file of a test program includes this. It defines the library's three allocating functions, so
 * the linker leaves src/base/memory.c out. */
#ifndef PFLOW_TESTS_FAULTS_H
#define PFLOW_TESTS_FAULTS_H

#include <stdatomic.h>

#include "base/memory.h"
#include "support/solving.h"

/* ---- The allocator ---- */

typedef struct Header {
    _Alignas(64) size_t bytes;
} Header;

static atomic_long allocations, live;
static long first_failure = -1;
static bool stays_short; /* all allocations after the first failure fail too */

void *pf_allocate(size_t count, size_t size) {
    long number = allocations++;
    size_t bytes = 0;
    void *memory = NULL;
    if ((first_failure >= 0 && (stays_short ? number >= first_failure : number == first_failure)) ||
        __builtin_mul_overflow(count, size, &bytes) ||
        posix_memalign(&memory, sizeof(Header), sizeof(Header) + bytes) != 0)
        return NULL;
    live++;
    Header *header = memory;
    header->bytes = bytes;
    return memset(header + 1, 0, bytes);
}

void *pf_reallocate(void *memory, size_t count, size_t size) {
    void *moved = pf_allocate(count, size);
    if (moved && memory) {
        size_t bytes = ((Header *)memory - 1)->bytes;
        memcpy(moved, memory, bytes < count * size ? bytes : count * size);
        pf_free(memory);
    }
    return moved;
}

void pf_free(void *memory) {
    if (memory) {
        live--;
        free((Header *)memory - 1);
    }
}

/* ---- The sweep ---- */

/* A task frees all that it made, and asserts that its result is right if it has one. */
typedef pflow_status (*Work)(const void *context, pflow_error *error);

/* Returns whether the task got as far as the failure. */
static bool run_with_failure(Work task, const void *context, long failure) {
    long live_before = live;
    pflow_error error = {""};
    allocations = 0;
    first_failure = failure;
    pflow_status status = task(context, &error);
    first_failure = -1;
    bool failed = allocations > failure;
    if (status != PFLOW_OK &&
        !(failed && status == PFLOW_NO_MEMORY && strstr(error.message, "memory")))
        fail_msg("allocation %ld: status %d, '%s'", failure, (int)status, error.message);
    if (live != live_before)
        fail_msg("allocation %ld: %ld arrays leaked", failure, live - live_before);
    return failed;
}

static void sweep(Work task, const void *context) {
    for (int lasting = 0; lasting < 2; lasting++) {
        stays_short = lasting;
        long failure = 0;
        while (run_with_failure(task, context, failure))
            failure++;
        assert_true(failure > 0);
    }
}

#endif

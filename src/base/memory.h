/* The one seam through which the library gets memory. Every function returns NULL on failure,
 * a product that overflows included, and may be called from any thread. */
#ifndef PFLOW_BASE_MEMORY_H
#define PFLOW_BASE_MEMORY_H

#include <pflow/pflow.h>

/* Zeroed and aligned to a cache line. A large array is mapped on huge pages and left untouched,
 * so that each page lands on the NUMA node of the thread that first writes to it. */
void *pf_allocate(size_t count, size_t size);

/* Keeps the content; what is added is not zeroed. On failure `memory` stays valid. */
void *pf_reallocate(void *memory, size_t count, size_t size);

void pf_free(void *memory);

/* Refuses work that needs `bytes` more than the process holds, if the machine, its control group
 * or its resource limits cannot give them. The message reads "... needed for `purpose`". */
pflow_status pf_expect_memory(size_t bytes, const char *purpose, pflow_error *error);

void pf_explain_shortage(size_t bytes, const char *purpose, pflow_error *error);

/* The same message and PFLOW_NO_MEMORY, for an allocation that has failed. */
static inline pflow_status pf_out_of_memory(size_t bytes, const char *purpose, pflow_error *error) {
    pf_explain_shortage(bytes, purpose, error);
    return PFLOW_NO_MEMORY;
}

#endif

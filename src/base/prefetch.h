/* Fetching a cache line ahead of its use. Any address will do.
 *
 * gcc takes a function that does nothing but prefetch to have no effect, and drops the calls to it.
 * The empty statement of assembly is an effect. */
#ifndef PFLOW_BASE_PREFETCH_H
#define PFLOW_BASE_PREFETCH_H

static inline void prefetch(const void *address) {
    __builtin_prefetch(address);
    __asm__ volatile("");
}

static inline void prefetch_to_write(const void *address) {
    __builtin_prefetch(address, 1);
    __asm__ volatile("");
}

#endif

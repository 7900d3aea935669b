/* The orderings with which threads share words, each under the name of its purpose. */
#ifndef PFLOW_BASE_ATOMICS_H
#define PFLOW_BASE_ATOMICS_H

#include <sched.h>
#include <stdatomic.h>
#include <time.h>

enum { CACHE_LINE = 64 };

/* Relaxed: for a word that is a hint, or that a lock or a barrier orders. */
#define peek(word) atomic_load_explicit((word), memory_order_relaxed)
#define poke(word, value) atomic_store_explicit((word), (value), memory_order_relaxed)
#define bump(word, amount) atomic_fetch_add_explicit((word), (amount), memory_order_relaxed)
#define set_bits(word, bits) atomic_fetch_or_explicit((word), (bits), memory_order_relaxed)
#define clear_bits(word, bits) atomic_fetch_and_explicit((word), ~(bits), memory_order_relaxed)

/* Release and acquire: whoever observes a published value sees all that was written before it. */
#define publish(word, value) atomic_store_explicit((word), (value), memory_order_release)
#define observe(word) atomic_load_explicit((word), memory_order_acquire)

/* Replaces *expected by `value`, and observes whoever published it. False if it has changed. */
#define seize(word, expected, value)                                                               \
    atomic_compare_exchange_strong_explicit((word), (expected), (value), memory_order_acquire,     \
                                            memory_order_relaxed)

/* Adds to a count of finished work: the thread that completes it sees the work of all others. */
#define report_done(word, amount) atomic_fetch_add_explicit((word), (amount), memory_order_acq_rel)

/* Waits a little, the longer the more often it has been in vain. It soon gives the core away,
 * since the thread that is awaited may have none. */
static inline void back_off(unsigned *attempts) {
    enum { SPINS = 64, YIELDS = 128, NAP_STEP = 20000, LONGEST_NAP = 1000000 };
    if (++*attempts <= SPINS) {
#if defined(__x86_64__) || defined(__i386__)
        __builtin_ia32_pause();
#endif
    } else if (*attempts <= SPINS + YIELDS) {
        sched_yield();
    } else {
        long naps = *attempts - SPINS - YIELDS;
        long nanoseconds = naps < LONGEST_NAP / NAP_STEP ? naps * NAP_STEP : LONGEST_NAP;
        nanosleep(&(struct timespec){.tv_nsec = nanoseconds}, NULL);
    }
}

#endif

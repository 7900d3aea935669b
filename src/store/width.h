/* The number types of one instance of the engine, chosen by CAPACITY_BITS. */
#ifndef PFLOW_STORE_WIDTH_H
#define PFLOW_STORE_WIDTH_H

#include <stddef.h>
#include <stdint.h>

#include "base/wide.h"

/* An Amount is a capacity or a flow of the input, a Capacity is one in the store, and a Total is a
 * sum of excesses. At 16 bits the store is narrower than the input, and checks that it fits. */
#if CAPACITY_BITS == 16
typedef int32_t Amount;
typedef int16_t Capacity;
typedef int32_t Excess;
typedef int64_t Total;
#elif CAPACITY_BITS == 32
typedef int32_t Amount, Capacity;
typedef int64_t Excess, Total;
#elif CAPACITY_BITS == 64
typedef int64_t Amount, Capacity;
typedef Wide Excess, Total;
#else
typedef Wide Amount, Capacity, Excess, Total;
#endif

/* A narrow node's excess is its first one, plus what its few narrow arcs bring: it cannot wrap. */
enum { NARROW = CAPACITY_BITS == 16, NARROW_EXCESS = 1 << 30 };

/* A node. Signed, since a stencil looks past both ends of the graph. */
typedef ptrdiff_t Id;

/* The position of an arc among those of its tail. */
typedef uint32_t Slot;

/* For a function whose constant arguments select the code. */
#define SPECIALISED static inline __attribute__((always_inline))

static inline Capacity lesser(Excess excess, Capacity capacity) {
    return (Capacity)(excess < capacity ? excess : capacity);
}

static inline void raise_by(Capacity *capacity, Amount amount) {
    *capacity = (Capacity)(*capacity + amount);
}

/* An entry of a column that pf_scale_piece gave. */
static inline Amount amount_at(const void *column, size_t index) {
    return column ? ((const Amount *)column)[index] : 0;
}

#endif

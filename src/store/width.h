/* The number types of one instance of the engine, chosen by CAPACITY_BITS. */
#ifndef PFLOW_STORE_WIDTH_H
#define PFLOW_STORE_WIDTH_H

#include <stddef.h>
#include <stdint.h>

#include "base/wide.h"

#if CAPACITY_BITS == 32
typedef int32_t Capacity;
typedef int64_t Excess;
#elif CAPACITY_BITS == 64
typedef int64_t Capacity;
typedef Wide Excess;
#else
typedef Wide Capacity;
typedef Wide Excess;
#endif

/* A node. Signed, since a stencil looks past both ends of the graph. */
typedef ptrdiff_t Id;

/* The position of an arc among those of its tail. */
typedef uint32_t Slot;

/* The residual capacities of an arc and of its reverse. */
typedef struct Arc {
    Capacity *forward, *backward;
} Arc;

/* What a pass over the input arcs does with each. */
typedef enum Pass {
    PASS_BUILD,    /* adds its capacity to the store */
    PASS_SUBTRACT, /* takes it away again: a positive residual is then the flow that comes in */
    PASS_READ      /* gives the arc its share of that flow */
} Pass;

/* For a function whose constant arguments select the code. */
#define SPECIALISED static inline __attribute__((always_inline))

static inline Capacity lesser(Excess excess, Capacity capacity) {
    return excess < capacity ? (Capacity)excess : capacity;
}

static inline Capacity positive_part(Capacity capacity) {
    return capacity > 0 ? capacity : 0;
}

/* An entry of a column that pf_scale_piece gave. */
static inline Capacity capacity_at(const void *column, size_t index) {
    return column ? ((const Capacity *)column)[index] : 0;
}

#endif

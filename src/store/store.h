/* The residual store of one instance of the engine, chosen by STENCIL. Both stores have the same
 * types and functions, and the engine uses no others. */
#ifndef PFLOW_STORE_STORE_H
#define PFLOW_STORE_STORE_H

#if STENCIL
#include "store/stencil_build.h"
#else
#include "store/csr_build.h"
#endif

static inline Arc arc_at(const Store *store, Fan fan, Slot slot) {
    return (Arc){forward_at(store, fan, slot), backward_at(store, fan, slot)};
}

static inline Arc opposite(Arc arc) {
    return (Arc){arc.backward, arc.forward};
}

/* Pushes as much of `excess` as the arc takes, and returns that amount. */
static inline Capacity push(Arc arc, Excess excess) {
    Capacity amount = lesser(excess, *arc.forward);
    *arc.forward -= amount;
    *arc.backward += amount;
    return amount;
}

#endif

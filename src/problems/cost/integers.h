/* An array of integers of 64 or 128 bits, for code that is not worth compiling for each. */
#ifndef PFLOW_PROBLEMS_COST_INTEGERS_H
#define PFLOW_PROBLEMS_COST_INTEGERS_H

#include "base/memory.h"
#include "base/wide.h"

typedef struct Integers {
    void *data; /* for pf_free */
    bool wide;
} Integers;

static inline size_t integer_size(bool wide) {
    return wide ? sizeof(Wide) : sizeof(int64_t);
}

/* Zeros; or no data, if memory ran out. */
static inline Integers new_integers(size_t count, bool wide) {
    return (Integers){pf_allocate(count, integer_size(wide)), wide};
}

static inline Wide integer_at(Integers array, size_t index) {
    return array.wide ? ((const Wide *)array.data)[index] : ((const int64_t *)array.data)[index];
}

static inline void integer_set(Integers array, size_t index, Wide value) {
    if (array.wide)
        ((Wide *)array.data)[index] = value;
    else
        ((int64_t *)array.data)[index] = (int64_t)value;
}

static inline void integer_add(Integers array, size_t index, Wide term) {
    integer_set(array, index, integer_at(array, index) + term);
}

#endif

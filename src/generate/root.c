/* Rounded roots in integers, since pow() rounds differently from one C library to the next. */
#include "generate/families.h"

/* Whether (root - 1/2)^degree <= radicand. */
static bool rounds_to_at_least(int64_t radicand, int degree, int64_t root) {
    Wide bound = (Wide)radicand << degree;
    Wide power = 1;
    for (int i = 0; i < degree && power <= bound; i++)
        power *= 2 * root - 1;
    return power <= bound;
}

int64_t pf_nearest_root(int64_t radicand, int degree) {
    int64_t root = 0;
    for (int64_t bit = INT64_C(1) << 31; bit; bit >>= 1)
        if (rounds_to_at_least(radicand, degree, root + bit))
            root += bit;
    return root;
}

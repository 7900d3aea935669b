/* The parametric solver with residual capacities of 128 bits. */
#define RESIDUAL_BITS 128
#include "parametric/solver/divide.h"

void pf_divide_128(Division *division) {
    divide(division);
}

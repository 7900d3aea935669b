/* The parametric solver with residual capacities of 32 bits. */
#define RESIDUAL_BITS 32
#include "parametric/solver/divide.h"

void pf_divide_32(Division *division) {
    divide(division);
}

/* The parametric solver with residual capacities of 64 bits. */
#define RESIDUAL_BITS 64
#include "parametric/solver/divide.h"

void pf_divide_64(Division *division) {
    divide(division);
}

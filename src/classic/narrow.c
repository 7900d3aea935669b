/* The classic algorithms for 32-bit capacities. */
#define CAPACITY_BITS 32
#define INSTANCE pf_classic_narrow
#include "classic/instance.h"

/* The classic algorithms for capacities of any width. */
#define CAPACITY_BITS 128
#define INSTANCE pf_classic_wide
#include "classic/instance.h"

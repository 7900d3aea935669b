/* The residual store of one instance of the engine, chosen by STENCIL. Both stores have the same
 * types and functions, and the engine uses no others. */
#ifndef PFLOW_STORE_STORE_H
#define PFLOW_STORE_STORE_H

#if STENCIL
#include "store/stencil_build.h"
#else
#include "store/csr_build.h"
#endif

#endif

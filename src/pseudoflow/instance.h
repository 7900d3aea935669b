/* The instances of the engine: engine.c, compiled once for each store, width and concurrency. */
#ifndef PFLOW_PSEUDOFLOW_INSTANCE_H
#define PFLOW_PSEUDOFLOW_INSTANCE_H

#include "pseudoflow/kept/kept.h"
#include "store/shape.h"

/* Solves nothing, and says why in `misfit`, if the arcs turn out not to have the shape. */
typedef pflow_status Instance(const Problem *problem, const Shape *shape, Answer *answer,
                              Misfit *misfit, pflow_error *error);

#define JOINED_NAME(name, stencil, bits, concurrent) pf_##name##_##stencil##_##bits##_##concurrent
#define INSTANCE_NAME(name, stencil, bits, concurrent) JOINED_NAME(name, stencil, bits, concurrent)
#define INSTANCE(stencil, bits, concurrent) INSTANCE_NAME(engine, stencil, bits, concurrent)
#define INSTANCES(stencil, bits) INSTANCE(stencil, bits, 0), INSTANCE(stencil, bits, 1)

/* A name in this instance, or in its twin of the other concurrency. The two share their types. */
#define TWIN(name, concurrent) INSTANCE_NAME(name, STENCIL, CAPACITY_BITS, concurrent)

Instance INSTANCES(0, 32), INSTANCES(0, 64), INSTANCES(0, 128);
Instance INSTANCES(1, 16), INSTANCES(1, 32), INSTANCES(1, 64), INSTANCES(1, 128);

#endif

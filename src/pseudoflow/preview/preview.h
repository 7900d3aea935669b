/* Solving a grid of floating-point capacities at 32 bits first, where it is several times smaller.
 *
 * The coarse capacities are no greater than the true ones. Let the coarse minimum cut truly cost
 * `margin` more than its coarse value. Then no true minimum cut has more than `margin` of the
 * coarse residual capacity across it. So a node keeps its side if its excess or deficit is above
 * the margin, or if arcs with more than that join it to such a node. Only the remainder, often a
 * node in a hundred, needs the wide numbers. The answer is that of the wide engine in every
 * respect. */
#ifndef PFLOW_PSEUDOFLOW_PREVIEW_PREVIEW_H
#define PFLOW_PSEUDOFLOW_PREVIEW_PREVIEW_H

#include "base/bitmap.h"
#include "pseudoflow/kept/kept.h"
#include "store/shape.h"

/* An Algorithm, but for one thing: where a preview does not serve, it leaves `sides` NULL. */
pflow_status pf_preview(const Problem *problem, const Shape *shape, Answer *answer,
                        pflow_error *error);

/* Writes the set of the nodes that `margin` leaves in doubt. The engine is a stencil's, of 32 bits,
 * has finished its solve, and is of no more use afterwards. */
void pf_find_doubtful(Engine *engine, int32_t margin, Word *doubtful);

#endif

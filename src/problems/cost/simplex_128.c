/* The network simplex on 128-bit numbers. */
#include "base/wide.h"

typedef Wide Number;
typedef UnsignedWide Potential;

#include "problems/cost/simplex/simplex.h"

pflow_status pf_cost_simplex_128(const Standard *problem, CostAnswer *answer, pflow_error *error) {
    return run_simplex(problem, answer, error);
}

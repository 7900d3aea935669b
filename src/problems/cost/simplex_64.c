/* The network simplex on 64-bit numbers. */
#include "base/wide.h"

typedef int64_t Number;
typedef uint64_t Potential;

#include "problems/cost/simplex/simplex.h"

pflow_status pf_cost_simplex_64(const Standard *problem, CostAnswer *answer, pflow_error *error) {
    return run_simplex(problem, answer, error);
}

/* Chooses the instance that suits a problem. */
#include "classic/classic.h"

#include "classic/variant.h"

/* The keys of a branch, which are twice its labels, must fit a capacity. */
enum { MOST_NARROW_NODES = 1 << 29 };

static pflow_status run_instance(Method method, const Problem *problem, Answer *answer,
                                 pflow_error *error) {
    bool samples = problem->variant && problem->variant->sampling; /* weights grow in a sample */
    bool is_narrow = problem->scale.width == WIDTH_32 && !samples &&
                     problem->network->nodes <= MOST_NARROW_NODES;
    return (is_narrow ? pf_classic_narrow : pf_classic_wide)(method, problem, answer, error);
}

#define DEFINE(name)                                                                               \
    pflow_status pf_classic_##name(const Problem *problem, Answer *answer, pflow_error *error) {   \
        return run_instance(METHOD_##name, problem, answer, error);                                \
    }
CLASSIC_METHODS(DEFINE)

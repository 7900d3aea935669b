/* The sequential algorithms of the literature, on one residual graph. instance.h is their outline.
 */
#ifndef PFLOW_CLASSIC_CLASSIC_H
#define PFLOW_CLASSIC_CLASSIC_H

#include "graph/problem.h"

/* Each has a file of its name, and is the Algorithm pf_classic_NAME. */
#define CLASSIC_METHODS(X)                                                                         \
    X(hpf)                                                                                         \
    X(hpf_dynamic_trees)                                                                           \
    X(hpf_scaling)                                                                                 \
    X(simplex)                                                                                     \
    X(push_relabel)                                                                                \
    X(goldberg_rao)                                                                                \
    X(dinic)                                                                                       \
    X(edmonds_karp)                                                                                \
    X(capacity_scaling)                                                                            \
    X(ford_fulkerson)                                                                              \
    X(tree)

#define DECLARE(name)                                                                              \
    pflow_status pf_classic_##name(const Problem *problem, Answer *answer, pflow_error *error);
CLASSIC_METHODS(DECLARE)
#undef DECLARE

#define NUMBER(name) METHOD_##name,
typedef enum Method { CLASSIC_METHODS(NUMBER) } Method;
#undef NUMBER

/* The two instances: for 32-bit capacities, and for any. */
pflow_status pf_classic_narrow(Method method, const Problem *problem, Answer *answer,
                               pflow_error *error);
pflow_status pf_classic_wide(Method method, const Problem *problem, Answer *answer,
                             pflow_error *error);

#endif

/* The table of algorithms. The first is the default. */
#include <string.h>

#include "check/reference.h"
#include "classic/classic.h"
#include "pseudoflow/pseudoflow.h"
#include "solve/handles.h"
#include "solve/settings.h"

static const struct {
    const char *name, *summary;
    Algorithm run;
    const Setting *const *settings;
} algorithms[] = {
    {"pseudoflow", "concurrent pseudoflow", pf_pseudoflow, pf_no_settings},
    {"reference", "sequential monotone pseudoflow, written to be read", pf_reference,
     pf_no_settings},
    {"hpf", "sequential monotone pseudoflow, with its published variants", pf_classic_hpf,
     pf_hpf_settings},
    {"hpf-dynamic-trees", "pseudoflow on link-cut trees, in O(mn log n)",
     pf_classic_hpf_dynamic_trees, pf_dynamic_tree_settings},
    {"hpf-scaling", "pseudoflow with capacity scaling", pf_classic_hpf_scaling, pf_hpf_settings},
    {"simplex", "pseudoflow-simplex: one arc enters the forest and one leaves", pf_classic_simplex,
     pf_common_settings},
    {"push-relabel", "highest-label, FIFO or relabel-to-front push-relabel",
     pf_classic_push_relabel, pf_push_relabel_settings},
    {"goldberg-rao", "binary blocking flows, exact or within 1 + epsilon", pf_classic_goldberg_rao,
     pf_common_settings},
    {"dinic", "blocking flows on the shortest paths", pf_classic_dinic, pf_common_settings},
    {"edmonds-karp", "shortest augmenting paths", pf_classic_edmonds_karp, pf_common_settings},
    {"capacity-scaling", "augmenting paths, the wide ones first", pf_classic_capacity_scaling,
     pf_common_settings},
    {"ford-fulkerson", "augmenting paths, found depth-first", pf_classic_ford_fulkerson,
     pf_common_settings},
    {"tree", "linear time, for s,t-tree networks only", pf_classic_tree, pf_common_settings},
};

enum { ALGORITHM_COUNT = sizeof algorithms / sizeof *algorithms };

const char *pflow_algorithm_name(size_t index) {
    return index < ALGORITHM_COUNT ? algorithms[index].name : NULL;
}

const char *pflow_algorithm_summary(size_t index) {
    return index < ALGORITHM_COUNT ? algorithms[index].summary : NULL;
}

Algorithm pf_algorithm(size_t index) {
    return algorithms[index].run;
}

const Setting *const *pf_settings_of(const char *algorithm) {
    for (size_t i = 0; algorithm && i < ALGORITHM_COUNT; i++)
        if (strcmp(algorithm, algorithms[i].name) == 0)
            return algorithms[i].settings;
    return pf_no_settings;
}

/* Checking anyone's answer against a network. pflow_verify is defined beside this. */
#ifndef PFLOW_CHECK_VERIFY_H
#define PFLOW_CHECK_VERIFY_H

#include "graph/network.h"

/* How a message names nodes and arcs. All zero: by their numbers, from 0. */
typedef struct Naming {
    void (*node)(const void *context, pflow_node node, char *text, size_t room);
    const void *context;
    size_t first_arc;
} Naming;

/* What somebody says is the answer. Its unit need not be that of the capacities. */
typedef struct Claim {
    Unit unit; /* of the value and the flows */
    Wide value;
    Wide gap;           /* how far the side's cut is above the value: 0 unless it is approximate */
    double error_bound; /* what rounding floating-point capacities down to `unit` may have cost */
    bool has_flows;
    Column flows;         /* an integer for each arc; only `data` and `type` are read */
    const uint8_t *sides; /* for each node, 1 on the source side and else 0; or NULL */
    /* Unless NULL, `sides` speaks of these ascending nodes only, and all others share one side. */
    const pflow_node *listed;
    size_t listed_count;
    bool others_on_source_side;
    Naming naming;
} Claim;

/* The claim that a solution makes. It points into the solution. */
Claim pf_claim_of(const pflow_solution *solution);

/* PFLOW_OK proves that the value is the maximum, and that the flows and the side, where given,
 * attain it. PFLOW_REJECTED names the first fault. Flows without a side are searched for an
 * augmenting path. Without flows the network is solved with `options`, which may be NULL, and
 * that answer is verified before the claim is compared with it. */
pflow_status pf_verify_claim(const pflow_network *network, const Claim *claim,
                             const pflow_options *options, pflow_error *error);

/* What pf_verify_claim checks for such a claim, as a phrase that can follow "verified: ". */
const char *pf_claim_checks(const Claim *claim);

#endif

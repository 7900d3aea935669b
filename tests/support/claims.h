/* Assertions on what the verifier says of a claim. */
#ifndef PFLOW_TESTS_CLAIMS_H
#define PFLOW_TESTS_CLAIMS_H

#include "check/verify.h"

pflow_network *network_with_terminals(size_t nodes, pflow_node source, pflow_node sink);

/* Fails the running test unless the claim is rejected with `fault` in the message, or, for a NULL
 * `fault`, accepted. */
void expect_verdict(const pflow_network *network, const Claim *claim, int threads,
                    const char *fault);

#endif

/* Assertions on what the verifier says of a claim. */
#include "support/claims.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>
#include <string.h>

#include "solve/handles.h"

pflow_network *network_with_terminals(size_t nodes, pflow_node source, pflow_node sink) {
    pflow_network *network = NULL;
    assert_int_equal(pflow_network_create(nodes, &network, NULL), PFLOW_OK);
    assert_int_equal(pflow_set_terminals(network, source, sink, NULL), PFLOW_OK);
    return network;
}

void expect_verdict(const pflow_network *network, const Claim *claim, int threads,
                    const char *fault) {
    pflow_error error = {"accepted"};
    const pflow_options options = {.threads = threads};
    pflow_status status = pf_verify_claim(network, claim, &options, &error);
    if (fault ? status != PFLOW_REJECTED || !strstr(error.message, fault) : status != PFLOW_OK)
        fail_msg("expected \"%s\", got status %d, \"%s\"", fault ? fault : "accepted", status,
                 error.message);
}

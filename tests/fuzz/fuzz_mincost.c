/* The DIMACS minimum-cost reader, and the network simplex against its verifier. */
#include "fuzz/topics.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    check_topic(outcome_of_min_cost, span_of_data(data, size));
    return 0;
}

/* The readers of bipartite graphs, and the matching against its verifier. */
#include "fuzz/topics.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    check_topic(outcome_of_matching, span_of_data(data, size));
    return 0;
}

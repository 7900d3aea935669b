/* The DIMACS reader, its vector code against its portable code. */
#include "fuzz/properties.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    pflow_read_options options = {.threads = 1,
                                  .format = PFLOW_FORMAT_DIMACS,
                                  .allow_short = true,
                                  .undirected = size % 11 == 0};
    check_all_ways_agree(span_of_data(data, size), options);
    check_round_trips(span_of_data(data, size), options);
    return 0;
}

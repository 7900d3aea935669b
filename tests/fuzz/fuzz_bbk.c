/* The reader of binary BK files, and the cutting of their Snappy blocks. */
#include "fuzz/properties.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const pflow_read_options options = {.threads = 1, .format = PFLOW_FORMAT_BBK};
    check_all_ways_agree(span_of_data(data, size), options);
    check_round_trips(span_of_data(data, size), options);
    return 0;
}

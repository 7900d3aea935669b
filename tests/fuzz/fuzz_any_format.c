/* Telling the compression, the encoding and the format from the content. */
#include "fuzz/properties.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    pflow_read_options options = {.threads = 1};
    if (size % 2) {
        options.source = "1";
        options.sink = "2";
    }
    check_round_trips(span_of_data(data, size), options);
    return 0;
}

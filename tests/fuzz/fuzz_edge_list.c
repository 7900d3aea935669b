/* The reader of CSV and TSV. */
#include "fuzz/properties.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Span table = span_of_data(data, size);
    check_all_ways_agree(
        table,
        (pflow_read_options){.threads = 1, .format = PFLOW_FORMAT_CSV, .allow_no_terminals = true});
    check_round_trips(
        table,
        (pflow_read_options){.threads = 1, .format = PFLOW_FORMAT_CSV, .source = "s", .sink = "t"});
    return 0;
}

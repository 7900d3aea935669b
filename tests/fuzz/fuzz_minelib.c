/* The reader of MineLib. An "@" parts the two files. */
#include "fuzz/mining_properties.h"

static Bytes outcome_of(Span content, const pflow_read_options *options) {
    const char *mark = memchr(content.start, '@', span_size(content));
    Span weights = {content.start, mark ? mark : content.end};
    return outcome_of_minelib(weights, (Span){weights.end + !!mark, content.end}, options);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    check_outcomes(outcome_of, span_of_data(data, size));
    return 0;
}

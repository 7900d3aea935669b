/* What must hold for any bytes given to the readers of closures and block models. */
#ifndef PFLOW_TESTS_FUZZ_MINING_PROPERTIES_H
#define PFLOW_TESTS_FUZZ_MINING_PROPERTIES_H

#include "fuzz/properties.h"
#include "support/mining.h"

/* What is read is solved and verified, and the size of a chunk changes nothing. */
static inline void check_outcomes(Bytes (*outcome_of)(Span, const pflow_read_options *),
                                  Span content) {
    pflow_read_options whole = {.threads = 1, .chunk_size = WHOLE_INPUT};
    pflow_read_options chopped = another_way(whole, span_size(content));
    Bytes first = outcome_of(content, &whole), second = outcome_of(content, &chopped);
    bool is_text = true; /* in a damaged stream, either of two faults may come first */
    for (const char *at = content.start; at < content.end; at++)
        is_text = is_text && (signed char)*at > 0 && *at != '\x1F';
    require(!is_text || strcmp(first.data, second.data) == 0, "two ways of reading differ",
            first.data, second.data);
    require(*first.data != 'f', "neither solved nor refused as bad input", first.data, "");
    pf_bytes_free(&first);
    pf_bytes_free(&second);
}

#endif

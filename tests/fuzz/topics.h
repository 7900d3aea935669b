/* What must hold for any bytes given to the reader of a topic. */
#ifndef PFLOW_TESTS_FUZZ_TOPICS_H
#define PFLOW_TESTS_FUZZ_TOPICS_H

#include "fuzz/properties.h"
#include "support/topic_files.h"

/* They are refused as bad input, or solved and verified, with one answer however they are cut. */
static inline void check_topic(TopicOutcome outcome, Span content) {
    pflow_read_options whole = {.threads = 1, .allow_short = true, .chunk_size = WHOLE_INPUT};
    pflow_read_options cut = another_way(whole, span_size(content));
    Bytes first = outcome(content, &whole), second = outcome(content, &cut);
    bool both_refused =
        strncmp(first.data, "invalid", 3) == 0 && strncmp(second.data, "invalid", 3) == 0;
    require(*first.data != 'f', "bad input is not reported as such, or the answer is wrong",
            first.data, "");
    require(both_refused || strcmp(first.data, second.data) == 0, "two ways of reading differ",
            first.data, second.data);
    pf_bytes_free(&first);
    pf_bytes_free(&second);
}

#endif

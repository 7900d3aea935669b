/* What reading a minimum-cost problem or a bipartite graph gives, as text that tests and fuzzers
 * can compare. What is read is solved and verified. */
#ifndef PFLOW_TESTS_TOPIC_FILES_H
#define PFLOW_TESTS_TOPIC_FILES_H

#include "support/files.h"

/* Each is the answer and a line for each warning; or "invalid", "limit" or "failed", a space and
 * the message. The file is called "f". */
typedef Bytes (*TopicOutcome)(Span content, const pflow_read_options *options);

/* The answer is the value's text. */
Bytes outcome_of_min_cost(Span content, const pflow_read_options *options);

/* The answer is "LEFTSxRIGHTS EDGES:", and " LEFT-RIGHT" for each pair. */
Bytes outcome_of_matching(Span content, const pflow_read_options *options);

#endif

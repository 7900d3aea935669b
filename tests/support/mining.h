/* Reading closure problems and block models from memory, for tests and fuzzers. An outcome is what
 * solving and verifying gives, or "invalid", "limit" or "failed", a space and the message. */
#ifndef PFLOW_TESTS_MINING_H
#define PFLOW_TESTS_MINING_H

#include <pflow/closure.h>

#include "support/files.h"

/* "VALUE: ID ...", and a line for each warning. The files are called "u" and "p". */
Bytes outcome_of_minelib(Span weights, Span arcs, const pflow_read_options *options);

/* "NXxNYxNZ VALUE: ID ...", and a line for each warning. The file is called "m". */
Bytes outcome_of_block_model(pflow_block_model *model, Span content, const char *column,
                             const pflow_read_options *options);

#endif

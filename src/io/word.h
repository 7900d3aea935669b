/* A node as one word of a line: its id, its name, or its name as a JSON string if it has blanks,
 * quotes or control characters. */
#ifndef PFLOW_IO_WORD_H
#define PFLOW_IO_WORD_H

#include <pflow/io.h>

#include "io/bytes.h"
#include "io/span.h"

void pf_bytes_node(Bytes *out, const pflow_input *input, pflow_node node);

/* Removes such a word from a line, and gives the id or name, which may lie in `scratch`. False if
 * its quoting is wrong, or `scratch` has failed. */
bool pf_take_node_word(Span *line, Bytes *scratch, Span *name);

#endif

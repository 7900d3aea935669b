/* The readers of node-weighted graphs and of block models, for files that are open already. */
#ifndef PFLOW_IO_CLOSURE_FILES_H
#define PFLOW_IO_CLOSURE_FILES_H

#include <pflow/closure.h>

#include "io/input.h"

typedef struct OpenFile {
    int descriptor; /* stays open */
    const char *name;
} OpenFile;

pflow_status pf_read_minelib(OpenFile weights, OpenFile arcs, const pflow_read_options *options,
                             pflow_closure_graph **graph, pflow_error *error);

pflow_status pf_read_block_model(pflow_block_model *model, OpenFile file, const char *column,
                                 const pflow_read_options *options, pflow_error *error);

/* Begins a zeroed reading of a file as text. It must be ended whatever the status. */
pflow_status pf_begin_text_file(Reading *reading, OpenFile file, const pflow_read_options *options,
                                pflow_error *error);

/* Looks at a line before the body. It sets `in_body` if the line is the body's first. */
typedef pflow_status (*HeadParser)(void *context, Span line, bool *in_body, pflow_error *cause);

/* Takes lines up to the body, or to the end of the text. */
pflow_status pf_read_head_lines(Text *text, HeadParser parse, void *context, pflow_error *error);

#endif

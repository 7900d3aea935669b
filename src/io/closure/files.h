/* The readers of node-weighted graphs and of block models, which also take open files. */
#ifndef PFLOW_IO_CLOSURE_FILES_H
#define PFLOW_IO_CLOSURE_FILES_H

#include <pflow/closure.h>

#include "io/input.h"

enum { BY_NAME = -1 };

typedef struct OpenFile {
    int descriptor; /* stays open; or BY_NAME */
    const char *name;
} OpenFile;

pflow_status pf_read_minelib(OpenFile weights, OpenFile arcs, const pflow_read_options *options,
                             pflow_closure_graph **graph, pflow_error *error);

pflow_status pf_read_block_model(pflow_block_model *model, OpenFile file, const char *column,
                                 const pflow_read_options *options, pflow_error *error);

/* Has `read` take over the file's text. It finds `target` in the reading's `options.read_into`. */
pflow_status pf_read_mining_file(OpenFile file, const pflow_read_options *options,
                                 pflow_status (*read)(Reading *, pflow_error *), void *target,
                                 pflow_error *error);

/* Looks at a line before the body. It sets `in_body` if the line is the body's first. */
typedef pflow_status (*HeadParser)(void *context, Span line, bool *in_body, pflow_error *cause);

/* Takes lines up to the body, or to the end of the text. */
pflow_status pf_read_head_lines(Text *text, HeadParser parse, void *context, pflow_error *error);

#endif

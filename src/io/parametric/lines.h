/* The lines of a parametric file, each by itself. */
#ifndef PFLOW_IO_PARAMETRIC_LINES_H
#define PFLOW_IO_PARAMETRIC_LINES_H

#include "io/parametric/file.h"

/* The arcs from the source and those to the sink, by pflow_terminal, and then the others. */
enum { INNER_ARCS = 2, ARC_KINDS };

typedef struct ParametricLines {
    ParametricHeader *header;
    bool has_head; /* the problem line, the source and the sink */
    int decimals;
    Harvest harvests[ARC_KINDS];
    atomic_size_t arcs;
} ParametricLines;

/* Take one line of the head, and all those of a later chunk. The context is a ParametricLines. */
pflow_status pf_parametric_head_line(void *context, Chunk *chunk, pflow_error *cause);
pflow_status pf_parametric_chunk(void *context, int thread, Chunk *chunk, pflow_error *cause);

#endif

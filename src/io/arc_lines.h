/* Parsing text in which nearly every line is "LETTER TAIL HEAD AMOUNT": the arcs of a DIMACS
 * network, or the flows of a solution. The format's own line parser defines what is read, and is
 * all that runs on most architectures. Where it can, vector code stands in for it on such lines. */
#ifndef PFLOW_IO_ARC_LINES_H
#define PFLOW_IO_ARC_LINES_H

#include "io/harvest.h"
#include "io/text.h"

/* Parses the line just taken from `chunk`. It adds an entry to the draft for an arc line, and only
 * for that; whether it does may depend on the digits only through the range of ids. */
typedef pflow_status (*LineParser)(void *context, const Chunk *chunk, Span line,
                                   pflow_error *cause);

typedef struct Shape Shape;

/* One thread's parser. The line parser may change the range of ids as it goes. */
typedef struct ArcLines {
    LineParser parse_line;
    void *context;
    uint32_t first_id;       /* the id of node 0 */
    uint32_t lowest, spread; /* ids from `lowest`, and below lowest + spread, need no second look */
    bool vectors;            /* whether vector code may be used */
    Draft *draft;
    Shape *shapes;
} ArcLines;

/* Parses a chunk into a block of the harvest. */
pflow_status pf_parse_arc_lines(ArcLines *lines, Harvest *harvest, int thread, Chunk *chunk,
                                pflow_error *cause);

void pf_arc_lines_free(ArcLines *lines);

/* Between arc_lines.c and its vector code, which leaves to the first what it does not know. */
pflow_status pf_parse_lines_plainly(ArcLines *lines, Chunk *chunk, const char *until,
                                    pflow_error *cause);
bool pf_has_vector_parser(void);
pflow_status pf_parse_lines_with_vectors(ArcLines *lines, Chunk *chunk, pflow_error *cause);

#endif

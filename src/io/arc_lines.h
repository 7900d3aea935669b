/* Parsing text in which nearly every line is "LETTER TAIL HEAD AMOUNT": the arcs of a DIMACS
 * network, or the flows of a solution. The format's own line parser defines what is read. Faster
 * code stands in for it on lines that look like one it has accepted. */
#ifndef PFLOW_IO_ARC_LINES_H
#define PFLOW_IO_ARC_LINES_H

#include "io/harvest.h"
#include "io/text.h"

/* Parses the line just taken from `chunk`. It adds an entry to the draft for an arc line, and only
 * for that; whether it does may depend on the digits only through the range of ids. */
typedef pflow_status (*LineParser)(void *context, const Chunk *chunk, Span line,
                                   pflow_error *cause);

typedef struct Shape Shape;

enum { LINES_AT_ONCE = 4 }; /* that the vector code writes to a draft */

/* One thread's parser. The line parser may change the range of ids as it goes. */
typedef struct ArcLines {
    LineParser parse_line;
    void *context;
    uint32_t first_id;       /* the id of node 0 */
    uint32_t lowest, spread; /* ids from `lowest`, and below lowest + spread, need no second look */
    bool numbered;           /* if not, every line needs the line parser */
    bool vectors;            /* whether vector code may be used */
    char letter;             /* that began the last arc line */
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

/* The lines of a DIMACS maximum-flow file, each by itself. */
#ifndef PFLOW_IO_DIMACS_LINES_H
#define PFLOW_IO_DIMACS_LINES_H

#include "io/arc_lines.h"

enum { SOURCE, SINK, ROLES };

typedef struct DimacsHeader {
    Place place;
    uint64_t nodes, arcs;
    bool says_min;
} DimacsHeader;

typedef struct Mention {
    Place place;
    uint32_t id;
} Mention;

/* What one thread saw that concerns the whole file. */
typedef struct DimacsNotes {
    Place id_zero, id_last, fifth_field;
    Mention terminals[ROLES], rivals[ROLES]; /* the first named in a role, and the first other */
} DimacsNotes;

typedef struct DimacsParser {
    alignas(64) ArcLines lines;
    const DimacsHeader *header;
    DimacsNotes notes;
} DimacsParser;

/* Takes a line's first word. Its kind is that word's one letter, 'c' for a comment or a blank line,
 * and otherwise '?'. */
pflow_status pf_dimacs_kind(Span *line, char *kind, pflow_error *cause);

/* Refuses anything but blanks after a line of the given form. */
pflow_status pf_expect_line_end(Span rest, const char *form, pflow_error *cause);

/* Takes a comment from the chunk, or the problem line, which gives the header its place. */
pflow_status pf_dimacs_header_line(Chunk *chunk, DimacsHeader *header, pflow_error *cause);

/* The LineParser of the lines after the problem line. Its context is a DimacsParser. */
pflow_status pf_dimacs_body_line(void *context, const Chunk *chunk, Span line, pflow_error *cause);

/* DimacsNotes a mention as the first of its role, or else as the rival if it is the earliest such.
 */
void pf_note_terminal(DimacsNotes *notes, int role, Mention mention);

#endif

/* The METIS format: "N M [FMT [NCON]]", and then a line of neighbours for each vertex. */
#ifndef PFLOW_IO_CUTS_METIS_H
#define PFLOW_IO_CUTS_METIS_H

#include "io/input.h"

typedef struct MetisHeader {
    uint64_t vertices, edges;
    uint64_t leading_numbers; /* a vertex's size and weights, which come before its neighbours */
    bool has_edge_weights;
} MetisHeader;

pflow_status pf_parse_metis_header(Span line, MetisHeader *header, pflow_error *cause);

/* Fills `reading->input` with a pair for each edge. */
pflow_status pf_read_metis(Reading *reading, pflow_error *error);

#endif

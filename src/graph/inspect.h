/* Checking and measuring the entries of one piece. */
#ifndef PFLOW_GRAPH_INSPECT_H
#define PFLOW_GRAPH_INSPECT_H

#include "graph/survey.h"

Spectrum pf_empty_spectrum(int decimals);

/* Completes a piece that has its block, offset and count, and adds its capacities to the
 * spectrum. False if an entry is bad. */
bool pf_inspect(const pflow_network *network, Piece *piece, Spectrum *spectrum);

/* Goes through `count` entries one by one, and explains the first bad one. */
pflow_status pf_check_entries(const pflow_network *network, const Block *block, size_t offset,
                              size_t count, pflow_error *error);

/* Inspects a whole block on one thread, and explains its first bad entry. */
pflow_status pf_check_block(const pflow_network *network, const Block *block, pflow_error *error);

#endif

/* Finding the arcs that the flow lines of a solution speak of. */
#ifndef PFLOW_IO_FLOW_MATCHING_H
#define PFLOW_IO_FLOW_MATCHING_H

#include "check/verify.h"
#include "io/input.h"

typedef struct FlowLines {
    const BlockList *lines; /* their amounts are the forward column */
    bool binary;            /* the columns' decimals are binary places */
    const char *name;       /* of the solution */
    bool is_start; /* they are for an earlier network: what does not fit this one is no fault */
} FlowLines;

/* Gives the claim a flow for each arc, in its unit, which is fine enough for all the lines and the
 * network. The claim's array is to be freed whatever the status. */
pflow_status pf_match_flows(const pflow_input *input, const FlowLines *flows, int threads,
                            Watch *watch, Claim *claim, pflow_error *error);

#endif

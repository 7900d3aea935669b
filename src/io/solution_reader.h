/* Reading anyone's DIMACS solution into a claim that the verifier can check. */
#ifndef PFLOW_IO_SOLUTION_READER_H
#define PFLOW_IO_SOLUTION_READER_H

#include <pflow/io.h>

#include "check/verify.h"

/* Reads the solution of `input` from an open file or pipe. Of `options`, which may be NULL, only
 * the threads and the progress callback count. A malformed file is PFLOW_INVALID; a flow on an arc
 * that the network lacks is PFLOW_REJECTED. The claim refers to `input` for its names. */
pflow_status pf_read_claim(int descriptor, const char *name, const pflow_input *input,
                           const pflow_read_options *options, Claim *claim, pflow_error *error);

/* Reads only the flows, from the solution of an earlier network. Lines are matched to arcs by their
 * ends. One that matches none is left out, and an arc without a line gets no flow. */
pflow_status pf_read_start(int descriptor, const char *name, const pflow_input *input,
                           const pflow_read_options *options, Claim *claim, pflow_error *error);

/* Frees the arrays of a claim that was read, whatever the status was. */
void pf_claim_free(Claim *claim);

/* Makes the verifier's messages use the input's own ids or names. */
Naming pf_input_naming(const pflow_input *input);

#endif

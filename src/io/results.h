/* The long parts of a solution, in the input's own ids or names. Failures are left in the sink. */
#ifndef PFLOW_IO_RESULTS_H
#define PFLOW_IO_RESULTS_H

#include "io/sink.h"

typedef enum Notation { NOTATION_LINES, NOTATION_JSON } Notation;

/* The source side, ascending: `n ID` lines, or a JSON array of ids (numbers) or names (strings). */
void pf_write_side(Sink *sink, Notation notation, const pflow_input *input,
                   const pflow_solution *solution, int threads);

/* The flows in input order: `f TAIL HEAD FLOW` lines, or a JSON array of [TAIL, HEAD, "FLOW"]. */
void pf_write_flows(Sink *sink, Notation notation, const pflow_input *input,
                    const pflow_solution *solution, int threads);

#endif

/* A block model as a table, between its parsing and its place on a grid. */
#ifndef PFLOW_IO_CLOSURE_BLOCK_TABLE_H
#define PFLOW_IO_CLOSURE_BLOCK_TABLE_H

#include "io/closure/tape.h"
#include "problems/closure/model.h"

/* The fields of its tape, which begin with the axes. The last is there only with revenues. */
enum { FIELD_LINE = AXES, FIELD_VALUE, FIELD_COST, TABLE_FIELDS };

/* Finds the grid that the rows lie on, and fills the deposit. `spacing` is 0 for an axis where it
 * has to be found. */
pflow_status pf_place_blocks(Tape *tape, const Text *text, const double spacing[AXES],
                             Deposit *deposit, pflow_error *error);

/* Where the cause of a new warning goes, for pf_text_locate to complete. */
static inline pflow_error *new_warning(Deposit *deposit) {
    return &deposit->warnings[deposit->warning_count++];
}

#endif

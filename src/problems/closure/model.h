/* The inside of a block model. */
#ifndef PFLOW_PROBLEMS_CLOSURE_MODEL_H
#define PFLOW_PROBLEMS_CLOSURE_MODEL_H

#include <pflow/closure.h>

#include "graph/column.h"

enum { AXIS_X, AXIS_Y, AXIS_Z, AXES };
enum { USUAL_DEGREES = 45, USUAL_BENCHES = 8, MAX_MODEL_WARNINGS = 2 };

/* The blocks themselves, which a setter or a reader replaces as a whole. It owns its arrays. */
typedef struct Deposit {
    size_t size[AXES];
    Column values; /* for each cell: its revenue if there are costs, or else its value */
    Column costs;

    /* Only if the blocks are the rows of a table. */
    size_t rows;
    uint32_t *cells;
    Column coordinates[AXES];
    double spacing[AXES]; /* 0 where the table does not tell */

    pflow_error warnings[MAX_MODEL_WARNINGS];
    size_t warning_count;
} Deposit;

struct pflow_block_model {
    Deposit deposit;
    double block_size[AXES]; /* 0 unless it was set */
    double degrees;
    size_t benches;
};

static inline size_t cell_count(const Deposit *deposit) {
    return deposit->size[AXIS_X] * deposit->size[AXIS_Y] * deposit->size[AXIS_Z];
}

/* The edge of a block. */
static inline double block_edge(const pflow_block_model *model, int axis) {
    double edge = model->block_size[axis];
    edge = edge > 0 ? edge : model->deposit.spacing[axis];
    return edge > 0 ? edge : 1;
}

/* PFLOW_INVALID or PFLOW_LIMIT unless a model can have so many blocks along its axes. */
pflow_status pf_check_model_size(const size_t size[AXES], pflow_error *error);

void pf_deposit_free(Deposit *deposit);

/* Gives the deposit to the model if `status` is PFLOW_OK, and otherwise frees it. */
pflow_status pf_model_adopt(pflow_block_model *model, Deposit *deposit, pflow_status status);

#endif

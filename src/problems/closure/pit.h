/* The inside of a pit, and the run that finds it. */
#ifndef PFLOW_PROBLEMS_CLOSURE_PIT_H
#define PFLOW_PROBLEMS_CLOSURE_PIT_H

#include "base/counters.h"
#include "base/watch.h"
#include "problems/closure/valuation.h"

typedef struct Shell {
    size_t blocks;
    Wide value;      /* in the pit's unit, over the factors' denominator */
    Wide base_value; /* in the pit's unit */
    char *value_text, *base_value_text;
} Shell;

struct pflow_pit {
    size_t size[AXES];
    Factors factors; /* it owns the numerators */
    Unit unit;
    double error_bound;
    Shell *shells;
    uint16_t *cell_shells;
    uint16_t *row_shells; /* only if the blocks are the rows of a table */
    size_t offsets, arcs; /* of the pattern, and those that it implies */
    int threads;
    double seconds[PHASE_COUNT];
    Counters counters;
};

/* A flow between two blocks, each known by its place on the axes. */
typedef struct Transfer {
    size_t lower[AXES], upper[AXES];
    Wide amount; /* counted as a shell's value is */
} Transfer;

/* Is shown all the flow that a shell was found with, and then told that there is no more. */
typedef struct Witness {
    pflow_status (*see)(void *context, const Transfer *transfer, pflow_error *error);
    pflow_status (*conclude)(void *context, size_t shell, pflow_error *error);
    void *context;
} Witness;

/* pflow_pit_solve_shells, before a witness, which may be NULL. */
pflow_status pf_dig_shells(const pflow_block_model *model, Factors factors,
                           const pflow_options *options, const Witness *witness, pflow_pit **pit,
                           pflow_error *error);

#endif

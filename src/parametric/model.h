/* A parametric problem in whole numbers, as the solver sees it.
 *
 * A node's *supply* is the capacity of its arcs from the source, less that of its arcs to the sink.
 * It never falls as lambda grows. It is the sum of a line, of *hinges* for the clamped arcs that
 * meet zero within the range, and of *samples* of tables and functions.
 *
 * A number "at" a lambda is multiplied by that lambda's denominator, and so is whole. */
#ifndef PFLOW_PARAMETRIC_MODEL_H
#define PFLOW_PARAMETRIC_MODEL_H

#include "graph/scale.h"
#include "parametric/ladder.h"
#include "parametric/problem.h"

/* The greater of zero and a rising line. */
typedef struct Hinge {
    Line line;
    pflow_node node;
    int sign; /* 1 on an arc from the source, -1 on one to the sink, 0 for a like one on each */
} Hinge;

typedef struct Sampled {
    uint32_t family, arc;
} Sampled;

/* Infinite capacities may hold a node on one side. */
typedef enum Pin { PIN_NONE, PIN_SOURCE, PIN_SINK } Pin;

/* The sizes of the numbers, in units. */
typedef struct Bounds {
    long double constants; /* all those of the terminals, and the arcs that cuts can cross */
    long double slopes;
    long double scale;     /* of any denominator of a lambda that is tried */
    long double magnitude; /* of all supplies together, at such a lambda */
    Wide arc;              /* an arc with more capacity is as good as infinite */
    bool has_infinite;     /* there may be such arcs */
} Bounds;

typedef struct Model {
    const pflow_parametric *problem;
    const Ladder *ladder;
    const pflow_network *network; /* whose arcs all name their ends */
    pflow_network *spelled;
    Survey survey;
    size_t nodes;
    int threads;
    Watch *watch;

    Unit unit;
    Bounds bounds;
    long double rounded_constants, rounded_slopes; /* how many may have lost a part of a unit */
    Wide stretch;    /* the slopes have been divided by it, and so lambda is multiplied */
    Ratio low, high; /* so stretched. A missing end lies beyond all breakpoints */

    Line *supplies;
    Line from_source; /* the lines of all arcs from the source together */
    uint8_t *pins;
    Hinge *hinges; /* those of node v are from first_hinge[v] to first_hinge[v + 1] */
    uint32_t *first_hinge;
    size_t hinge_count;
    bool bends; /* a hinge has a sign */
    Sampled *sampled;
    uint32_t *first_sampled; /* likewise; NULL if there are none */
    double **sample_ends;    /* for each family of functions: its capacities at both ends */
    long double sample_total;

    /* The largest source sides are the complements of the smallest of the mirror image, in which
     * the arcs are reversed and the supply at lambda is the negative of that at -lambda. */
    bool is_mirrored;
} Model;

/* The caller sets `problem`, `ladder`, `threads` and `watch`, and frees it whatever the status. */
pflow_status pf_model_build(Model *model, pflow_error *error);
void pf_model_free(Model *model);

/* Turns the model into its mirror image, or back. */
void pf_model_mirror(Model *model);

Ratio pf_model_rung(const Model *model, uint64_t index);

/* pf_column_at, with a short way for plain integers. */
static inline Wide count_in(const Column *column, size_t index, Unit unit) {
    if (column->type <= COLUMN_INT64 && !column->max_is_infinite && unit.bits == 0 &&
        column->decimals == unit.decimals)
        return column_integer_at(column, index);
    return pf_column_at(column, index, unit);
}

/* A network that borrows a block of arcs, and one with a terminal entry for each node. */
static inline pflow_network network_of_blocks(Block *arcs, Block *terminals) {
    return (pflow_network){
        .nodes = terminals->count,
        .source = PFLOW_NO_NODE,
        .sink = PFLOW_NO_NODE,
        .arcs = {.blocks = arcs, .count = arcs->count > 0, .entries = arcs->count},
        .terminals = {
            .blocks = terminals, .count = terminals->count > 0, .entries = terminals->count}};
}

/* ---- units.c ---- */

/* How many units make 1. */
long double pf_units_in_one(Unit unit);

pflow_status pf_choose_unit(Model *model, pflow_error *error);

/* Completes the bounds, once the stretch is known. */
pflow_status pf_bound_numbers(Model *model, pflow_error *error);

/* The narrowest residual capacities that will do. */
Width pf_model_width(const Model *model);

/* ---- pins.c ---- */

/* Pins what infinite arcs join to pinned nodes. */
pflow_status pf_spread_pins(Model *model, pflow_error *error);

/* ---- hinges.c ---- */

/* Groups `model->hinges` by their nodes. */
pflow_status pf_index_hinges(Model *model, pflow_error *error);

/* What a node's hinges add to its supply, from lambda to a little above it. */
Line pf_hinges_above(const Model *model, pflow_node node, Ratio lambda);

/* Adds to `line` the nodes' hinges as they are just above the last lambda at which the sum is not
 * positive, or far below if there is none. `scratch` has room for all hinges. */
Line pf_line_through_root(const Model *model, const pflow_node *nodes, size_t count, Line line,
                          uint32_t *scratch);

/* ---- samples.c ---- */

enum { SAMPLE_BATCH = 1024 };

/* Checks the ladder against the tables, evaluates the functions at its ends, and indexes both. */
pflow_status pf_prepare_samples(Model *model, pflow_error *error);

/* Writes what hinges and samples add to the supplies of at most SAMPLE_BATCH nodes at lambda. */
pflow_status pf_bent_supplies(const Model *model, const pflow_node *nodes, size_t count,
                              Ratio lambda, Wide *supplies, pflow_error *error);

/* Adds the capacity, in units, of the family's arcs that the cut of a step crosses at its lambda.
 */
pflow_status pf_add_sampled_cut(const Family *family, Unit unit, const uint32_t *node_steps,
                                size_t step, Ratio lambda, Wide *capacity, pflow_error *error);

/* Whether a node is on the source side once the nodes of `step` have joined. */
static inline bool has_joined(uint32_t node_step, size_t step) {
    return node_step == PFLOW_ALWAYS || node_step <= step;
}

#endif

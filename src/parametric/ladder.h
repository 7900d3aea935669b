/* The values of lambda that an analysis is about. */
#ifndef PFLOW_PARAMETRIC_LADDER_H
#define PFLOW_PARAMETRIC_LADDER_H

#include "parametric/ratio.h"

typedef enum LadderKind {
    LADDER_LIST,     /* the caller's values */
    LADDER_EVEN,     /* from `low` in steps of `stride`, and then `high` */
    LADDER_CONTINUUM /* every number from `low` to `high`: it has no rungs */
} LadderKind;

typedef struct Ladder {
    LadderKind kind;
    uint64_t rungs;
    const pflow_fraction *list;
    Wide stride;
    Wide denominator; /* of all rungs, if `is_common`; and otherwise the largest */
    bool is_common;
    bool has_low, has_high; /* only a continuum may lack them */
    Ratio low, high;
} Ladder;

pflow_status pf_ladder_of_list(size_t count, const pflow_fraction *lambdas, Ladder *ladder,
                               pflow_error *error);
pflow_status pf_even_ladder(double low, double high, double precision, Ladder *ladder,
                            pflow_error *error);
pflow_status pf_continuum(const pflow_fraction *low, const pflow_fraction *high, Ladder *ladder,
                          pflow_error *error);

Ratio pf_rung(const Ladder *ladder, uint64_t index);

/* The largest magnitude of an end that the ladder has. */
long double pf_ladder_reach(const Ladder *ladder);

#endif

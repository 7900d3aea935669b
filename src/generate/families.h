/* The families and their parameters. To add a family, write its function and list it in
 * generator.c. Draw each random number in a statement of its own: C leaves the order of a call's
 * arguments open. */
#ifndef PFLOW_GENERATE_FAMILIES_H
#define PFLOW_GENERATE_FAMILIES_H

#include "generate/forge.h"

typedef struct Shape {
    int64_t nodes;
    int64_t width, height, depth, degree; /* 0: the family's own choice */
    int64_t capacity;                     /* the largest random one */
    double density, weighted;
} Shape;

static inline int64_t given_or(int64_t given, int64_t otherwise) {
    if (given)
        return given;
    return otherwise > 1 ? otherwise : 1;
}

/* The integer nearest to the `degree`th root of `radicand`, which must be below 2^63. */
int64_t pf_nearest_root(int64_t radicand, int degree);

void pf_generate_ac(Forge *forge, const Shape *shape);
void pf_generate_ak(Forge *forge, const Shape *shape);
void pf_generate_genrmf_long(Forge *forge, const Shape *shape);
void pf_generate_genrmf_wide(Forge *forge, const Shape *shape);
void pf_generate_rlg_long(Forge *forge, const Shape *shape);
void pf_generate_rlg_wide(Forge *forge, const Shape *shape);
void pf_generate_line(Forge *forge, const Shape *shape);
void pf_generate_closure(Forge *forge, const Shape *shape);
void pf_generate_grid_2d(Forge *forge, const Shape *shape);
void pf_generate_grid_3d(Forge *forge, const Shape *shape);

#endif

/* The tables of families and parameters, and the public functions over them. */
#include <pflow/generate.h>

#include "base/error.h"
#include "base/memory.h"
#include "generate/families.h"

#include <math.h>
#include <string.h>

enum {
    NODES = 1 << 0,
    WIDTH = 1 << 1,
    HEIGHT = 1 << 2,
    DEPTH = 1 << 3,
    DEGREE = 1 << 4,
    CAPACITY = 1 << 5,
    DENSITY = 1 << 6,
    WEIGHTED = 1 << 7,
    RANDOM = NODES | CAPACITY,
    LAYERED = RANDOM | WIDTH | DEPTH
};

typedef struct Parameter {
    const char *name;
    size_t field;
    double least, most;
    unsigned flag;
    bool is_whole;
} Parameter;

/* The bounds keep the product of any two parameters within 63 bits. */
static const Parameter parameters[] = {
    {"nodes", offsetof(Shape, nodes), 4, PFLOW_MAX_NODES, NODES, true},
    {"width", offsetof(Shape, width), 1, PFLOW_MAX_NODES, WIDTH, true},
    {"height", offsetof(Shape, height), 1, PFLOW_MAX_NODES, HEIGHT, true},
    {"depth", offsetof(Shape, depth), 1, PFLOW_MAX_NODES, DEPTH, true},
    {"degree", offsetof(Shape, degree), 1, PFLOW_MAX_NODES, DEGREE, true},
    {"capacity", offsetof(Shape, capacity), 1, INT32_MAX, CAPACITY, true},
    {"density", offsetof(Shape, density), 0, 1, DENSITY, false},
    {"weighted", offsetof(Shape, weighted), 0, 1, WEIGHTED, false},
};

static const Shape default_shape = {
    .nodes = 1024, .capacity = 10000, .density = 0.005, .weighted = 1};

typedef struct Family {
    const char *name, *summary;
    unsigned parameters;
    void (*generate)(Forge *forge, const Shape *shape);
} Family;

static const Family families[] = {
    {"ac", "acyclic dense: an arc from every node to every later one", RANDOM, pf_generate_ac},
    {"ak", "hard for push-relabel and Dinic's algorithm; not random", NODES, pf_generate_ak},
    {"genrmf-long", "many small square frames, joined by random matchings", LAYERED,
     pf_generate_genrmf_long},
    {"genrmf-wide", "a few large square frames, joined by random matchings", LAYERED,
     pf_generate_genrmf_wide},
    {"rlg-long", "Washington random level graph, 64 nodes wide", LAYERED | DEGREE,
     pf_generate_rlg_long},
    {"rlg-wide", "Washington random level graph, 64 levels deep", LAYERED | DEGREE,
     pf_generate_rlg_wide},
    {"line-moderate", "Washington line: arcs to random nodes a short way ahead", LAYERED | DEGREE,
     pf_generate_line},
    {"closure", "maximum closure in a random digraph", RANDOM | DENSITY | WEIGHTED,
     pf_generate_closure},
    {"grid-2d", "a 4- or 8-connected grid with random capacities", RANDOM | WIDTH | HEIGHT | DEGREE,
     pf_generate_grid_2d},
    {"grid-3d", "a 6- or 26-connected grid with random capacities", LAYERED | HEIGHT | DEGREE,
     pf_generate_grid_3d},
};

enum {
    PARAMETER_COUNT = sizeof parameters / sizeof *parameters,
    FAMILY_COUNT = sizeof families / sizeof *families
};

struct pflow_generator {
    const Family *family;
    Shape shape;
    pflow_progress_callback callback;
    void *context;
};

const char *pflow_family_name(size_t index) {
    return index < FAMILY_COUNT ? families[index].name : NULL;
}

const char *pflow_family_summary(size_t index) {
    return index < FAMILY_COUNT ? families[index].summary : NULL;
}

static const Family *family_named(const char *name) {
    for (size_t i = 0; i < FAMILY_COUNT; i++)
        if (strcmp(families[i].name, name) == 0)
            return &families[i];
    return NULL;
}

static const Parameter *parameter_named(const Family *family, const char *name) {
    for (size_t i = 0; i < PARAMETER_COUNT; i++)
        if (strcmp(parameters[i].name, name) == 0 && (family->parameters & parameters[i].flag))
            return &parameters[i];
    return NULL;
}

pflow_status pflow_generator_create(const char *family, pflow_generator **generator,
                                    pflow_error *error) {
    if (!family || !generator)
        return pf_fail(error, PFLOW_INVALID, "the family and the generator must not be NULL");
    const Family *found = family_named(family);
    if (!found)
        return pf_fail(error, PFLOW_INVALID, "unknown family '%s'", family);
    pflow_generator *made = pf_allocate(1, sizeof *made);
    if (!made)
        return pf_out_of_memory(sizeof *made, "a generator", error);
    *made = (pflow_generator){.family = found, .shape = default_shape};
    *generator = made;
    return PFLOW_OK;
}

void pflow_generator_destroy(pflow_generator *generator) {
    pf_free(generator);
}

pflow_status pflow_generator_set(pflow_generator *generator, const char *parameter, double value,
                                 pflow_error *error) {
    if (!generator || !parameter)
        return pf_fail(error, PFLOW_INVALID, "the generator and the parameter must not be NULL");
    const Parameter *found = parameter_named(generator->family, parameter);
    if (!found)
        return pf_fail(error, PFLOW_INVALID, "the family %s has no parameter '%s'",
                       generator->family->name, parameter);
    if (!(value >= found->least && value <= found->most) ||
        (found->is_whole && value != floor(value)))
        return pf_fail(error, PFLOW_INVALID, "%s must be a %snumber from %.0f to %.0f, not %.15g",
                       parameter, found->is_whole ? "whole " : "", found->least, found->most,
                       value);
    void *field = (char *)&generator->shape + found->field;
    if (found->is_whole)
        *(int64_t *)field = (int64_t)value;
    else
        *(double *)field = value;
    return PFLOW_OK;
}

void pflow_generator_set_progress(pflow_generator *generator, pflow_progress_callback callback,
                                  void *context) {
    generator->callback = callback;
    generator->context = context;
}

pflow_status pflow_generate(const pflow_generator *generator, uint64_t seed,
                            pflow_network **network, pflow_error *error) {
    if (!generator || !network)
        return pf_fail(error, PFLOW_INVALID, "the generator and the network must not be NULL");
    Forge forge = {.dice = {seed}, .error = error};
    pf_watch_start(&forge.watch, generator->callback, generator->context);
    pf_watch_enter(&forge.watch, PFLOW_PHASE_BUILD);
    generator->family->generate(&forge, &generator->shape);
    pf_free(forge.pool);
    if (forge.status)
        pflow_network_destroy(forge.network);
    else
        *network = forge.network;
    return forge.status;
}

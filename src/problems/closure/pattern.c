/* The minimum search pattern of a slope, built bench by bench.
 *
 * Every offset in the cone of the slope is a sum of the pattern's. So an offset is redundant just
 * when taking a lower one of the pattern from it leaves one in the cone. */
#include "problems/closure/pattern.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/memory.h"

enum { FIRST_ROOM = 64 };

typedef struct Cone {
    double run_x, run_y; /* the benches that a wall rises over one block */
    Pattern *pattern;
    size_t room;
} Cone;

static bool is_inside(const Cone *cone, Offset offset) {
    double x = offset.x ? offset.x * cone->run_x : 0, y = offset.y ? offset.y * cone->run_y : 0;
    double z = offset.z * (1 + SLOPE_TOLERANCE);
    return x * x + y * y <= z * z;
}

/* The offset has no negative part, so the pattern's members that have none are enough to try. */
static bool is_redundant(const Cone *cone, Offset offset) {
    const Pattern *pattern = cone->pattern;
    for (size_t i = 0; i < pattern->count && pattern->offsets[i].z < offset.z; i++) {
        Offset part = pattern->offsets[i];
        if (part.x >= 0 && part.y >= 0 &&
            is_inside(cone, (Offset){offset.x - part.x, offset.y - part.y, offset.z - part.z}))
            return true;
    }
    return false;
}

static pflow_status add(Cone *cone, Offset offset, pflow_error *error) {
    Pattern *pattern = cone->pattern;
    if (pattern->count == PFLOW_MAX_OFFSETS)
        return pf_fail(error, PFLOW_LIMIT,
                       "the slope is so flat that a block would require more than %d others",
                       PFLOW_MAX_OFFSETS);
    if (pattern->count == cone->room) {
        cone->room = cone->room ? 2 * cone->room : FIRST_ROOM;
        Offset *offsets = pf_reallocate(pattern->offsets, cone->room, sizeof offset);
        if (!offsets)
            return pf_out_of_memory(cone->room * sizeof offset, "the slope", error);
        pattern->offsets = offsets;
    }
    pattern->offsets[pattern->count++] = offset;
    Offset *reach = &pattern->reach;
    *reach = (Offset){offset.x > reach->x ? offset.x : reach->x,
                      offset.y > reach->y ? offset.y : reach->y, offset.z};
    return PFLOW_OK;
}

static pflow_status add_with_mirror_images(Cone *cone, Offset offset, pflow_error *error) {
    pflow_status status = PFLOW_OK;
    for (int sign_y = offset.y ? -1 : 1; sign_y <= 1; sign_y += 2)
        for (int sign_x = offset.x ? -1 : 1; sign_x <= 1 && status == PFLOW_OK; sign_x += 2)
            status = add(cone, (Offset){sign_x * offset.x, sign_y * offset.y, offset.z}, error);
    return status;
}

static pflow_status add_bench(Cone *cone, const size_t size[AXES], int32_t z, pflow_error *error) {
    pflow_status status = PFLOW_OK;
    for (int32_t y = 0; (size_t)y < size[AXIS_Y] && is_inside(cone, (Offset){0, y, z}); y++)
        for (Offset offset = {0, y, z};
             status == PFLOW_OK && (size_t)offset.x < size[AXIS_X] && is_inside(cone, offset);
             offset.x++)
            if (!is_redundant(cone, offset))
                status = add_with_mirror_images(cone, offset, error);
    return status;
}

pflow_status pf_slope_pattern(const pflow_block_model *model, Watch *watch, Pattern *pattern,
                              pflow_error *error) {
    const size_t *size = model->deposit.size;
    double steepness = tan(model->degrees * (M_PI / 180)), height = block_edge(model, AXIS_Z);
    Cone cone = {.run_x = block_edge(model, AXIS_X) / height * steepness,
                 .run_y = block_edge(model, AXIS_Y) / height * steepness,
                 .pattern = pattern};
    pflow_status status = PFLOW_OK;
    for (size_t z = 1; z <= model->benches && z < size[AXIS_Z] && status == PFLOW_OK; z++)
        status = pf_watch_cancelled(watch) ? pf_watch_status(watch, error)
                                           : add_bench(&cone, size, (int32_t)z, error);
    return status;
}

size_t pf_implied_arcs(const Pattern *pattern, const size_t size[AXES]) {
    size_t arcs = 0;
    for (size_t i = 0; i < pattern->count; i++) {
        Offset offset = pattern->offsets[i];
        arcs += (size[AXIS_X] - (size_t)abs(offset.x)) * (size[AXIS_Y] - (size_t)abs(offset.y)) *
                (size[AXIS_Z] - (size_t)offset.z);
    }
    return arcs;
}

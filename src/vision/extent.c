/* Checking the shape of an array, and naming its cells in messages. */
#include "vision/extent.h"

#include <stdio.h>

#include "base/error.h"

pflow_status pf_count_cells(size_t axes, const size_t *shape, size_t *cells, pflow_error *error) {
    *cells = 1;
    for (size_t axis = 0; axis < axes; axis++) {
        if (shape[axis] == 0)
            return pf_fail(error, PFLOW_INVALID, "axis %zu of the shape has no cells", axis);
        if (__builtin_mul_overflow(*cells, shape[axis], cells) || *cells > PFLOW_MAX_NODES)
            return pf_fail(error, PFLOW_LIMIT, "the shape has more cells than the limit of %u",
                           PFLOW_MAX_NODES);
    }
    return PFLOW_OK;
}

CellName pf_name_cell(size_t axes, const size_t *shape, size_t cell) {
    size_t place[PFLOW_MAX_AXES];
    for (size_t axis = axes; axis-- > 0; cell /= shape[axis])
        place[axis] = cell % shape[axis];
    CellName name = {"("};
    for (size_t axis = 0, used = 1; axis < axes; axis++)
        used += (size_t)snprintf(name.text + used, sizeof name.text - used, "%zu%s", place[axis],
                                 axis + 1 < axes ? ", " : ")");
    return name;
}

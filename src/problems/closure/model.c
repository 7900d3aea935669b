/* Describing a block model. */
#include "problems/closure/model.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "problems/closure/graph.h"

enum { UPRIGHT = 90 };

static pflow_status no_model(pflow_error *error) {
    return pf_fail(error, PFLOW_INVALID, "the block model is NULL");
}

pflow_status pflow_block_model_create(pflow_block_model **model, pflow_error *error) {
    if (!model)
        return pf_fail(error, PFLOW_INVALID, "the place for the block model is NULL");
    *model = pf_allocate(1, sizeof **model);
    if (!*model)
        return pf_out_of_memory(sizeof **model, "the block model", error);
    return pflow_block_model_set_slope(*model, USUAL_DEGREES, USUAL_BENCHES, error);
}

void pf_deposit_free(Deposit *deposit) {
    pf_free((void *)deposit->values.data);
    pf_free((void *)deposit->costs.data);
    pf_free(deposit->cells);
    for (int axis = 0; axis < AXES; axis++)
        pf_free((void *)deposit->coordinates[axis].data);
}

void pflow_block_model_destroy(pflow_block_model *model) {
    if (model)
        pf_deposit_free(&model->deposit);
    pf_free(model);
}

pflow_status pf_model_adopt(pflow_block_model *model, Deposit *deposit, pflow_status status) {
    pf_deposit_free(status == PFLOW_OK ? &model->deposit : deposit);
    if (status == PFLOW_OK)
        model->deposit = *deposit;
    return status;
}

/* ---- Geometry ---- */

pflow_status pf_check_model_size(const size_t size[AXES], pflow_error *error) {
    double cells = (double)size[AXIS_X] * (double)size[AXIS_Y] * (double)size[AXIS_Z];
    if (cells == 0)
        return pf_fail(error, PFLOW_INVALID, "a model needs at least one block along each axis");
    if (cells > PFLOW_MAX_NODES)
        return pf_fail(error, PFLOW_LIMIT, "%zux%zux%zu blocks are more than the limit of %u",
                       size[AXIS_X], size[AXIS_Y], size[AXIS_Z], PFLOW_MAX_NODES);
    return PFLOW_OK;
}

pflow_status pflow_block_model_set_size(pflow_block_model *model, size_t nx, size_t ny, size_t nz,
                                        pflow_error *error) {
    if (!model)
        return no_model(error);
    Deposit deposit = {.size = {nx, ny, nz}};
    return pf_model_adopt(model, &deposit, pf_check_model_size(deposit.size, error));
}

pflow_status pflow_block_model_set_block_size(pflow_block_model *model, double x, double y,
                                              double z, pflow_error *error) {
    if (!model)
        return no_model(error);
    const double edges[AXES] = {x, y, z};
    for (int axis = 0; axis < AXES; axis++)
        if (!isnormal(edges[axis]) || edges[axis] < 0)
            return pf_fail(error, PFLOW_INVALID, "a block's edges must be positive and finite");
    memcpy(model->block_size, edges, sizeof edges);
    return PFLOW_OK;
}

pflow_status pflow_block_model_set_slope(pflow_block_model *model, double degrees, size_t benches,
                                         pflow_error *error) {
    if (!model)
        return no_model(error);
    if (!(degrees > 0 && degrees <= UPRIGHT))
        return pf_fail(error, PFLOW_INVALID, "the slope must be above 0 and at most 90 degrees");
    if (benches == 0)
        return pf_fail(error, PFLOW_INVALID, "the slope must hold for at least one bench");
    model->degrees = degrees;
    model->benches = benches;
    return PFLOW_OK;
}

/* ---- Values ---- */

/* What an array holds, and so which numbers it may not. A block can be barred by an infinite loss,
 * but never forced by an infinite gain. */
typedef struct Role {
    const char *plural, *fault;
    double least, most;
} Role;

static const Role value_role = {"values", "NaN or plus infinity", -INFINITY, DBL_MAX};
static const Role revenue_role = {"revenues", "negative, NaN or infinite", 0, DBL_MAX};
static const Role cost_role = {"costs", "NaN or minus infinity", -DBL_MAX, INFINITY};

static pflow_status copy_column(size_t cells, pflow_type type, const void *data, const Role *role,
                                Column *copy, pflow_error *error) {
    Column given;
    pflow_status status = pf_closure_column(cells, type, data, role->plural, &given, error);
    if (status != PFLOW_OK)
        return status;
    bool floating = column_is_floating(&given);
    for (size_t cell = 0; (floating || role->least == 0) && cell < cells; cell++) {
        double number = floating ? column_floating_at(&given, cell)
                                 : (double)(int64_t)column_integer_at(&given, cell);
        if (!(number >= role->least && number <= role->most))
            return pf_fail(error, PFLOW_INVALID, "among the %s, that of block %zu is %s",
                           role->plural, cell, role->fault);
    }
    size_t size = column_entry_size(given.type);
    void *entries = pf_allocate(cells, size);
    if (!entries)
        return pf_out_of_memory(cells * size, "the block model", error);
    *copy = (Column){.data = memcpy(entries, data, cells * size), .type = given.type};
    return PFLOW_OK;
}

static pflow_status fill(pflow_block_model *model, pflow_type type, const void *values,
                         const void *costs, pflow_error *error) {
    if (!model)
        return no_model(error);
    Deposit deposit = {0};
    memcpy(deposit.size, model->deposit.size, sizeof deposit.size);
    size_t cells = cell_count(&deposit);
    if (cells == 0)
        return pf_fail(error, PFLOW_INVALID, "the block model has no size yet");
    pflow_status status = copy_column(cells, type, values, costs ? &revenue_role : &value_role,
                                      &deposit.values, error);
    if (status == PFLOW_OK && costs)
        status = copy_column(cells, type, costs, &cost_role, &deposit.costs, error);
    return pf_model_adopt(model, &deposit, status);
}

pflow_status pflow_block_model_set_values(pflow_block_model *model, pflow_type type,
                                          const void *values, pflow_error *error) {
    return fill(model, type, values, NULL, error);
}

pflow_status pflow_block_model_set_revenues(pflow_block_model *model, pflow_type type,
                                            const void *revenues, const void *costs,
                                            pflow_error *error) {
    if (!costs)
        return pf_fail(error, PFLOW_INVALID, "the costs are NULL");
    return fill(model, type, revenues, costs, error);
}

/* ---- Questions ---- */

const char *pflow_block_model_warning(const pflow_block_model *model, size_t index) {
    bool has_it = model && index < model->deposit.warning_count;
    return has_it ? model->deposit.warnings[index].message : NULL;
}

void pflow_block_model_size(const pflow_block_model *model, size_t size[3]) {
    for (int axis = 0; size && axis < AXES; axis++)
        size[axis] = model ? model->deposit.size[axis] : 0;
}

size_t pflow_block_count(const pflow_block_model *model) {
    if (!model)
        return 0;
    return model->deposit.cells ? model->deposit.rows : cell_count(&model->deposit);
}

const uint32_t *pflow_block_cells(const pflow_block_model *model) {
    return model ? model->deposit.cells : NULL;
}
